"""The two checkers that are compared: ours, and the released one from Git's history."""

import io
import json
import os
import subprocess
import sys
import tarfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from bench import process

RELEASED = "5f5e826"
_PACKAGES = ("spec", "refimpl", "corpus", "generators", "harness")
_HERE = Path(__file__).parent


class Side:
    """A checker, and the process in which it runs without its start-up."""

    def __init__(self, folders: Sequence[Path] = ()) -> None:
        self._env = {"PYTHONPATH": os.pathsep.join(map(str, folders))} if folders else {}
        self._meter: subprocess.Popen[str] | None = None

    def whole(self, *words: object) -> process.Ran:
        """Run a command in a process of its own."""
        return process.run([*process.CLI, *words], env=self._env)

    def inside(self, *words: object) -> tuple[float, Any]:
        """The CPU seconds and the exit code of a call of `meter.py`."""
        if self._meter is None:
            self._meter = subprocess.Popen(
                [sys.executable, "-P", str(_HERE / "meter.py")],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                text=True,
                env=process.environment(self._env),
            )
        assert self._meter.stdin and self._meter.stdout
        print(json.dumps(list(map(str, words))), file=self._meter.stdin, flush=True)
        if not (answer := self._meter.stdout.readline()):
            raise click.ClickException(f"the measurement of {words[0]} {words[-1]} ended early")
        seconds, code = json.loads(answer)
        return seconds, code

    def close(self) -> None:
        if self._meter:
            self._meter.communicate()
        self._meter = None


def _extract(folder: Path) -> list[Path]:
    command = ["git", "archive", RELEASED, *_PACKAGES]
    try:
        archive = subprocess.run(command, cwd=_HERE.parents[1], capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        said = f"Git cannot give the released commit, {RELEASED}"
        raise click.ClickException(f"{said}; run this in a clone with its history") from None
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as tar:
        tar.extractall(folder, filter="data")
    return [folder / each for each in _PACKAGES]


@contextmanager
def sides(scratch: Path) -> Iterator[tuple[Side, Side]]:
    """The released checker, and ours."""
    folder = scratch / "released"
    both = (
        Side([folder / each for each in _PACKAGES] if folder.exists() else _extract(folder)),
        Side(),
    )
    try:
        yield both
    finally:
        for each in both:
            each.close()


def least(
    times: int, is_met: Callable[..., bool], *calls: Callable[[], float]
) -> tuple[list[float], bool]:
    """The least result of each call, and whether those meet a target.

    The calls take turns, so that a busy machine slows all alike. A miss is measured for up to
    three times as many rounds before it counts.
    """
    found = [float("inf")] * len(calls)
    for done in range(1, 3 * times + 1):
        found = [min(best, call()) for best, call in zip(found, calls, strict=True)]
        if done >= times and is_met(*found):
            return found, True
    return found, False
