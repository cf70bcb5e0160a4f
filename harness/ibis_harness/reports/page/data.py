"""The data that the page's script reads.

Cases share most of their lines, and parsers repeat themselves, so each text is stored once, in
`texts`, and named by its index. The script reads `details` only to search or to open a case.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from ibis_corpus import Case
from ibis_harness import manual
from ibis_harness.causes import messages
from ibis_harness.reports.page import evidence, marks
from ibis_harness.reports.page.rows import Row
from ibis_harness.reports.page.tables import Parser
from ibis_harness.reports.summary import show
from ibis_harness.scoring.results import Result
from ibis_harness.shell import quote
from ibis_harness.terminal import printable
from ibis_harness.values.whole import source

Json = dict[str, Any]
_MARKS = list(marks.MEANINGS)
_MISSES = ["", *marks.MISSES]


class _Texts(dict[str, int]):
    def __missing__(self, text: str) -> int:
        self[text] = len(self)
        return self[text]


def index(rows: Sequence[Row], parsers: Sequence[Parser], noun: str) -> Json:
    """What the list of cases needs."""
    places = {row.first.id: at for at, row in enumerate(rows)}
    return {
        "noun": noun,
        "marks": _MARKS,
        "misses": _MISSES,
        "failures": marks.FAILURES,
        "parsers": [_parser(each, places) for each in parsers],
        "cases": list(map(_listed, rows)),
    }


def _parser(parser: Parser, places: Mapping[str, int]) -> Json:
    causes = (each.cause for each in parser.causes)
    return {
        "name": printable(parser.name),
        "repeat": printable(parser.run.repeat("ID").removesuffix("ID")),
        "causes": [
            {"id": printable(e.id), "title": printable(e.title)}
            | {"cases": [places[key] for key in e.cases]}
            for e in causes
        ],
    }


def _listed(row: Row) -> Json:
    return {
        "id": printable(row.first.id),
        "area": printable(row.area),
        "version": row.version,
        "expected": row.first.expected,
        "drafts": list(map(printable, row.first.drafts)),
        "summary": printable(row.case.summary) if row.case else "",
        "rules": sorted(row.case.rules if row.case else row.first.rules),
        "marks": list(map(_MARKS.index, row.marks)),
        "misses": [_MISSES.index(marks.miss(each)) for each in row.results],
        "verdicts": "".join(((each and each.verdict) or "-")[0] for each in row.results),
    }


def details(rows: Sequence[Row], cases: Mapping[str, Case]) -> Json:
    """What an opened case needs."""
    texts = _Texts()
    found = [_detail(row, cases, texts) for row in rows]
    return {"texts": list(map(printable, texts)), "cases": found}


def _detail(row: Row, cases: Mapping[str, Case], texts: _Texts) -> Json:
    pointers = (wrong.pointer for each in row.results if each for wrong in each.mismatches)
    places = evidence.lines_of_values(row.case, pointers) if row.case else {}
    answers = [_answer(each, row, places, texts) if each else {} for each in row.results]
    word = quote([row.first.id])
    detail = _given(
        answers=answers,
        twin=printable(row.first.twin or ""),
        basis=row.first.basis,
        word=word != row.first.id and printable(word),
    )
    if not row.case:
        return detail
    marked = [*places.values(), *(line for each in answers for line in each.get("lines", ()))]
    return detail | _evidence(row.case, cases.get(row.case.twin or ""), marked, texts)


def _answer(result: Result, row: Row, places: Mapping[str, int], texts: _Texts) -> Json:
    wrong = [
        [
            *(texts[cell] for cell in (each.pointer, show(each.expected), show(each.actual))),
            "dump" if row.is_users else source(each),
            places.get(each.pointer),
        ]
        for each in result.mismatches
    ]
    named = None if result.verdict == "legal" else messages.line_named(result)
    said = {"output": result.output.strip("\n"), "detail": result.detail}
    return {key: texts[each] for key, each in said.items() if each} | _given(
        known=result.known,
        lines=result.lines or (named and [named]),
        compared=result.compared,
        ranAs=result.written_for and result.version,
        wrong=wrong,
    )


def _evidence(case: Case, twin: Case | None, marked: Sequence[int], texts: _Texts) -> Json:
    files, findings = evidence.files(case), list(evidence.findings(case))
    wanted = defaultdict(list, {case.file: list(marked)})
    for each in findings:
        wanted[each.file].append(each.line or 1)
    changes = evidence.difference(evidence.files(twin), files) if twin else ()
    return {
        "clause": texts[case.clause],
        "files": [_file(name, lines, wanted[name], texts) for name, lines in files.items()],
        "findings": [
            [
                each.severity,
                each.line,
                *(texts[text] for text in (each.rule, each.file, each.statement, each.clause)),
                texts[manual.rule_page(each.rule) if manual.has_page(each.rule) else ""],
            ]
            for each in findings
        ],
        "difference": [[each.sign, each.number, texts[each.text]] for each in changes],
    }


def _file(name: str, lines: Sequence[str], marked: Sequence[int], texts: _Texts) -> list[Any]:
    """The name, then the lines. A negative number stands for so many that are left out."""
    kept, last = [], 0
    for number in (*evidence.shown(len(lines), marked), len(lines) + 1):
        kept += [last + 1 - number] if number > last + 1 else []
        kept += [texts[each] for each in lines[number - 1 : number]]
        last = number
    return [texts[name], kept]


def _given(**values: Any) -> Json:
    return {key: each for key, each in values.items() if each}
