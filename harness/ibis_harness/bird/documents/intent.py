"""What an author says of an example: that it is illegal on purpose, or that it shows choices."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby

from ibis_harness.bird.documents.lines import Example
from ibis_harness.bird.documents.repair import Row
from ibis_refimpl import Finding

_ILLEGAL = r"(?:illegal|invalid|incorrect|erroneous|not (?:legal|valid|allowed|permitted))\b"
_SAID_BEFORE = re.compile(
    rf"\b{_ILLEGAL}(?: \w+)? examples?\b|\bexamples? of (?:an? )?{_ILLEGAL}|\bcounter-?example"
    rf"|\b(?:examples?|following|below|this)\b[\w ]{{0,24}}(?:\b(?:is|are|be) |\()\s*{_ILLEGAL}"
    rf"[^.]*[.:]?\s*$|^\W*{_ILLEGAL}[^.]*:\s*$",
    re.I,
)
_MARK = re.compile(rf"\|\W*(?:{_ILLEGAL}|expect:? error:? \[?([^\s/]+/[^\s/\];]+))", re.I)
_EXPECTATION = re.compile(r"\|\W*expect\b.*", re.I)
_OR = re.compile(r"\|\W*(?:or\W*$|alternativ)", re.I)
_SEVERAL = re.compile(r"\bexamples\b", re.I)

# A row, counted from 1, or 0 for the whole example; and the rule that it breaks, or "" for any.
Mark = tuple[int, str]


def marks(example: Example, rows: Sequence[Row]) -> list[Mark]:
    """Where the author says that an example is illegal."""
    found = [
        (number if row.text.partition("|")[0].strip() else 0, match[1] or "")
        for number, row in enumerate(rows, 1)
        if (match := _MARK.search(row.text))
    ]
    return found or [(0, "")] * bool(_SAID_BEFORE.search(example.cue[-300:]))


def is_marked(finding: Finding, mark: Mark) -> bool:
    row, rule = mark
    return finding.severity == "error" and row in (0, finding.line) and rule in ("", finding.rule)


def without_expectation(text: str) -> str:
    """The mark might make its line too long."""
    return _EXPECTATION.sub("", text).rstrip() if _EXPECTATION.search(text) else text


def between_alternatives(
    example: Example,
    rows: Sequence[Row],
    findings: Sequence[Finding],
    check: Callable[[Sequence[Row]], Sequence[Finding]],
) -> Iterator[Finding]:
    """The findings that arise only as alternatives, parted by comments, stand under one keyword."""
    comments = [each.text for each in rows if each.text.lstrip().startswith("|")]
    is_several = _SEVERAL.search(example.cue) and any("example" in e.lower() for e in comments)
    heads = [each for each in rows if each.text.lstrip().startswith("[")]
    if len(heads) != 1 or not (is_several or any(map(_OR.search, comments))):
        return
    numbered = [(number, row) for number, row in enumerate(rows, 1) if row.text.strip()]
    for is_data, group in groupby(numbered, lambda each: each[1].keyword is not None):
        own = {number for number, _ in group}
        if is_data and (within := [each for each in findings if each.line in own]):
            alone = [
                row._replace(text="") if row.keyword and number not in own else row
                for number, row in enumerate(rows, 1)
            ]
            staying = {(each.rule, each.line) for each in check(alone)}
            yield from (each for each in within if (each.rule, each.line) not in staying)
