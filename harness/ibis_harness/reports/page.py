"""The report as one HTML page that needs no other file and no network."""

import base64
import hashlib
from bisect import bisect
from collections import Counter

from markupsafe import Markup

from ibis_harness.reports import page_data
from ibis_harness.reports.comparison import GROUPINGS, PROVENANCE, Comparison, percent, standing
from ibis_harness.reports.templating import ENVIRONMENT, FOLDER
from ibis_harness.run.results import LEVELS, Outcome, Run, Score

MARKER = '<meta name="generator" content="ibis-conformance">'
_SHADES = (25, 50, 90, 100)  # The percentages at which a cell of the scores changes colour.
MEANINGS = {
    Outcome.PASS: "The right verdict, and the right values as far as the parser offers them.",
    Outcome.FALSE_ACCEPT: "It accepted an illegal file.",
    Outcome.FALSE_REJECT: "It rejected a legal file.",
    Outcome.WRONG_VALUE: "It accepted a legal file and misread it.",
    Outcome.UNPROVEN: "It rejected an illegal file, but did not accept the legal twin either.",
    Outcome.CRASH: "It died or broke the protocol. That is never a rejection.",
    Outcome.TIMEOUT: "It gave no answer in time.",
    Outcome.SKIPPED: "It does not claim the version, draft or kind of file. Not scored.",
}


def render(comparison: Comparison) -> str:
    index, details = page_data.build(comparison)
    parts = "".join(_asset(name) for name in ("dom.js", "case.js", "list.js"))
    script = f'"use strict";\n{parts}'
    return ENVIRONMENT.get_template("page.html").render(
        comparison=comparison,
        index=index,
        details=details,
        style=Markup(_asset("page.css")),
        script=Markup(script),
        # The page's policy lets this one script run, whatever a parser has printed.
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        failing=any(run.failures("validator") for run in comparison.runs),
        levels=LEVELS,
        groupings=GROUPINGS,
        meanings=MEANINGS,
        provenance=PROVENANCE,
        percent=percent,
        standing=standing,
        skips=_skips,
        shade=_shade,
    )


def _asset(name: str) -> str:
    return (FOLDER / name).read_text(encoding="utf-8")


def _shade(score: Score) -> int | str:
    return bisect(_SHADES, 100 * score.passed // score.total) if score.total else ""


def _skips(run: Run) -> list[tuple[str, int]]:
    reasons = (each.detail for each in run.results if each.outcome is Outcome.SKIPPED)
    return Counter(reasons).most_common()
