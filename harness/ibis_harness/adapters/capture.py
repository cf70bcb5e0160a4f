"""Runs one process to its end, and collects its output through a pipe or a file."""

import os
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ibis_harness.adapters.process import FLOOD, Children, Drain, decode

_LOOK_EVERY = 0.05


class Captured(NamedTuple):
    code: int
    output: str
    in_time: bool
    flooded: bool


def run_piped(
    children: Children, words: Sequence[str], folder: Path, env: Mapping[str, str], timeout: float
) -> Captured:
    child = children.spawn(words, folder, env)
    drain = Drain(child, child.process.stdout)
    in_time = child.wait(timeout)
    code = child.end()
    output = drain.take(last=True)
    return Captured(code, output, in_time, drain.flooded)


def run_spooled(
    children: Children, words: Sequence[str], folder: Path, env: Mapping[str, str], timeout: float
) -> Captured:
    with tempfile.TemporaryFile() as spool:

        def flooded() -> bool:
            return os.fstat(spool.fileno()).st_size > FLOOD

        child = children.spawn(words, folder, env, stdout=spool)
        deadline = time.monotonic() + timeout
        in_time = False
        while not (in_time or flooded() or time.monotonic() > deadline):
            in_time = child.wait(_LOOK_EVERY)
        code = child.end()
        spool.seek(0)
        return Captured(code, decode(spool.read(FLOOD)), in_time, flooded())
