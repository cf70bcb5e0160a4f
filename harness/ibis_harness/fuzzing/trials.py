"""Gives a specimen to the parser, and tells how the answers disagree with the truth."""

import re
from dataclasses import replace
from typing import NamedTuple

from ibis_corpus import Mismatch
from ibis_generators.output.expected import mismatches
from ibis_harness.adapters.base import Parser
from ibis_harness.causes import messages, symptoms
from ibis_harness.causes.symptoms import path_of
from ibis_harness.fuzzing.specimens import HeldCase, Specimen
from ibis_harness.scoring import offers
from ibis_harness.scoring.judge import MOST_ITEMS, judge
from ibis_harness.scoring.results import Outcome, Result

_MOST_REMEMBERED = 5000
_NO_ANSWER = (Outcome.CRASH, Outcome.TIMEOUT)
_FINDING = re.compile(r"^(?:missing|unexpected) \w+ \S+", re.MULTILINE)


class Symptom(NamedTuple):
    """What must stay the same while a file shrinks."""

    outcome: Outcome
    on_illegal: bool
    key: str = ""
    """The rule, value, finding, message or function that crashed, where that is known."""

    @property
    def is_value(self) -> bool:
        return self.key.startswith("/")

    def case_in(self, specimen: Specimen) -> HeldCase:
        return specimen.subject if self.on_illegal else specimen.legal


class Trial(NamedTuple):
    specimen: Specimen
    legal: Result
    illegal: Result | None

    @property
    def results(self) -> list[Result]:
        return [self.legal, *([self.illegal] if self.illegal else [])]

    @property
    def symptoms(self) -> list[Symptom]:
        """A rejection with a rejected twin proves nothing, and the twin's symptom says so."""
        found = [
            Symptom(self.legal.outcome, False, key)
            for key in _keys(self.legal, self.specimen.legal)
        ]
        # Where the twin alone brings the parser down, the fault is not to blame.
        if self.illegal and not (self.illegal.outcome is self.legal.outcome in _NO_ANSWER):
            of_twin = {each.key for each in found}
            keys = _keys(self.illegal, self.specimen.subject)
            found += [Symptom(self.illegal.outcome, True, e) for e in keys if e not in of_twin]
        return list(dict.fromkeys(found))

    def result_of(self, symptom: Symptom) -> Result:
        result = self.illegal if self.illegal and symptom.on_illegal else self.legal
        own_first = sorted(result.mismatches, key=lambda each: path_of(each) != symptom.key)
        return replace(result, mismatches=tuple(own_first))


def _keys(result: Result, case: HeldCase) -> list[str]:
    """Those of `causes`. If the parser's words would fit any fault, the rule stands in, if any."""
    if not result.fails():
        return []
    if findings := _FINDING.findall(result.detail):
        return findings[:1]
    keys = {
        f"in {each.manner}" if each.manner and not result.mismatches else each.key
        for each in symptoms(result, case)
        if each.manner or result.outcome is Outcome.FALSE_ACCEPT or not messages.is_vague(each.key)
    }
    return sorted(keys) or [min(case.rules, default="")]


class Examiner:
    """Several threads may use it at once."""

    def __init__(self, parser: Parser) -> None:
        self._parser = parser
        # Shrinking arrives at the same few small files again and again.
        self._known: dict[object, Result] = {}

    def examine(self, specimen: Specimen, *, afresh: bool = False) -> Trial:
        legal = self._result(specimen.legal, afresh)
        illegal = self._result(specimen.illegal, afresh) if specimen.illegal else None
        return Trial(specimen, legal, illegal)

    def _result(self, case: HeldCase, afresh: bool) -> Result:
        if afresh:
            return self._ask(case)
        key = case.digest, case.errors, case.any_warnings
        if (result := self._known.get(key)) is None:
            if len(self._known) >= _MOST_REMEMBERED:
                self._known.clear()
            result = self._known[key] = self._ask(case)
        return result

    def _ask(self, case: HeldCase) -> Result:
        parser = self._parser
        answer = parser.ask(case)
        result = judge(case, answer, parser.claims, exact=parser.exact)
        if not result.mismatches:
            return result
        # A result keeps only its first mismatches, and for the reference only the top of each.
        if parser.exact:
            stated = {pointer[1:]: value for pointer, value in case.values.items()}
            wrong = [Mismatch(*each) for each in mismatches(stated, answer.values)]
        else:
            wrong = offers.compare(case.values, answer.values, parser.claims.offers or [""])[1]
        return replace(result, mismatches=_some_of_each(wrong) or result.mismatches)


def _some_of_each(wrong: list[Mismatch]) -> tuple[Mismatch, ...]:
    """A few of each path: one misread table must not crowd out a misread name."""
    by_path: dict[str, list[Mismatch]] = {}
    for each in wrong:
        by_path.setdefault(path_of(each), []).append(each)
    return tuple(each for group in by_path.values() for each in group[:MOST_ITEMS])
