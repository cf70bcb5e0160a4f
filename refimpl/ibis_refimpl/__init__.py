"""The reference checker."""

import os
from collections.abc import Iterable
from pathlib import Path

from ibis_refimpl.areas import MODULES
from ibis_refimpl.engine.reading import Reading
from ibis_refimpl.model.document import Document
from ibis_refimpl.model.findings import Finding, Report, UnreadableFile
from ibis_spec import Catalog, DraftLike, standard

__all__ = ["Document", "Finding", "Report", "UnreadableFile", "check", "load"]


def load(
    path: str | os.PathLike[str],
    drafts: Iterable[DraftLike] = (),
    version: str | None = None,
    *,
    data: bytes | None = None,
    catalog: Catalog | None = None,
) -> Document:
    """Read and check a file, and the files that it refers to.

    `drafts` are built-in names or folders. `version` takes the place of the file's [IBIS Ver].
    `data` is read in place of the file's bytes. Raises `UnreadableFile` for a file that cannot be
    read, and `ibis_spec.IbisError` for a wrong draft or version.
    """
    if isinstance(drafts, str | os.PathLike):
        drafts = [drafts]
    return Reading(MODULES, catalog or standard(), drafts, version).check(Path(path), data)


def check(
    path: str | os.PathLike[str],
    drafts: Iterable[DraftLike] = (),
    version: str | None = None,
    *,
    ignore: Iterable[str] = (),
) -> Report:
    """The verdict on a file, and its findings but for those of the rules in `ignore`."""
    return load(path, drafts, version).report(ignore)
