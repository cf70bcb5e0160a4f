"""The data that the page's script reads.

Cases share most of their lines, and parsers repeat themselves, so each text is stored once, in
`texts`, and named by its index. The script reads `details` only when a case is opened.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from ibis_corpus import Case
from ibis_harness.reports import evidence
from ibis_harness.reports.comparison import Comparison
from ibis_harness.reports.summary import show
from ibis_harness.run.results import Outcome, Result
from ibis_harness.terminal import printable

OUTCOMES = list(Outcome)


class _Texts(dict[str, int]):
    def __missing__(self, text: str) -> int:
        self[text] = len(self)
        return self[text]


def build(comparison: Comparison) -> tuple[dict[str, Any], dict[str, Any]]:
    """What the list of cases needs, and what an opened case needs."""
    by_run = [{each.id: each for each in run.results} for run in comparison.runs]
    any_result = {key: each for results in by_run for key, each in results.items()}
    files = {
        key: evidence.files(case) for key, case in comparison.cases.items() if key in any_result
    }
    twins = {comparison.cases[key].twin for key in files} - {None, *files}
    files |= {key: evidence.files(comparison.cases[key]) for key in twins if key}
    texts = _Texts()
    listed, details = [], []
    for key in sorted(any_result):
        case, results = comparison.cases.get(key), [each.get(key) for each in by_run]
        listed.append(_listed(any_result[key], case, results))
        answers = [each and _answer(each, texts) for each in results]
        details.append({"answers": answers, **(_evidence(case, files, texts) if case else {})})
    parsers = [
        {"name": printable(name), "repeat": printable(run.repeat("ID").removesuffix("ID"))}
        for name, run in comparison.named
    ]
    index = {"outcomes": OUTCOMES, "parsers": parsers, "cases": listed}
    return index, {"texts": list(map(printable, texts)), "cases": details}


def _listed(first: Result, case: Case | None, results: Sequence[Result | None]) -> dict[str, Any]:
    return {
        "id": printable(first.id),
        "version": first.version,
        "expected": first.expected,
        "drafts": first.drafts,
        "twin": first.twin,
        "summary": printable(case.summary) if case else "",
        "rules": sorted(case.rules) if case else [],
        "marks": [each and _mark(each) for each in results],
    }


def _mark(result: Result) -> int | str:
    """The index of the outcome or, where that is not scored, what the parser did."""
    if result.scored or result.outcome is Outcome.SKIPPED:
        return OUTCOMES.index(result.outcome)
    return {"legal": "accepts", "illegal": "rejects"}.get(result.verdict or "", result.outcome)


def _answer(result: Result, texts: _Texts) -> dict[str, Any]:
    wrong = [(each.pointer, show(each.expected), show(each.actual)) for each in result.mismatches]
    answer = {
        "verdict": result.verdict,
        "known": result.known,
        "lines": result.lines,
        "compared": result.compared,
        "wrong": [[texts[cell] for cell in row] for row in wrong],
    }
    said = {"output": result.output.strip("\n"), "detail": result.detail}
    return {key: each for key, each in answer.items() if each} | {
        key: texts[each] for key, each in said.items() if each
    }


def _evidence(case: Case, files: Mapping[str, evidence.Files], texts: _Texts) -> dict[str, Any]:
    own = files[case.id]
    rows = evidence.difference(files[case.twin], own) if case.twin else ()
    return {
        "clause": texts[case.clause],
        "files": [[texts[name], [texts[line] for line in own[name]]] for name in own],
        "findings": [
            [
                each.severity,
                each.rule,
                each.line,
                *(texts[text] for text in (each.file, each.statement, each.clause)),
            ]
            for each in evidence.findings(case)
        ],
        "difference": [[row.sign, row.number, texts[row.text]] for row in rows],
    }
