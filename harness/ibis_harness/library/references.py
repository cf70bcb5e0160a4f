"""The files that a file may need: a parser gets copies of these, and not of the whole library."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

_EXTENSION = re.compile(rb"\.[A-Za-z]\w*")
_NAME_BEFORE = re.compile(rb"""[^\s"'=<>|]*\Z""")
_LONGEST_NAME = 260
# A package model is found by its name, in any .pkg file beside the file that uses it.
_PACKAGE_MODEL = re.compile(rb"\[(?:alternate[ _])?package[ _]models?\]", re.IGNORECASE)
_BINARY = (".dll", ".so", ".exe", ".dylib")


def files_of(entry: Path) -> tuple[str, ...]:
    """The entry file and those that it names, and so on, as paths within its folder."""
    root = entry.parent
    found = [entry]
    for path in found:
        if path.suffix.lower() not in _BINARY:
            named = dict.fromkeys(_named_in(path))
            found += [e for e in named if e not in found and _is_within(e, root)]
    return tuple(each.relative_to(root).as_posix() for each in found)


def _is_within(path: Path, root: Path) -> bool:
    return os.access(path, os.R_OK) and path.resolve().is_relative_to(root.resolve())


def _named_in(path: Path) -> Iterator[Path]:
    try:
        content = path.read_bytes() if path.is_file() else b""
    except OSError:
        return
    content = content.replace(b"\0", b"")  # Without its zero bytes, ASCII in UTF-16 is ASCII.
    names = set()
    for match in _EXTENSION.finditer(content):
        before = content[max(0, match.start() - _LONGEST_NAME) : match.start()]
        if stem := _NAME_BEFORE.search(before.rsplit(None, 1)[-1] if before.strip() else b""):
            names.add(os.fsdecode(stem[0] + match[0]) if stem[0].isascii() else "")
    for name in sorted(names):
        # A parameter is named as FILE(TREE).
        for spelling in dict.fromkeys([name, name.rpartition("(")[2]]):
            yield from _matching(path.parent, spelling.split("/"))
    if _PACKAGE_MODEL.search(content):
        listed = _listing(path.parent)
        yield from (each for each in listed if each.suffix.lower() == ".pkg" and each.is_file())


def _matching(folder: Path, parts: list[str]) -> Iterator[Path]:
    """In any letter case, as the checker looks for them."""
    for each in _listing(folder):
        if each.name.lower() == parts[0].lower():
            if parts[1:]:
                yield from _matching(each, parts[1:])
            elif each.is_file():
                yield each


def _listing(folder: Path) -> list[Path]:
    try:
        return sorted(folder.iterdir())
    except OSError:
        return []
