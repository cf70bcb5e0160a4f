"""A user's file as a case, whose verdict and values are the reference checker's."""

import contextlib
import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import ibis_corpus
import ibis_refimpl
from ibis_corpus import Case, Expected
from ibis_harness.library.references import files_of
from ibis_harness.scoring.results import Run
from ibis_harness.values.reference import READING
from ibis_refimpl import Document, Finding, UnreadableFile


@dataclass(frozen=True)
class LibraryCase(Case):
    """Its folder holds other files too, and its id is its path."""

    names: tuple[str, ...] = ()

    def files(self) -> dict[str, bytes]:
        return {name: (self.folder / name).read_bytes() for name in sorted(self.names)}


def unread(path: Path) -> LibraryCase:
    """A case that stands for a file until `read` gives it a verdict."""
    key = f"./{path.as_posix()}" if str(path).startswith("-") else path.as_posix()
    return LibraryCase(key, "", READING, path.name, "0.0", "either", folder=path.parent)


def read(path: Path, drafts: Sequence[str] = (), *, values: bool = True) -> LibraryCase:
    """Raises `UnreadableFile`. What the checker calls unsupported may have either verdict."""
    return case_of(path, ibis_refimpl.load(path, drafts), files_of(path), values=values)


def case_of(
    path: Path, document: Document, names: Iterable[str], *, values: bool = True
) -> LibraryCase:
    """The case of a file that has been read. `names` are its files, the entry file among them."""
    report = document.report()
    case = replace(
        unread(path),
        version=report.version,
        drafts=report.drafts,
        names=tuple(names),
        any_warnings=True,
    )
    if report.errors:
        errors = tuple(expected(each, path) for each in report.errors)
        summary = " ".join(report.errors[0].message.split())
        return replace(case, verdict="illegal", errors=errors, summary=summary)
    if report.verdict == "unsupported":
        return replace(case, summary="The reference checker lacks the rules for a part of it.")
    dump = document.dump() if values else {}
    listed = {f"/{key}": value for key, value in dump.items()}
    summary = "The reference checker finds no error."
    if unclear := sorted({each.rule for each in report.findings if each.rule in disputed()}):
        summary += f" The text is unclear on {', '.join(unclear)}."
    return replace(case, verdict="legal", summary=summary, values=listed)


@cache
def disputed() -> frozenset[str]:
    """The rules of findings that the corpus has only in cases where either verdict is allowed."""
    rules: dict[str, set[str]] = defaultdict(set)
    for case in ibis_corpus.load(large=False):
        rules[case.verdict].update(each.rule for each in (*case.warnings, *case.notes))
    return frozenset(rules["either"] - rules["legal"])


def expected(finding: Finding, entry: Path) -> Expected:
    file = Path(os.path.relpath(finding.file, entry.parent)).as_posix()
    return Expected(finding.rule, finding.line, None if file == entry.name else file)


def cases_in(run: Run) -> dict[str, Case]:
    """The files of a run of `compare`, read again. None at all if any has moved or changed."""
    cases: dict[str, Case] = {}
    for each in run.results:
        with contextlib.suppress(UnreadableFile):
            cases[each.id] = read(Path(each.id), values=False)
    return cases if ibis_corpus.digest(cases.values()) == run.corpus.digest else {}
