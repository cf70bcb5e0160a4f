"""What changed between two runs."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from ibis_harness.scoring.results import Level, Outcome, Result, Run
from ibis_spec.errors import IbisError


class Kind(StrEnum):
    """The kinds of change, the worst first."""

    BROKEN = "newly failing"
    SKIPPED = "newly skipped"
    DIFFERENT = "failing in another way"
    FIXED = "fixed"
    TAKEN_UP = "newly passing"
    UNSCORED = "changed but not scored"
    DROPPED = "not in this run"


class Change(NamedTuple):
    id: str
    before: str
    after: str


@dataclass(frozen=True)
class Changes:
    before: Run
    after: Run
    by_kind: dict[Kind, list[Change]]

    @classmethod
    def between(cls, before: Run, after: Run) -> "Changes":
        old, new = ({each.id: each for each in run.results} for run in (before, after))
        found: dict[Kind, list[Change]] = {kind: [] for kind in Kind}
        for key in sorted(old.keys() | new.keys()):
            if kind := _kind(old.get(key), new.get(key), after.level):
                found[kind].append(Change(key, _state(old.get(key)), _state(new.get(key))))
        return cls(before, after, {kind: each for kind, each in found.items() if each})

    @property
    def title(self) -> str:
        old, new = (f"{run.parser.name} {run.parser.version}" for run in (self.before, self.after))
        return f"Changes from {old} to {new}"

    @property
    def headline(self) -> str:
        counts = ", ".join(f"{len(each)} {kind}" for kind, each in self.by_kind.items())
        same = self.before.corpus.digest == self.after.corpus.digest
        return f"{counts or 'Nothing changed'}.{'' if same else ' The corpus changed too.'}"

    @property
    def worse(self) -> bool:
        """Skipping a case that was scored would be a way to hide its failure."""
        return Kind.BROKEN in self.by_kind or Kind.SKIPPED in self.by_kind


def _state(result: Result | None) -> str:
    if result is None:
        return "not run"
    return result.outcome if result.scored else result.verdict or result.outcome


def _kind(old: Result | None, new: Result | None, level: Level) -> Kind | None:
    if new is None:
        return Kind.DROPPED
    counted, failed = (old.counts(level), old.fails(level)) if old else (False, False)
    if new.fails(level) and not failed:
        return Kind.BROKEN
    if _state(old) == _state(new):
        return None
    if new.fails(level):
        return Kind.DIFFERENT
    if new.counts(level):
        return Kind.FIXED if failed else Kind.TAKEN_UP
    if counted and new.outcome is Outcome.SKIPPED:
        return Kind.SKIPPED
    return Kind.UNSCORED if old else None


def since(baselines: Sequence[Run], runs: Sequence[Run]) -> list[Changes]:
    """Pair each baseline with the runs of its parser. One with one may differ in name."""
    found = []
    for before in baselines:
        named = [run for run in runs if run.parser.name == before.parser.name]
        matching = runs if len(baselines) == len(runs) == 1 else named
        if not matching:
            names = ", ".join(run.parser.name for run in runs)
            raise IbisError(f"the baseline is of {before.parser.name}, and the runs of {names}")
        found += [Changes.between(before, run) for run in matching]
    return found
