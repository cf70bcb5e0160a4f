"""The one column of the page that each result is counted in, and the figure that it lowers."""

from ibis_harness.scoring.results import Figures, Outcome, Result

DECLINED = "declined"
EITHER = "either"
UNSCORED_CRASH = "unscored crash"
NOT_RUN = "not run"
MEANINGS = {
    Outcome.PASS: "The right verdict, and the right values as far as the parser offers them.",
    Outcome.FALSE_ACCEPT: "It accepted an illegal file.",
    Outcome.FALSE_REJECT: "It rejected a legal file.",
    Outcome.WRONG_VALUE: "It accepted a legal file and misread it.",
    Outcome.UNPROVEN: "It rejected an illegal file, but did not accept the legal twin either.",
    Outcome.CRASH: "It died or broke the protocol. That is never a rejection.",
    Outcome.TIMEOUT: "It gave no answer in time.",
    DECLINED: "It claims the case, and answered unsupported. That counts against its figures.",
    EITHER: "Either verdict is allowed, and it gave one. Not scored.",
    UNSCORED_CRASH: "Either verdict is allowed, but it crashed or ran out of time. Not scored.",
    Outcome.SKIPPED: "It does not claim the case, or its adapter failed. Not scored.",
    NOT_RUN: "Only other runs on this page have the case.",
}
FAILURES = [each for each in Outcome if each not in (Outcome.PASS, Outcome.SKIPPED)]
MISSES = ("legal file not accepted", "values not right", "fault not caught")
"""What a case is that counts against each of the three figures."""


def mark(result: Result | None) -> str:
    if result is None:
        return NOT_RUN
    if result.declined:
        return DECLINED
    # The reference checker is held to the findings of an `either` case too, and may fail it.
    if result.expected != "either" or result.outcome is Outcome.SKIPPED or result.fails():
        return result.outcome
    return UNSCORED_CRASH if result.outcome in (Outcome.CRASH, Outcome.TIMEOUT) else EITHER


def miss(result: Result | None) -> str:
    """One of `MISSES`, or nothing."""
    figures = Figures.of([result] if result else [])
    missed = (name for name, each in zip(MISSES, figures, strict=True) if each.right < each.total)
    return next(missed, "")
