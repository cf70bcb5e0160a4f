"""Runs a program, and measures its time and peak memory.

A child's peak counts the memory of its parent, so this file, run as a script, stands between them.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

CLI = (sys.executable, "-m", "ibis_harness")


class Ran(NamedTuple):
    # None if it was stopped at the cap on time.
    code: int | None
    seconds: float
    # None on Windows.
    mebibytes: float | None
    # On Windows it is the time by the clock.
    cpu: float
    output: str


def environment(more: Mapping[str, str]) -> dict[str, str]:
    """Each program starts as an installed one does, with its bytecode."""
    env = {key: value for key, value in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}
    return {**env, "WINEDEBUG": "-all", **more}


def run(
    command: Sequence[object],
    folder: Path | None = None,
    seconds: int = 3600,
    mebibytes: int = 0,
    env: Mapping[str, str] | None = None,
) -> Ran:
    """The cap on memory, if any, is on the address space, and holds on Linux alone."""
    words = [sys.executable, "-S", __file__, str(seconds), str(mebibytes), *map(str, command)]
    # Wine's server would hold a pipe open.
    with tempfile.TemporaryFile() as output:
        figures = subprocess.check_output(
            words, cwd=folder, stderr=output, env=environment(env or {})
        )
        output.seek(0)
        code, spent, peak, cpu = json.loads(figures)
        return Ran(code, spent, peak, cpu, output.read().decode(errors="replace"))


def best(times: int, command: Sequence[object], folder: Path | None = None) -> Ran:
    """The quickest of several runs, after one that fills the caches."""
    return min([run(command, folder) for _ in range(times + 1)][1:], key=lambda each: each.seconds)


def _measure(seconds: int, mebibytes: int, command: list[str]) -> list[float | None]:
    import threading

    if mebibytes and sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (mebibytes << 20, mebibytes << 20))
    start = time.perf_counter()
    child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=sys.stderr)
    # Popen.wait with a timeout polls, which would add to the time.
    timer = threading.Timer(seconds, child.kill)
    timer.start()
    code = child.wait()
    spent = time.perf_counter() - start
    timer.cancel()
    return [code if spent < seconds else None, spent, *_usage(spent)]


def _usage(spent: float) -> tuple[float | None, float]:
    if sys.platform == "win32":
        return None, spent
    import resource

    unit = 2**20 if sys.platform == "darwin" else 2**10
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_maxrss / unit, usage.ru_utime + usage.ru_stime


if __name__ == "__main__":
    print(json.dumps(_measure(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3:])))
