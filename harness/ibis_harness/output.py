"""Writes results without harming what the user already has."""

import contextlib
import os
import shutil
import uuid
from collections.abc import Iterator
from pathlib import Path

from ibis_spec.errors import IbisError

_HEAD = 4096
SCRATCH = ".ibis-tmp"
"""How our own unfinished files end. A folder that has only such files counts as empty."""


def check_file(path: Path, *, marker: str, force: bool = False) -> None:
    """Raise unless the path is new, empty, or an earlier output: one with `marker` in its head.

    Call it before long work too, so that a wrong path does not cost the work.
    """
    if path.is_dir():
        raise IbisError(f"{path} is a folder", hint="name a file")
    if path.is_file() or not path.exists():
        _try_writing(path, path.resolve().parent)
    if force or not path.is_file():
        return
    with path.open("rb") as stream:
        # Without its zero bytes, ASCII that was saved again as UTF-16 is ASCII.
        head = stream.read(_HEAD).replace(b"\0", b"")
    if head and marker.encode() not in head:
        raise IbisError(
            f"{path} exists and is not an earlier output of this kind",
            hint="choose another name, or pass --force to replace it",
        )


def write_file(path: Path, content: str | bytes, *, marker: str, force: bool = False) -> None:
    """Replace a file in one step, so that a failed write leaves the old one whole."""
    check_file(path, marker=marker, force=force)
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    with _writing(path):
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # A pipe or a device must not be replaced.
        else:
            _replace(path.resolve(), data)


def _replace(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(_scratch_name())
    try:
        with scratch.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if path.exists():
            shutil.copymode(path, scratch)
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def check_folder(path: Path) -> None:
    """Raise unless the path is new or an empty folder, and can be written."""
    if path.exists() and not path.is_dir():
        raise IbisError(f"{path} is not a folder", hint="name a new or empty folder")
    if path.is_dir() and any(not _is_scratch(each) for each in path.iterdir()):
        raise IbisError(f"{path} is not empty", hint="name a new or empty folder")
    _try_writing(path, path)


@contextlib.contextmanager
def new_folder(path: Path) -> Iterator[Path]:
    """A place to fill, whose content goes to a new or empty folder only if the block ends well."""
    check_folder(path)
    with staging(path) as place:
        yield place
        for each in list(place.iterdir()):
            each.rename(path / each.name)


@contextlib.contextmanager
def staging(folder: Path) -> Iterator[Path]:
    """A hidden place in a folder, from which what is ready can be moved in one step."""
    place = folder / _scratch_name()
    with _writing(folder):
        # What a killed command left.
        for each in filter(_is_scratch, folder.iterdir() if folder.is_dir() else ()):
            shutil.rmtree(each, ignore_errors=True)
        place.mkdir(parents=True)
        try:
            yield place
        finally:
            shutil.rmtree(place, ignore_errors=True)


@contextlib.contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise IbisError(f"cannot write {path}: {error.strerror or error}") from None


def _try_writing(path: Path, folder: Path) -> None:
    """Only a write tells of a full disk, a quota or a Windows access list."""
    with _writing(path):
        folder = next(each for each in (folder, *folder.absolute().parents) if each.exists())
        if not folder.is_dir():
            raise IbisError(f"cannot write {path}: {folder} is not a folder")
        scratch = folder / _scratch_name()
        try:
            scratch.write_bytes(b"\n")
        finally:
            with contextlib.suppress(OSError):
                scratch.unlink()


def _scratch_name() -> str:
    return f".{uuid.uuid4().hex[:8]}{SCRATCH}"


def _is_scratch(path: Path) -> bool:
    return path.name.startswith(".") and path.name.endswith(SCRATCH)
