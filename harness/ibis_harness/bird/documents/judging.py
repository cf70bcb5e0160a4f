"""Checks one example, and puts its findings at the document's own lines."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ibis_harness.bird.documents import intent
from ibis_harness.bird.documents.agreement import RESERVED
from ibis_harness.bird.documents.lines import Example, Unchecked
from ibis_harness.bird.documents.recognition import Recognizer
from ibis_harness.bird.documents.repair import GAP, Row, mended, trimmed
from ibis_refimpl import Finding
from ibis_refimpl.fragments import Fragment, check_fragment, renumbered
from ibis_refimpl.fragments.shapes import Shapes, is_ellipsis
from ibis_refimpl.model.wording import all_of, closest
from ibis_refimpl.syntax.characters import describe
from ibis_spec import Draft, Profile

_CHARACTERS = ("syntax/character", "ami/bad-character")
_NOT_ASCII = re.compile(r"[^\t -~\u00a0]")
_NAME = re.compile(r"\s*[(\[]\s*([^][()]+?)\s*(?:[](]|$)")

# A finding at the document's own number, with the text that it is about.
Placed = tuple[Finding, str]


class Checked(NamedTuple):
    first: int
    last: int
    # Its first line of data.
    title: str
    findings: list[Placed]
    fragment: Fragment
    # Its rows were scattered over several lines; those at `lost` could not be put together.
    is_mended: bool
    lost: list[int]
    # The errors that its author means, and those that arise only between its alternatives.
    intended: list[Placed]
    alternatives: list[Placed]
    # Its marks of an error that the example is too short to show.
    unconfirmed: list[Unchecked]
    lines: list[tuple[int, str]]


class Judge:
    def __init__(
        self, profile: Profile, drafts: Sequence[Draft], name: str, unit: str, defined: set[str]
    ) -> None:
        """`defined` are the AMI parameters that the document defines."""
        self._profile, self._drafts, self._name, self._unit = profile, drafts, name, unit
        self._shapes, self._lines, self._defined = Shapes(profile), Recognizer(profile), defined

    def check(self, example: Example) -> Checked:
        rows = self._implied(example) + mended(example, self._shapes)
        marks = intent.marks(example, rows)
        fragment, found = self._findings(example, rows)
        between = list(intent.between_alternatives(example, rows, found, self._found_in))
        found = [each for each in found if each not in between]
        meant = [each for each in found if any(intent.is_marked(each, mark) for mark in marks)]
        findings = [self._placed(each, rows) for each in found if each not in meant]
        findings += self._characters(example)
        unconfirmed = []
        for mark in (m for m in marks if not any(intent.is_marked(each, m) for each in found)):
            finding, text = self._placed(self._not_illegal(mark), rows)
            if lacking := self._lacking(fragment, mark[1]):
                reason = f"it is marked as illegal, but no error shows without {all_of(lacking)}"
                unconfirmed.append(Unchecked(finding.line, finding.line, text, reason))
            else:
                findings.append((finding, text))
        title = next(each.text for each, _ in example.lines if each.text.partition("|")[0].strip())
        return Checked(
            first=example.lines[0][0].number,
            last=example.lines[-1][0].number,
            title=" ".join(title.split()),
            findings=sorted(findings, key=lambda each: each[0].line),
            fragment=fragment,
            is_mended=any(len(each.pieces) > 1 for each in rows),
            lost=[each.number() for each in rows if each.keyword and each.text == GAP],
            intended=[self._placed(each, rows) for each in meant],
            alternatives=[self._placed(each, rows) for each in between],
            unconfirmed=unconfirmed,
            lines=[(each.number, each.text) for each, _ in example.lines],
        )

    def _implied(self, example: Example) -> list[Row]:
        if (keyword := example.under) is None:
            return []
        rest = ["name"] if keyword.argument else [*keyword.headings, *keyword.optional_headings]
        head = " ".join([f"[{keyword.name}]", *rest])
        return [Row(text, None, (example.lines[0][0],)) for text in (head, GAP)]

    def _findings(self, example: Example, rows: list[Row]) -> tuple[Fragment, list[Finding]]:
        fragment = self._check(rows)
        found = [*fragment.report.findings]
        # A misspelt name, or a row with too many entries, would hide whatever else is wrong.
        righted = [trimmed(self._respelt(each), self._shapes) for each in rows]
        if example.is_tree and (slip := self._misspelt_parameter(rows[0])):
            found.append(slip[0])
            righted[0] = slip[1]
        if righted != rows:
            known = {(each.rule, each.line) for each in found}
            fragment = self._check(righted)
            found += (f for f in fragment.report.findings if (f.rule, f.line) not in known)
        start = len(self._implied(example))
        return fragment, [f for f in found if f.rule not in _CHARACTERS and f.line > start]

    def _respelt(self, row: Row) -> Row:
        match = _NAME.match(row.text) if row.text.startswith("[") else None
        if match and (keyword := self._lines.meant(match[1])):
            return row._replace(text=row.text.replace(match[1], keyword.name, 1))
        return row

    def _misspelt_parameter(self, row: Row) -> tuple[Finding, Row] | None:
        """Outside its branch, any name passes for that of a model's own parameter."""
        table, match = self._profile.tables.get(RESERVED, {}), _NAME.match(row.text)
        drafted = (
            name for e in self._drafts for name in e.data.get("tables", {}).get(RESERVED, ())
        )
        names = {*drafted, *self._defined}.intersection(table)
        if not match or match[1] in table or not (meant := closest(match[1], names)):
            return None
        message = f"{match[1]} is not a reserved parameter; did you mean {meant}?"
        finding = Finding("document/misspelt-parameter", "error", self._name, 1, 1, message)
        return finding, row._replace(text=row.text.replace(match[1], meant, 1))

    def _not_illegal(self, mark: intent.Mark) -> Finding:
        row, rule = mark
        what = f"does not break {rule}" if rule else "breaks no rule of the draft"
        message = f"{'this line' if row else 'the example'} is marked as illegal, but {what}"
        return Finding("document/not-illegal", "error", self._name, row or 1, 1, message)

    def _lacking(self, fragment: Fragment, rule: str) -> list[str]:
        needs = (each for id, each in fragment.not_applied.items() if rule in ("", id))
        return sorted({name for each in needs for name in each})

    def _check(self, rows: Sequence[Row]) -> Fragment:
        text = "\n".join(intent.without_expectation(each.text) for each in rows)
        version = self._profile.version
        return check_fragment(text, self._drafts, version, name=self._name, is_ended=True)

    def _found_in(self, rows: Sequence[Row]) -> Sequence[Finding]:
        return self._check(rows).report.findings

    def _placed(self, finding: Finding, rows: list[Row]) -> Placed:
        def row(line: int) -> Row:
            return rows[max(min(line, len(rows)), 1) - 1]

        own = row(finding.line)
        moved = renumbered(finding, lambda line: row(line).number(), self._unit)
        return moved._replace(line=own.number(finding.column)), " ".join(own.text.split())

    def _characters(self, example: Example) -> Iterator[Placed]:
        """Names every odd character of a line, where the checker names only the first."""
        rule = _CHARACTERS[example.is_tree]
        severity = self._profile.severity(rule)
        for line, _ in example.lines:
            odd = () if is_ellipsis(line.text) else dict.fromkeys(_NOT_ASCII.findall(line.text))
            if names := [describe(each).replace(", in UTF-8 text", "") for each in odd]:
                said = names[0] + "".join(each.replace("the line has", ";") for each in names[1:])
                message = f"{said}; only printable ASCII is allowed"
                finding = Finding(rule, severity, self._name, line.number, 1, message)
                yield finding, " ".join(line.text.split())
