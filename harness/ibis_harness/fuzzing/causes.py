"""Groups disagreements. A parser need not say why it fails, so what a shrunk file needs decides."""

from dataclasses import dataclass

from ibis_harness.fuzzing.recipes import Recipe
from ibis_harness.fuzzing.scope import Scope
from ibis_harness.fuzzing.shrinking import Shrinker, remake
from ibis_harness.fuzzing.specimens import HeldCase, Specimen
from ibis_harness.fuzzing.traits import Rank, Trait, name_of
from ibis_harness.fuzzing.trials import Symptom, Trial
from ibis_harness.run.results import Outcome, Result


@dataclass(eq=False)
class Cause:
    symptom: Symptom
    trial: Trial
    """The smallest that shows it."""
    title: str
    needs: frozenset[Trait] = frozenset()
    """A file that has all of these, and fails in the same way, is put down to this cause."""
    context: frozenset[Trait] = frozenset()
    """In a file that has all of these, the other wrong values of `trial` are put down to it too."""
    is_vague: bool = False
    """Nothing that has a name tells its file from the plainest, so it may hide other causes."""
    is_shrunk: bool = True
    repeats: bool = True
    """False if the parser, asked again, gave another answer."""
    count: int = 0
    """How many examples showed it."""
    id: str = ""
    """Of its saved case."""

    @property
    def case(self) -> HeldCase:
        return self.symptom.case_in(self.trial.specimen)

    @property
    def result(self) -> Result:
        return self.trial.result_of(self.symptom)

    def explains(self, symptom: Symptom, specimen: Specimen) -> bool:
        has = specimen.traits | _setting(specimen)
        if not self.needs <= has:
            return False
        if symptom == self.symptom or not (symptom.is_value and self.symptom.is_value):
            return symptom == self.symptom
        # One misread spelling shows in every value that is written in that way.
        return bool(self.needs) or (self.context <= has and symptom in self.trial.symptoms)

    def includes(self, other: "Cause") -> bool:
        """Whether the other is this one, with things in its file that it turns out not to need."""
        is_as_exact = other.is_vague or not self.is_vague
        return is_as_exact and self.explains(other.symptom, other.trial.specimen)


def cause_of(shrinker: Shrinker, symptom: Symptom, scope: Scope) -> Cause:
    trial = shrinker.best
    if symptom.on_illegal or (symptom.key and symptom.outcome is Outcome.CRASH):
        return Cause(symptom, trial, symptom.key)
    specimen = trial.specimen
    if respellings := frozenset(each for each in specimen.traits if each.rank is Rank.RESPELLING):
        return Cause(symptom, trial, name_of(respellings), respellings)
    needs = shrinker.needs()
    if symptom.key:
        title = f"{symptom.key}, with {name_of(needs)}" if needs else symptom.key
        return Cause(symptom, trial, title, context=needs)
    if needs:
        return Cause(symptom, trial, name_of(needs), needs)
    plain = remake(Recipe(specimen.recipe.setting, specimen.recipe.kind), scope)
    if not plain or plain.legal.digest != specimen.legal.digest:
        return Cause(symptom, trial, "some value or length", is_vague=True)
    needs = _setting(specimen) - _setting(remake(scope.plainest, scope) or specimen)
    return Cause(symptom, trial, name_of(needs) or "even the plainest file", needs)


def _setting(specimen: Specimen) -> frozenset[Trait]:
    case = specimen.legal
    labels = [f"IBIS {case.version}", f"{specimen.recipe.kind} files", *case.drafts]
    return frozenset(Trait(Rank.SETTING, each) for each in labels)


class Causes:
    def __init__(self) -> None:
        self.found: list[Cause] = []

    def known(self, symptom: Symptom, specimen: Specimen) -> Cause | None:
        """The cause to put a disagreement down to, or None if it is worth shrinking."""
        fitting = [each for each in self.found if each.explains(symptom, specimen)]
        if not (cause := min(fitting, key=lambda each: each.is_vague, default=None)):
            return None
        # Look behind a vague cause, but ever less often.
        is_due = cause.is_vague and cause.count.bit_count() == 1
        is_smaller = symptom.case_in(specimen).lines < cause.case.lines
        return None if is_due or (is_smaller and symptom == cause.symptom) else cause

    def has_file(self, symptom: Symptom, specimen: Specimen) -> bool:
        digest = symptom.case_in(specimen).digest
        return any(e.symptom == symptom and e.case.digest == digest for e in self.found)

    def add(self, new: Cause) -> tuple[Cause, list[Cause]]:
        """The cause that stands for the new one, and those that the new one takes the place of."""
        for known in self.found:
            is_better = new.includes(known) and new.case.lines < known.case.lines
            if known.includes(new) and not is_better:
                return known, []
        # A file that is not yet shrunk needs less than it has, and says little about the others.
        rivals = (e for e in self.found if new.is_shrunk or e.includes(new))
        replaced = [each for each in rivals if new.includes(each)]
        new.count = sum(each.count for each in replaced)
        self.found = [*(each for each in self.found if each not in replaced), new]
        return new, replaced
