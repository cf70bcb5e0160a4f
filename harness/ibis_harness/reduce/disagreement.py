"""The one disagreement that every smaller file must still show."""

import hashlib
import re
from collections.abc import Sequence

from ibis_corpus import Case
from ibis_harness.causes import Symptom, messages, symptoms
from ibis_harness.causes.constructs import number_forms
from ibis_harness.reduce.bench import Bench, Checked
from ibis_harness.scoring.results import Outcome, Result
from ibis_spec import IbisError


def describe(symptom: Symptom) -> str:
    manner = f" ({symptom.manner})" if symptom.manner else ""
    return f"{symptom.outcome}{': ' if symptom.key else ''}{symptom.key}{manner}"


def choose(result: Result, case: Case, about: str) -> tuple[Symptom, Sequence[Symptom]] | None:
    """The first disagreement whose description has the words, and the others. None: they agree."""
    if result.outcome is Outcome.SKIPPED:
        said = f": {line}" if (line := messages.said(result)) else ""
        hint = "--claim adds a kind of file or a draft" if "claim" in result.detail else ""
        raise IbisError(f"the parser gives no verdict: {result.detail}{said}", hint)
    found = sorted(symptoms(result, case))
    if not found:
        return None
    chosen = next((each for each in found if about.lower() in describe(each).lower()), None)
    if chosen is None:
        hint = f"the file shows {'; '.join(map(describe, found))}"
        raise IbisError(f"no disagreement is about {about}", hint)
    return chosen, [each for each in found if each != chosen]


def _forms_quoted(result: Result) -> frozenset[str]:
    """One message may be given for `+1.0` and for `.5`, and those are two things to mend."""
    said = messages.said(result) if result.outcome in (Outcome.FALSE_REJECT, Outcome.CRASH) else ""
    return frozenset(number_forms(re.findall(r"(?<![\w.])[+-]?\d*\.\d+(?:[eE][+-]?\d+)?", said)))


class Disagreement:
    """`best` always shows it, so the work can be stopped at any time."""

    def __init__(self, symptom: Symptom, result: Result, best: Checked, bench: Bench) -> None:
        self.symptom, self.best, self.bench = symptom, best, bench
        self._forms = _forms_quoted(result)
        self._refused: set[bytes] = set()

    def is_sound(self, checked: Checked) -> bool:
        """Whether the reference checker has no more against it than against the best."""
        case, best = checked.case, self.best.case
        if self.symptom.outcome is Outcome.FALSE_ACCEPT and self.symptom.key not in case.rules:
            return False
        is_judged_alike = case.verdict in ("legal", best.verdict) and case.version == best.version
        is_read = len(checked.unread) <= len(self.best.unread)
        return is_judged_alike and is_read and checked.faults <= self.best.faults

    def adopt(self, checked: Checked | None) -> bool:
        """Make it the best, if it shows the disagreement."""
        if checked is None or not self.is_sound(checked):
            return False
        digest = hashlib.sha256(repr(checked.bundle).encode()).digest()
        if digest not in self._refused and self.shows_in(checked):
            self.best = checked
            return True
        self._refused.add(digest)
        return False

    def shows_in(self, checked: Checked) -> bool:
        own = self.symptom
        result, case = self.bench.ask(checked, values=own.outcome is Outcome.WRONG_VALUE)
        return self._forms <= _forms_quoted(result) and any(
            (each.outcome, each.manner) == (own.outcome, own.manner)
            and messages.alike(each.key, own.key)
            for each in symptoms(result, case)
        )
