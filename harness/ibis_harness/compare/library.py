"""A user's file as a case, whose verdict and values are the reference checker's."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import ibis_refimpl
from ibis_corpus import Case, Expected
from ibis_harness.compare.references import files_of
from ibis_refimpl import Finding

CLAUSE = "the reference checker's reading"


@dataclass(frozen=True)
class LibraryCase(Case):
    """Its folder holds other files too, and its id is its path."""

    names: tuple[str, ...] = ()

    def files(self) -> dict[str, bytes]:
        return {name: (self.folder / name).read_bytes() for name in sorted(self.names)}


def unread(path: Path) -> LibraryCase:
    """A case that stands for a file until `read` gives it a verdict."""
    key = f"./{path.as_posix()}" if str(path).startswith("-") else path.as_posix()
    return LibraryCase(key, "", CLAUSE, path.name, "0.0", "either", folder=path.parent)


def read(path: Path, drafts: Sequence[str] = (), *, values: bool = True) -> LibraryCase:
    """Raises `UnreadableFile`. What the checker calls unsupported may have either verdict."""
    document = ibis_refimpl.load(path, drafts)
    report = document.report()
    case = replace(
        unread(path),
        version=report.version,
        drafts=report.drafts,
        names=files_of(path),
        any_warnings=True,
    )
    if report.errors:
        errors = tuple(_expected(each, path) for each in report.errors)
        summary = " ".join(report.errors[0].message.split())
        return replace(case, verdict="illegal", errors=errors, summary=summary)
    if report.verdict == "unsupported":
        return replace(case, summary="The reference checker lacks the rules for a part of it.")
    dump = document.dump() if values else {}
    listed = {f"/{key}": value for key, value in dump.items()}
    summary = "The reference checker finds no error."
    return replace(case, verdict="legal", summary=summary, values=listed)


def _expected(finding: Finding, entry: Path) -> Expected:
    file = Path(os.path.relpath(finding.file, entry.parent)).as_posix()
    return Expected(finding.rule, finding.line, None if file == entry.name else file)
