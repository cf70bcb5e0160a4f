"""Runs cases on a mutant checker until one of them no longer holds."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import ibis_refimpl
from ibis_corpus import Case
from ibis_harness.values.findings import differences
from ibis_spec import Catalog
from mutants.index import Index
from mutants.mutant import Mutant
from mutants.sameness import Sameness
from mutants.suspects import Suspects


class Fate(NamedTuple):
    mutant: Mutant
    # The criterion by which it is the same checker.
    same: str | None = None
    killer: Case | None = None
    # The mutant raised an exception on its killer, and gave no answer.
    crashed: bool = False
    cases_run: int = 0

    @property
    def survived(self) -> bool:
        return not (self.same or self.killer)


class Trial:
    def __init__(self, catalog: Catalog, cases: Sequence[Case]) -> None:
        self._catalog = catalog
        self._index = Index(catalog, cases)
        self._suspects = Suspects(catalog, self._index)
        self._sameness = Sameness(catalog, {case.drafts for case in cases})
        self._killers: defaultdict[tuple[str, str], set[int]] = defaultdict(set)
        # Whether the original checker passes a case. One that it fails can catch nothing.
        self.sound: dict[str, bool] = {}

    def fate(self, mutant: Mutant, most: int | None = None) -> Fate:
        if criterion := self._sameness.criterion(mutant):
            return Fate(mutant, same=criterion)
        catalog = mutant.catalog(self._catalog)
        killers = self._killers[mutant.section, mutant.id]
        suspects = self._suspects.of(mutant, killers)[:most]
        for count, position in enumerate(suspects, 1):
            case = self._index.cases[position]
            holds = _holds(case, catalog)
            # Where an error is due anyway, a crash may come only from the wording of its message.
            is_caught = holds is False or (holds is None and not case.errors)
            if is_caught and self._is_sound(case):
                killers.add(position)
                return Fate(mutant, killer=case, crashed=holds is None, cases_run=count)
        return Fate(mutant, cases_run=len(suspects))

    def _is_sound(self, case: Case) -> bool:
        if case.id not in self.sound:
            self.sound[case.id] = bool(_holds(case, self._catalog))
        return self.sound[case.id]


def _holds(case: Case, catalog: Catalog) -> bool | None:
    """Whether the verdict, findings and values are as expected; None if the checker crashes."""
    try:
        return not differences(case, ibis_refimpl.load(case.path, case.drafts, catalog=catalog))
    except Exception:
        return None
