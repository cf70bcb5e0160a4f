"""Cases whose files are in memory, and scratch copies of any case."""

import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from ibis_corpus import Case


@dataclass(frozen=True)
class HeldCase(Case):
    contents: Mapping[str, bytes] = field(default_factory=dict, hash=False)

    def files(self) -> dict[str, bytes]:
        return dict(sorted(self.contents.items()))


def held(case: Case, contents: Mapping[str, bytes], **changes: Any) -> HeldCase:
    """The case with other files."""
    kept = {each.name: getattr(case, each.name) for each in fields(Case)}
    return HeldCase(**kept | changes, contents=contents)


@contextmanager
def scratch_copy(case: Case) -> Iterator[Path]:
    """A temporary folder with the files of the case."""
    with tempfile.TemporaryDirectory(prefix="ibis-", ignore_cleanup_errors=True) as name:
        folder = Path(name).resolve()
        for file, content in case.files().items():
            (folder / file).parent.mkdir(parents=True, exist_ok=True)
            (folder / file).write_bytes(content)
        yield folder
