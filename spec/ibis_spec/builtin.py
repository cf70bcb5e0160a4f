"""Reads the data that ships with the package.

Parsing it takes longer than checking a small file, so the result is kept beside the bytecode.
The tests validate this data; a user's manifest is validated when it is read.
"""

import marshal
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from ibis_spec.draft import MANIFEST
from ibis_spec.overlay import overlay

STANDARD = Path(__file__).parent / "standard"
DRAFTS = Path(__file__).parent / "drafts"
_CACHE = Path(__file__).parent / "__pycache__" / f"data.{sys.implementation.cache_tag}.marshal"

Data = dict[str, Any]


def parts() -> list[Path]:
    """The files that make up the standard: the general ones, and those of each area."""
    return sorted([*STANDARD.glob("*.toml"), *STANDARD.glob("*/*.toml")])


def read() -> tuple[Data, dict[str, Data]]:
    """The standard as one manifest, and the manifest of each draft by the name of its folder."""
    stamp = sorted([*_stamps(STANDARD), *_stamps(DRAFTS)])
    with suppress(OSError, EOFError, ValueError, TypeError):
        cached_stamp, standard, manifests = marshal.loads(_CACHE.read_bytes())
        if cached_stamp == stamp:
            return standard, manifests
    standard = {}
    for path in sorted(parts(), key=lambda path: path.name):
        standard = overlay(standard, _parse(path))
    drafts = sorted(DRAFTS.glob(f"*/{MANIFEST}"))
    manifests = {path.parent.name: _parse(path) for path in drafts}
    _keep(marshal.dumps((stamp, standard, manifests)))
    return standard, manifests


def _stamps(folder: Path | str, depth: int = 1) -> Iterator[tuple[str, int, int]]:
    """The time and size of each TOML file in a folder and those in it. `glob` is much slower."""
    for entry in list(os.scandir(folder)):
        if entry.name.endswith(".toml"):
            yield entry.path, entry.stat().st_mtime_ns, entry.stat().st_size
        elif depth and entry.is_dir():
            yield from _stamps(entry.path, depth - 1)


def _parse(path: Path) -> Data:
    import tomllib

    return tomllib.loads(path.read_text(encoding="utf-8"))


def _keep(data: bytes) -> None:
    scratch = _CACHE.with_suffix(f".{os.getpid()}")
    # An installation that cannot be written to only starts more slowly.
    with suppress(OSError):
        _CACHE.parent.mkdir(exist_ok=True)
        scratch.write_bytes(data)
        scratch.replace(_CACHE)
