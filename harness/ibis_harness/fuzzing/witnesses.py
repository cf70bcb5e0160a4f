"""The shrunk files, each with the examples that it stands for, and the causes behind them."""

from dataclasses import dataclass, replace

from ibis_harness.causes import find
from ibis_harness.fuzzing.recipes import Recipe
from ibis_harness.fuzzing.scope import Scope
from ibis_harness.fuzzing.shrinking import Shrinker, remake
from ibis_harness.fuzzing.specimens import HeldCase, Specimen
from ibis_harness.fuzzing.traits import Rank, Trait, name_of
from ibis_harness.fuzzing.trials import Symptom, Trial
from ibis_harness.scoring.results import Outcome, Result

_MOST_EVIDENCE = 500


@dataclass(eq=False)
class Witness:
    symptom: Symptom
    trial: Trial
    """The smallest that shows it."""
    title: str
    needs: frozenset[Trait] = frozenset()
    """A file that has all of these, and fails in the same way, is put down to this one."""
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

    def includes(self, other: "Witness") -> bool:
        """Whether the other is this one, with things in its file that it turns out not to need."""
        is_as_exact = other.is_vague or not self.is_vague
        return is_as_exact and self.explains(other.symptom, other.trial.specimen)


def witness_of(shrinker: Shrinker, symptom: Symptom, scope: Scope) -> Witness:
    trial = shrinker.best
    if symptom.on_illegal or (symptom.key and symptom.outcome is Outcome.CRASH):
        return Witness(symptom, trial, symptom.key)
    specimen = trial.specimen
    if respellings := frozenset(each for each in specimen.traits if each.rank is Rank.RESPELLING):
        return Witness(symptom, trial, name_of(respellings), respellings)
    needs = shrinker.needs()
    if symptom.key:
        title = f"{symptom.key}, with {name_of(needs)}" if needs else symptom.key
        # A parser may say the same for any file that it rejects.
        is_told = symptom.outcome is not Outcome.FALSE_REJECT
        return Witness(symptom, trial, title, frozenset() if is_told else needs, needs)
    if needs:
        return Witness(symptom, trial, name_of(needs), needs)
    plain = remake(Recipe(specimen.recipe.setting, specimen.recipe.kind), scope)
    if not plain or plain.legal.digest != specimen.legal.digest:
        return Witness(symptom, trial, "some value or length", is_vague=True)
    needs = _setting(specimen) - _setting(remake(scope.plainest, scope) or specimen)
    return Witness(symptom, trial, name_of(needs) or "even the plainest file", needs)


def _setting(specimen: Specimen) -> frozenset[Trait]:
    case = specimen.legal
    labels = [f"IBIS {case.version}", f"{specimen.recipe.kind} files", *case.drafts]
    return frozenset(Trait(Rank.SETTING, each) for each in labels)


class Witnesses:
    def __init__(self) -> None:
        self.found: list[Witness] = []
        self._passed: list[tuple[Result, HeldCase]] = []

    def note(self, trial: Trial) -> None:
        """Keep some of what passes, which tells a cause from what any file has."""
        cases = trial.specimen.legal, trial.specimen.subject
        if len(self._passed) < _MOST_EVIDENCE:
            pairs = zip(trial.results, cases, strict=False)
            self._passed += [each for each in pairs if each[0].outcome is Outcome.PASS]

    def causes(self) -> list[tuple[str, list[Witness]]]:
        """The title and the witnesses of each cause, with first the one behind most examples."""
        told = {each.id: each for each in self.found if each.symptom.key}
        pairs = {f"passed/{at}": each for at, each in enumerate(self._passed)}
        for id, each in told.items():
            pairs |= {f"{id}#{at}": (each.result, each.case) for at in range(each.count)}
        results = (replace(result, id=id) for id, (result, _) in pairs.items())
        groups = []
        for cause in find(results, {id: case for id, (_, case) in pairs.items()}):
            ids = dict.fromkeys(each.rpartition("#")[0] for each in (cause.example, *cause.cases))
            if witnesses := [told.pop(each) for each in ids if each in told]:
                groups.append((cause.title, witnesses))
        # Where the parser says nothing, shrinking has found out more than a guess can.
        rest = [*told.values(), *(each for each in self.found if not each.symptom.key)]
        groups += [(f"{each.symptom.outcome.capitalize()}: {each.title}", [each]) for each in rest]
        return sorted(groups, key=lambda group: -sum(each.count for each in group[1]))

    def known(self, symptom: Symptom, specimen: Specimen) -> Witness | None:
        """The one to put a disagreement down to, or None if it is worth shrinking."""
        fitting = [each for each in self.found if each.explains(symptom, specimen)]
        if not (witness := min(fitting, key=lambda each: each.is_vague, default=None)):
            return None
        # Look behind a vague one, but ever less often.
        is_due = witness.is_vague and witness.count.bit_count() == 1
        is_smaller = symptom.case_in(specimen).lines < witness.case.lines
        return None if is_due or (is_smaller and symptom == witness.symptom) else witness

    def has_file(self, symptom: Symptom, specimen: Specimen) -> bool:
        digest = symptom.case_in(specimen).digest
        return any(e.symptom == symptom and e.case.digest == digest for e in self.found)

    def add(self, new: Witness) -> tuple[Witness, list[Witness]]:
        """The witness that stands for the new one, and those that the new one replaces."""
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
