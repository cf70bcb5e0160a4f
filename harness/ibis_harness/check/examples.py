"""The lines of two cases that show a rule: one that draws its finding, and a legal one like it."""

import difflib
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from ibis_corpus import Case
from ibis_spec import Rule

_CONTEXT = 3
_MOST_LINES = 24
_WIDEST = 110


class Example(NamedTuple):
    case: Case
    text: str
    """Numbered lines, with `>` before that of the finding."""

    @property
    def title(self) -> str:
        kind = "Legal, but flagged" if self.case.quality else self.case.verdict.capitalize()
        return f"{kind}: {self.case.summary} ({self.case.id})"


def examples(rule: Rule, cases: Mapping[str, Case]) -> list[Example]:
    showing = [each for each in cases.values() if rule.id in each.rules]
    if not showing:
        return []
    case = min(showing, key=lambda e: (len(e.errors + e.warnings + e.quality), bool(e.drafts)))
    findings = case.errors + case.warnings + case.notes + case.quality
    finding = next(each for each in findings if each.rule == rule.id)
    lines = _lines(case, finding.file)
    marked = {finding.line - 1} if finding.line else set()
    twin = cases.get(case.twin or "") or _nearest(rule, case, finding.file, cases)
    if twin is None:
        return [Example(case, _excerpt(lines, marked, marked))]
    others = _lines(twin, finding.file)
    changes = difflib.SequenceMatcher(None, lines, others, autojunk=False).get_opcodes()
    spans = [each[1:] for each in changes if each[0] != "equal"]
    if marked and not case.twin:  # It may differ in other places too, which are beside the point.
        at = min(marked)
        spans = sorted(spans, key=lambda span: max(span[0] - at, at - span[1] + 1))[:1]
    here = {line for start, end, _, _ in spans for line in (start, max(start, end - 1))}
    there = {line for _, _, start, end in spans for line in (start, max(start, end - 1))}
    return [
        Example(case, _excerpt(lines, marked | here, marked)),
        Example(twin, _excerpt(others, there or marked, set())),
    ]


def _nearest(rule: Rule, case: Case, file: str | None, cases: Mapping[str, Case]) -> Case | None:
    """Only an illegal case has a twin. For another, the most alike that lacks the finding."""
    lines = set(_lines(case, file))
    quiet = [e for e in cases.values() if e.verdict == "legal" and rule.id not in e.rules]
    near = [each for each in quiet if each.area == case.area and each.drafts == case.drafts]
    return min(near or quiet, key=lambda e: len(lines ^ set(_lines(e, file))), default=None)


@lru_cache(maxsize=4096)
def _lines(case: Case, name: str | None) -> tuple[str, ...]:
    files = case.files()
    text = files.get(name or case.file, files[case.file]).decode(errors="replace")
    return tuple(text.replace("\r\n", "\n").removesuffix("\n").split("\n"))


def _excerpt(lines: tuple[str, ...], around: set[int], marked: set[int]) -> str:
    near = {line + step for line in around or {0} for step in range(-_CONTEXT, _CONTEXT + 1)}
    shown = sorted(
        sorted(near & set(range(len(lines))), key=lambda each: each not in marked)[:_MOST_LINES]
    )
    out = []
    for index in shown:
        if index != shown[0] and index - 1 not in shown:
            out.append("      ...")
        out.append(f"{'>' if index in marked else ' '}{index + 1:4} {lines[index][:_WIDEST]}")
    return "\n".join(out)
