"""Turns a parser's answer on a case into an outcome."""

import contextlib
import json
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ibis_corpus import Case, Mismatch, mismatches
from ibis_harness.scoring import offers
from ibis_harness.scoring.answer import Answer, Claims
from ibis_harness.scoring.results import ADAPTER_FAILED, Outcome, Result
from ibis_harness.terminal import shorten
from ibis_harness.values.findings import finding_differences, verdict_differences
from ibis_harness.values.reference import READING, expected_dump
from ibis_harness.values.whole import DumpMismatch

# A report holds thousands of cases, so what it keeps of each is bounded.
MOST_ITEMS = 20
MOST_VALUE = 400


def judge(case: Case, answer: Answer, claims: Claims, *, exact: bool = False) -> Result:
    """The result of one answer taken alone; `with_twin` then decides what a rejection proves.

    With `exact`, the findings must be the expected ones too, even in an `either` case.
    """
    result = replace(
        _result(case, Outcome.PASS),
        scored=exact or case.verdict != "either",
        output=shorten(answer.output),
        lines=tuple(sorted(set(answer.lines))[:MOST_ITEMS]),
    )
    if answer.said in ("crash", "timeout"):
        return replace(result, outcome=Outcome(answer.said), detail=answer.detail)
    if answer.said == "adapter error":
        return replace(result, outcome=Outcome.SKIPPED, detail=ADAPTER_FAILED)
    result = replace(result, verdict=answer.said)
    if answer.said == "unsupported" and not exact:
        return replace(result, outcome=Outcome.SKIPPED, detail="the parser answered unsupported")
    unlike = finding_differences(case, answer.findings) if exact else []
    unlike += verdict_differences(case, answer.said)
    result = replace(result, detail=shorten("\n".join(unlike)))
    if answer.said == "illegal":
        if case.verdict != "illegal" and result.scored:
            return replace(result, outcome=Outcome.FALSE_REJECT)
    elif case.verdict == "illegal":
        return replace(result, outcome=Outcome.FALSE_ACCEPT)
    else:
        result = _with_values(result, case, answer, None if exact else claims)
    return replace(result, outcome=Outcome.WRONG_VALUE) if unlike or result.mismatches else result


def _with_values(result: Result, case: Case, answer: Answer, claims: Claims | None) -> Result:
    """Without claims, the listed values are asked for, in exactly the dump form."""
    if claims is None:
        compared, wrong = len(case.values), mismatches(case.values, answer.values)
    else:
        default = [] if answer.values is None else [""]
        offered = default if claims.offers is None else claims.offers
        dump = expected_dump(case) if offered else None
        compared, wrong = offers.compare_all(case.values, dump, answer.values, offered)
    if case.clause == READING:
        wrong = [DumpMismatch(*each) for each in wrong]
    kept = (
        each._replace(expected=_storable(each.expected), actual=_storable(each.actual))
        for each in _some_of_each(wrong)
    )
    return replace(result, compared=compared, mismatches=tuple(kept))


def _some_of_each(wrong: Sequence[Mismatch]) -> list[Mismatch]:
    """As many as a report keeps. One misread table must not crowd out a misread name."""
    seen: Counter[str] = Counter()
    turns = []
    for each in wrong:
        shape = re.sub(r"/[0-9]+", "/*", each.pointer)
        seen[shape] += 1
        turns.append(seen[shape])
    chosen = sorted(range(len(wrong)), key=turns.__getitem__)[:MOST_ITEMS]
    return [wrong[index] for index in sorted(chosen)]


def with_twin(result: Result, twin: Result) -> Result:
    """A rejection passes only if the parser accepts the twin, which lacks only the fault."""
    accepted = twin.verdict == "legal" or twin.outcome is Outcome.PASS
    if result.outcome is not Outcome.PASS or accepted:
        return result
    if twin.outcome is Outcome.SKIPPED and twin.verdict is None:
        return replace(result, outcome=Outcome.SKIPPED, detail=f"for its twin, {twin.detail}")
    detail = f"the parser did not accept its legal twin, {twin.id} ({twin.outcome})"
    return replace(result, outcome=Outcome.UNPROVEN, detail=detail)


def skipped(case: Case, reason: str) -> Result:
    return replace(_result(case, Outcome.SKIPPED), detail=reason, scored=case.verdict != "either")


def _result(case: Case, outcome: Outcome) -> Result:
    return Result(
        case.id,
        case.version,
        case.verdict,
        outcome,
        drafts=case.drafts,
        twin=case.twin,
        basis=case.basis,
        rules=tuple(sorted({each.rule for each in case.errors})),
    )


def _storable(value: Any) -> Any:
    """The value, or a text for it if it is long or, like NaN, has no place in JSON."""
    with contextlib.suppress(ValueError):
        if len(json.dumps(value, allow_nan=False)) <= MOST_VALUE:
            return value
    return shorten(json.dumps(value), MOST_VALUE)
