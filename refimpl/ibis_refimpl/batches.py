"""`check` for many files in a row."""

import os
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from ibis_refimpl.areas import MODULES
from ibis_refimpl.engine.batch import Batch, BatchReading
from ibis_refimpl.model.findings import Report
from ibis_spec import DraftLike, standard


class Checker:
    """Gives what `check` does, for the files of one run, in one thread of any number of processes.

    A folder's packages are searched once, and a file that many refer to is parsed once.
    """

    def __init__(self, *, quality: bool = False) -> None:
        self._quality, self._run = quality, os.urandom(16)

    def __call__(
        self,
        path: Path,
        drafts: Iterable[DraftLike] = (),
        version: str | None = None,
        ignore: Iterable[str] = (),
    ) -> Report:
        reading = BatchReading(MODULES, standard(), drafts, version, _batch(self._run))
        document = reading.check(path)
        if self._quality:
            from ibis_refimpl.quality.running import check_quality

            check_quality(document)
        return document.report(ignore)


@lru_cache(maxsize=1)
def _batch(run: bytes) -> Batch:
    """It is kept here, as a worker process gets a new copy of the checker with each task."""
    return Batch()
