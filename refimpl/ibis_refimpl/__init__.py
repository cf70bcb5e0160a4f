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
    quality: bool = False,
) -> Document:
    """Read and check a file, and the files that it refers to.

    `drafts` are built-in names or folders. `version` takes the place of the file's [IBIS Ver].
    `data` is read in place of the file's bytes. `quality` adds the findings of the `quality/`
    rules, which never change the verdict. Raises `UnreadableFile` for a file that cannot be
    read, and `ibis_spec.IbisError` for a wrong draft or version.
    """
    if isinstance(drafts, str | os.PathLike):
        drafts = [drafts]
    document = Reading(MODULES, catalog or standard(), drafts, version).check(Path(path), data)
    if quality:
        from ibis_refimpl.quality.running import check_quality

        check_quality(document)
    return document


def check(
    path: str | os.PathLike[str],
    drafts: Iterable[DraftLike] = (),
    version: str | None = None,
    *,
    ignore: Iterable[str] = (),
    quality: bool = False,
) -> Report:
    """The verdict on a file, and its findings but for those of the rules in `ignore`."""
    return load(path, drafts, version, quality=quality).report(ignore)
