"""What one failure looks like, without what is particular to its file."""

import math
import re
from typing import Any, NamedTuple

from ibis_corpus import ABSENT, Case, Mismatch
from ibis_harness.causes import messages
from ibis_harness.scoring.results import Outcome, Result

LOST = "lost"
INVENTED = "invented"
ZERO_FOR_NA = "zero for NA"
ROUNDED = "rounded"
SCALED = "scaled"
OTHER = "other"
_ROUNDING = 1e-3
_INDEX = re.compile(r"/\d+(?=/|$)")
_CORNER = re.compile(r"/(?:typ|min|max)(?:/d[vt])?$|(?:/\*)+$")


class Symptom(NamedTuple):
    outcome: Outcome
    key: str
    """The rule of a missed fault, the path of a misread value, or the parser's masked message."""
    manner: str = ""
    """How a value is wrong, or the function in which the parser crashed."""


def symptoms(result: Result, case: Case | None) -> frozenset[Symptom]:
    """Two files show the same disagreement if they share one of these. A pass has none."""
    outcome = result.outcome
    if outcome in (Outcome.PASS, Outcome.SKIPPED, Outcome.UNPROVEN):
        return frozenset()
    if outcome is Outcome.FALSE_ACCEPT:
        rules = [each.rule for each in case.errors] if case else [result.id.rpartition("/")[0]]
        return frozenset(Symptom(outcome, rule) for rule in rules)
    if result.mismatches:
        return frozenset(Symptom(outcome, path_of(e), manner_of(e)) for e in result.mismatches)
    if outcome is Outcome.WRONG_VALUE:  # The reference checker, with a wrong finding.
        return frozenset([Symptom(outcome, result.detail.partition(" at ")[0])])
    return frozenset([Symptom(outcome, messages.masked(result, case), messages.function(result))])


def path_of(mismatch: Mismatch) -> str:
    return general(mismatch.pointer)


def general(pointer: str) -> str:
    """The pointer for any item of each list, and for any corner or column."""
    return _CORNER.sub("", _INDEX.sub("/*", pointer)) or "/"


def manner_of(mismatch: Mismatch) -> str:
    expected, actual = mismatch.expected, mismatch.actual
    if actual in (ABSENT, None, []):
        return LOST
    if expected in (ABSENT, None):
        return ZERO_FOR_NA if actual == 0 else INVENTED
    if power_of_ten(mismatch):
        return SCALED
    if _is_number(expected) and _is_number(actual):
        return ROUNDED if math.isclose(expected, actual, rel_tol=_ROUNDING) else OTHER
    return OTHER


def power_of_ten(mismatch: Mismatch) -> int:
    """The power of a thousand, as one of ten, by which a number is off; or 0."""
    expected, actual = mismatch.expected, mismatch.actual
    if not (_is_number(expected) and _is_number(actual) and expected):
        return 0
    if not 0 < (ratio := actual / expected) < math.inf:
        return 0
    power = math.log10(ratio)
    return round(power) if abs(power - round(power)) < 1e-6 and round(power) % 3 == 0 else 0


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)
