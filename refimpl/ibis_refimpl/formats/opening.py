"""Opens a file that another file names, alike on every system, and never a pipe or a device."""

import codecs
import errno
import io
import os
import stat
from collections.abc import Callable
from pathlib import Path
from typing import TextIO

_HEAD = 4096


def open_text(path: Path) -> TextIO:
    """Any bytes read as text, with LF for every line end. Raises only OSError."""
    try:
        is_regular = stat.S_ISREG(path.stat().st_mode)
    except ValueError:
        raise OSError(errno.EINVAL, "the name is not that of a file") from None
    if not is_regular:
        raise OSError(errno.EINVAL, "it is not an ordinary file")
    stream = open(path, "rb", opener=_without_waiting)  # noqa: SIM115
    return io.TextIOWrapper(stream, _encoding(stream.peek(_HEAD)[:_HEAD]), errors="replace")


def _without_waiting(path: str, flags: int) -> int:
    return os.open(path, flags | getattr(os, "O_NONBLOCK", 0))


def _encoding(head: bytes) -> str:
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    for codec, high, low in (("le", head[1::2], head[::2]), ("be", head[::2], head[1::2])):
        if high.count(0) > 0.8 * len(high) > 4 * low.count(0):
            return f"utf-16-{codec}"
    return "utf-8-sig"


def as_stored(folder: Path, name: str, names_in: Callable[[Path], list[str]]) -> Path | None:
    """The path that a relative name means in any letter case, as the disk spells it.

    Only listings are asked, as Windows would also open `a.inc.`, `A~1.INC` and `nul`.
    """
    path = folder
    for part in name.split("/"):
        if part not in ("", ".", ".."):
            same = [each for each in names_in(path) if each.lower() == part.lower()]
            if not same:
                return None
            part = part if part in same else min(same)
        path /= part
    return path
