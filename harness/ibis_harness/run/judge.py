"""Turns a parser's answer on a case into an outcome."""

import contextlib
import json
from dataclasses import replace
from typing import Any

from ibis_corpus import Case, Mismatch, mismatches
from ibis_harness.adapters.answer import Answer, Claims
from ibis_harness.run import offers
from ibis_harness.run.findings import finding_differences, verdict_differences
from ibis_harness.run.results import ADAPTER_FAILED, Outcome, Result

# A report holds thousands of cases, so what it keeps of each is bounded.
MOST_OUTPUT = 4000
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
    """Without claims, every value is asked for, in exactly the dump form."""
    if claims is None:
        compared, wrong = len(case.values), mismatches(case.values, answer.values)
    else:
        default = [] if answer.values is None else [""]
        offered = default if claims.offers is None else claims.offers
        compared, wrong = offers.compare(case.values, answer.values, offered)
    kept = (Mismatch(each.pointer, each.expected, _storable(each.actual)) for each in wrong)
    return replace(result, compared=compared, mismatches=tuple(kept)[:MOST_ITEMS])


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
    return Result(case.id, case.version, case.verdict, outcome, drafts=case.drafts, twin=case.twin)


def shorten(text: str, most: int = MOST_OUTPUT) -> str:
    """Cut the middle out of a long text: the cause of a failure is at its start or its end."""
    if len(text) <= most:
        return text
    half = most // 2
    return f"{text[:half]} [... {len(text) - 2 * half} characters left out ...] {text[-half:]}"


def _storable(value: Any) -> Any:
    """The value, or a text for it if it is long or, like NaN, has no place in JSON."""
    with contextlib.suppress(ValueError):
        if len(json.dumps(value, allow_nan=False)) <= MOST_VALUE:
            return value
    return shorten(json.dumps(value), MOST_VALUE)
