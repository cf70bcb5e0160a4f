"""Answers each call on its input with the CPU seconds that it took here, and its exit code.

It runs as a script, on whichever checker Python finds. A call is a JSON list: the words of a
command, or `library` or `ecdtools` and a path.
"""

import gc
import importlib
import json
import os
import sys
import time
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path


def _call(words: list[str]) -> object:
    if words[0] == "library":
        return importlib.import_module("ibis_refimpl").check(words[1]).verdict
    if words[0] == "ecdtools":
        load = importlib.import_module("ecdtools.ibis").load_file
        try:
            load(words[1], transform=True)
        except Exception:
            return 1
        return 0
    try:
        importlib.import_module("ibis_harness.cli").main(words)
    except SystemExit as end:
        return end.code
    return 0


def _serve() -> None:
    with Path(os.devnull).open("w", encoding="utf-8") as nowhere:
        for line in sys.stdin:
            gc.unfreeze()
            gc.collect()
            # What the process holds from earlier calls must not weigh on this one's collections.
            gc.freeze()
            with redirect_stdout(nowhere), redirect_stderr(nowhere):
                start = time.process_time()
                code = _call(json.loads(line))
                spent = time.process_time() - start
            print(json.dumps([spent, code]), flush=True)


if __name__ == "__main__":
    _serve()
