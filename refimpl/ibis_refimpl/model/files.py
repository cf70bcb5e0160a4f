"""Finds the files that a file refers to, and never leaves its folder to do so."""

import os
import re
import stat
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import NamedTuple

from ibis_refimpl.model import limits
from ibis_refimpl.model.findings import UnreadableFile
from ibis_refimpl.model.wording import short
from ibis_spec import Profile

LEAVES_FOLDER = "file-reference/leaves-folder"
MALFORMED = "file-reference/malformed"
NOT_FOUND = "file-reference/not-found"
LETTER_CASE = "file-reference/letter-case"

# The names in a folder, by their lower case.
Listing = Mapping[str, list[str]]

_ESCAPE = re.compile(r"^[/\\]|^[A-Za-z]:|\.[/\\]")


class Found(NamedTuple):
    """The outcome of a search: a path, a rule that is broken, or both for another letter case."""

    path: Path | None
    rule: str | None = None
    message: str = ""


def read_bytes(path: Path) -> bytes:
    """The bytes of an ordinary file that is within the size limit."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            what = "a folder" if stat.S_ISDIR(status.st_mode) else "a pipe or a device"
            raise UnreadableFile(f"{path} is {what}, not a file")
        if status.st_size > limits.FILE_BYTES:
            size, most = (each >> 20 for each in (status.st_size, limits.FILE_BYTES))
            raise UnreadableFile(f"{path} has {size} MiB, and the checker's limit is {most} MiB")
        return path.read_bytes()
    except (OSError, ValueError) as error:
        raise UnreadableFile(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None


def as_stored(path: Path) -> Path:
    """The path with its file's name as the disk has it, which Windows and macOS do not ask for."""
    other = path.with_name(path.name.swapcase()) if path.name else path
    if not os.path.lexists(other):
        return path
    names = names_in(path.parent)
    same = [each for each in names if each.lower() == path.name.lower()]
    return path.with_name(same[0]) if same and path.name not in names else path


def bad_characters(name: str, profile: Profile) -> list[str]:
    """The characters of a file's name that the profile does not allow."""
    allowed = profile.tables["file-names"]["punctuation"]
    stem, _, extension = name.rpartition(".") if "." in name else (name, "", "")
    others = (each for each in stem + extension if not (each.isascii() and each.isalnum()))
    return list(dict.fromkeys(each for each in others if each not in allowed))


def reference_fault(
    reference: str, profile: Profile, *, needs_extension: bool = True
) -> tuple[str, str] | None:
    """The rule that the form of a file reference breaks, and a message."""
    shown = short(reference)
    if _ESCAPE.search(reference):
        return LEAVES_FOLDER, f"{shown} is absolute or has ./ or ../ in it, and is not opened"
    folder, _, name = reference.rpartition("/")
    stem, _, extension = name.rpartition(".") if "." in name else (name, "", "")
    most = profile.limits["file-stem-length"]
    if folder and not profile.tables["file-names"]["subfolders"]:
        return MALFORMED, f"{shown} has a folder, which IBIS {profile.version} does not allow"
    if bad := bad_characters(name, profile):
        return MALFORMED, f"{shown} has {' '.join(bad)}, which a file name may not have"
    if not stem or (needs_extension and not extension):
        return MALFORMED, f"{shown} is not a stem, a period and an extension"
    if len(stem) > most:
        return MALFORMED, f"the stem of {shown} has {len(stem)} characters, and may have {most}"
    if name != name.lower() and profile.holds("file-name/upper-case"):
        return MALFORMED, f"{shown} has capitals, which IBIS {profile.version} does not allow"
    return None


def listing(folder: Path) -> Listing:
    found: dict[str, list[str]] = {}
    for name in names_in(folder):
        found.setdefault(name.lower(), []).append(name)
    return found


def find(
    folder: Path,
    reference: str,
    *,
    or_folder: bool = False,
    listed: Callable[[Path], Listing] = listing,
) -> Found:
    """Looks for an ordinary file in or below a folder, alike on every file system."""
    shown = short(reference)
    if _ESCAPE.search(reference):
        return Found(None, LEAVES_FOLDER, f"{shown} leaves the file's folder, and is not opened")
    path, exact = folder, True
    for part in filter(None, reference.split("/")):
        same = listed(path).get(part.lower())
        if not same:
            return Found(None, NOT_FOUND, f"there is no file {folder / shown}")
        exact = exact and part in same
        path /= part if part in same else min(same)
        if not Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder)):
            message = f"{shown} is a link that leaves the file's folder, and is not opened"
            return Found(None, LEAVES_FOLDER, message)
    # Path.is_file and Path.is_dir raise on some errors.
    if not (os.path.isfile(path) or (or_folder and os.path.isdir(path))):  # noqa: PTH112, PTH113
        return Found(None, NOT_FOUND, f"{path} is not an ordinary file, and is not opened")
    if exact:
        return Found(path)
    return Found(path, LETTER_CASE, f"{shown} is there only in another letter case, as {path}")


def names_in(folder: Path) -> list[str]:
    try:
        return [each.name for each in os.scandir(folder)]
    except OSError:
        return []
