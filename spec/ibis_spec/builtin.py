"""Reads the data that ships with the package.

Parsing it takes longer than checking a small file, so the result is kept beside the bytecode.
The tests validate this data; a user's manifest is validated when it is read.
"""

import marshal
import os
import sys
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
    files = sorted(parts(), key=lambda path: path.name)
    drafts = sorted(DRAFTS.glob(f"*/{MANIFEST}"))
    stats = ((str(path), path.stat()) for path in files + drafts)
    stamp = [(name, stat.st_mtime_ns, stat.st_size) for name, stat in stats]
    with suppress(OSError, EOFError, ValueError, TypeError):
        cached_stamp, standard, manifests = marshal.loads(_CACHE.read_bytes())
        if cached_stamp == stamp:
            return standard, manifests
    standard = {}
    for path in files:
        standard = overlay(standard, _parse(path))
    manifests = {path.parent.name: _parse(path) for path in drafts}
    _keep(marshal.dumps((stamp, standard, manifests)))
    return standard, manifests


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
