"""Collects a process's output through a pipe or a file, and makes text of it."""

import codecs
import contextlib
import locale
import os
import queue
import tempfile
import threading
import time
import uuid
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ibis_harness.adapters.process import Child, Children

FLOOD = 16 * 2**20
"""Bytes of output for one file, past which a parser counts as crashed."""
_LOOK_EVERY = 0.05


class Captured(NamedTuple):
    code: int
    output: bytes
    in_time: bool
    flooded: bool


class Drain:
    """A pipe that is read in the background, so that the child that writes to `fd` never blocks.

    We write a mark to it too. All that the child wrote earlier is in once the mark is, and a
    daemon that holds the pipe open, as Wine's does, delays nothing.
    """

    def __init__(self) -> None:
        self.flooded = False
        self.child: Child | None = None
        """The process to end if it floods the pipe."""
        reading, self.fd = os.pipe()
        self._mark = uuid.uuid4().bytes
        self._parts: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._lock = threading.Lock()
        threading.Thread(target=self._read, args=(reading,), daemon=True).start()

    def _read(self, reading: int) -> None:
        data = bytearray()
        with os.fdopen(reading, "rb", 0) as pipe:
            while chunk := pipe.read(2**16):
                start = max(0, len(data) - len(self._mark))
                data += chunk
                if (end := data.find(self._mark, start)) >= 0:
                    self._parts.put(bytes(data[:end]))
                    del data[: end + len(self._mark)]
                elif len(data) > FLOOD + len(self._mark):
                    self.flooded = True
                    del data[FLOOD : -len(self._mark)]
                    if self.child:
                        self.child.end()

    def take(self) -> bytes:
        """The output since the last call."""
        with self._lock:
            if self.fd < 0:
                return b""
            os.write(self.fd, self._mark)
            return self._parts.get()

    def close(self) -> None:
        with self._lock:
            if self.fd >= 0:
                os.close(self.fd)
                self.fd = -1


def run_piped(
    children: Children, words: Sequence[str], folder: Path, env: Mapping[str, str], timeout: float
) -> Captured:
    with contextlib.closing(Drain()) as drain:
        drain.child = child = children.spawn(words, folder, env, stdout=drain.fd)
        in_time = child.wait(timeout)
        return Captured(child.end(), drain.take(), in_time, drain.flooded)


def run_spooled(
    children: Children, words: Sequence[str], folder: Path, env: Mapping[str, str], timeout: float
) -> Captured:
    with tempfile.TemporaryFile() as spool:

        def flooded() -> bool:
            return os.fstat(spool.fileno()).st_size > FLOOD

        child = children.spawn(words, folder, env, stdout=spool.fileno())
        deadline = time.monotonic() + timeout
        in_time = False
        while not (in_time or flooded() or time.monotonic() > deadline):
            in_time = child.wait(_LOOK_EVERY)
        code = child.end()
        spool.seek(0)
        return Captured(code, spool.read(FLOOD), in_time, flooded())


def decode(output: bytes, encoding: str | None = None) -> str:
    """Without an encoding: UTF-16 or UTF-8 if the bytes are that, or else the local code page."""
    return output.decode(encoding or _guess(output), errors="replace").replace("\r\n", "\n")


def _guess(output: bytes) -> str:
    if output.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if output[1::2].count(0) > len(output) / 4 > output[::2].count(0):
        return "utf-16-le"
    with contextlib.suppress(UnicodeDecodeError):
        # Not final: the output of a killed process may end within a character.
        codecs.getincrementaldecoder("utf-8")().decode(output)
        return "utf-8-sig"
    local = codecs.lookup(locale.getencoding()).name
    return "cp1252" if local in ("utf-8", "ascii") else local
