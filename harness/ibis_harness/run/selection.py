"""Chooses cases by filters and shards; `run`, `export` and the pytest helper share it."""

import difflib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

import ibis_corpus
from ibis_corpus import Case
from ibis_harness.scoring.results import CorpusInfo
from ibis_spec.errors import IbisError

NO_DRAFT = "none"
_NAMES: dict[str, Callable[[Case], Iterable[str]]] = {
    "version": lambda case: [case.version],
    "draft": lambda case: case.drafts or [NO_DRAFT],
    "area": lambda case: [case.area],
    "rule": lambda case: case.rules,
    "case": lambda case: [case.id],
}


@dataclass(frozen=True)
class Filters:
    """A case is selected if it matches one pattern of every filter that has any."""

    version: Sequence[str] = ()
    draft: Sequence[str] = ()
    area: Sequence[str] = ()
    rule: Sequence[str] = ()
    case: Sequence[str] = ()

    @property
    def arguments(self) -> tuple[str, ...]:
        pairs = ((f"--{name}", each) for name, given in vars(self).items() for each in given)
        return tuple(word for pair in pairs for word in pair)

    def select(self, cases: Sequence[Case]) -> list[Case]:
        """The matching cases and their twins."""
        chosen = cases
        for name, patterns in vars(self).items():
            if patterns:
                wanted = _matching(name, patterns, cases)
                chosen = [case for case in chosen if not wanted.isdisjoint(_NAMES[name](case))]
        if not chosen:
            raise IbisError(f"no case matches all of {' '.join(self.arguments)}")
        ids = {case.id for case in chosen} | {case.twin for case in chosen}
        return [case for case in cases if case.id in ids]


def _matching(name: str, patterns: Sequence[str], cases: Sequence[Case]) -> set[str]:
    """The names that the patterns match. One that matches none is a slip, not a quiet pass."""
    known = {each for case in cases for each in _NAMES[name](case)}
    wanted = set()
    for pattern in patterns:
        under = pattern.rstrip("/") + "/*"
        found = {each for each in known if fnmatchcase(each, pattern) or fnmatchcase(each, under)}
        if not found:
            raise IbisError(f"no case matches --{name} {pattern}", _suggestion(pattern, known))
        wanted |= found
    return wanted


def _suggestion(pattern: str, known: set[str]) -> str:
    if len(known) <= 40:
        return f"the corpus has {', '.join(sorted(known)) or 'none'}"
    close = difflib.get_close_matches(pattern, known)
    return f"did you mean {' or '.join(close)}?" if close else ""


def describe(cases: Sequence[Case], folder: Path | None) -> CorpusInfo:
    """How a report names a whole corpus."""
    version = ibis_corpus.VERSION if folder is None else "custom"
    return CorpusInfo(
        version, ibis_corpus.digest(cases), len(cases), str(folder) if folder else None
    )
