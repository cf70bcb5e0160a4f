"""Opens a file that another file names, without waiting on a pipe or reading a device."""

import errno
import os
import stat
from pathlib import Path
from typing import TextIO


def open_text(path: Path) -> TextIO:
    """Any bytes read as text, with LF for every line end. Raises only OSError."""
    try:
        is_ordinary = stat.S_ISREG(path.stat().st_mode)
    except ValueError:
        raise OSError(errno.EINVAL, "the name is not that of a file") from None
    if not is_ordinary:
        raise OSError(errno.EINVAL, "it is not an ordinary file")
    return open(path, encoding="utf-8-sig", errors="replace", opener=_without_waiting)


def _without_waiting(path: str, flags: int) -> int:
    return os.open(path, flags | getattr(os, "O_NONBLOCK", 0))
