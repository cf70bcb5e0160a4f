"""Checks each example of a document against a draft."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ibis_harness.bird.cases import own_rules
from ibis_harness.bird.documents.extraction import Example, Extractor
from ibis_harness.bird.documents.repair import GAP, NO_BREAK_SPACE, Row, mended, trimmed
from ibis_harness.bird.documents.text import Line, read_document
from ibis_refimpl import Finding, UnreadableFile
from ibis_refimpl.fragments import Fragment, check_fragment, default_version, renumbered
from ibis_refimpl.fragments.shapes import Shapes, is_ellipsis
from ibis_refimpl.syntax.characters import describe
from ibis_spec import Draft, Profile, standard

_CHARACTERS = ("syntax/character", "ami/bad-character")
_NOT_ASCII = re.compile(r"[^\t -~\u00a0]")


class Checked(NamedTuple):
    first: int
    last: int
    # Its first line of data.
    title: str
    # Each finding, at the document's own number, with the text that it is about.
    findings: list[tuple[Finding, str]]
    fragment: Fragment
    # Its rows were scattered over several lines; those at `lost` could not be put together.
    is_mended: bool
    lost: list[int]


class Outcome(NamedTuple):
    document: str
    unit: str
    version: str
    drafts: tuple[str, ...]
    examples: list[Checked]
    passed_over: list[Line]
    # Where an example has one. They are the word processor's layout, and are read as blanks.
    no_break_spaces: list[int]
    # Each rule of the draft that no example was checked by in full, and what it lacked.
    not_applied: dict[str, tuple[str, ...]]

    @property
    def findings(self) -> list[Finding]:
        return [finding for each in self.examples for finding, _ in each.findings]

    def exit_code(self, strict: bool) -> int:
        failing = ("error", "warning") if strict else ("error",)
        if any(each.severity in failing for each in self.findings):
            return 1
        # With no example found, nothing has been shown.
        verdicts = {each.fragment.report.verdict for each in self.examples}
        return 3 if not verdicts or "unsupported" in verdicts else 0

    def to_json(self) -> dict[str, Any]:
        examples = [
            {
                "first": each.first,
                "last": each.last,
                "mended": each.is_mended,
                "lost": each.lost,
                "findings": [
                    {"rule": f.rule, "severity": f.severity, "at": f.line, "message": f.message}
                    | {"text": text}
                    for f, text in each.findings
                ],
                "not_applied": each.fragment.to_json()["not_applied"],
            }
            for each in self.examples
        ]
        return {
            **self._asdict(),
            "examples": examples,
            "passed_over": [each.number for each in self.passed_over],
            "not_applied": [{"rule": id, "needs": each} for id, each in self.not_applied.items()],
        }


def check_examples(drafts: Sequence[Draft], path: Path, version: str | None) -> Outcome:
    """The first draft is the document's, and the others are laid over the standard with it."""
    profile = standard().profile(version or default_version(drafts), drafts)
    text = read_document(path)
    extractor = Extractor(profile)
    extractor.extract(text.lines)
    checker = _Checker(profile, drafts, str(path), text.unit)
    examples = []
    for example in extractor.examples:
        try:
            examples.append(checker.check(example))
        except UnreadableFile:
            extractor.passed_over.append(example.lines[0][0])
    names = tuple(each.name for each in drafts)
    unused = dict(_not_applied(drafts, profile, examples))
    passed_over = sorted(extractor.passed_over)
    lines = (line for each in extractor.examples for line, _ in each.lines)
    spaced = list(dict.fromkeys(each.number for each in lines if NO_BREAK_SPACE in each.text))
    head = (str(path), text.unit, profile.version, names)
    return Outcome(*head, examples, passed_over, spaced, unused)


def _not_applied(
    drafts: Sequence[Draft], profile: Profile, examples: list[Checked]
) -> Iterator[tuple[str, tuple[str, ...]]]:
    broken = {finding.rule for each in examples for finding, _ in each.findings}
    for id, rule in own_rules(drafts[0], drafts).items():
        shown = [e.fragment for e in examples if not e.fragment.keywords.isdisjoint(rule.keywords)]
        names = [profile.keywords[each].name for each in rule.keywords if each in profile.keywords]
        if id in broken:
            continue
        if shown and all(id in each.not_applied for each in shown):
            yield id, min((each.not_applied[id] for each in shown), key=len)
        elif names and not shown:
            yield id, (f"an example of [{names[0]}]",)


class _Checker:
    def __init__(self, profile: Profile, drafts: Sequence[Draft], name: str, unit: str) -> None:
        self._profile, self._drafts, self._name, self._unit = profile, drafts, name, unit
        self._shapes = Shapes(profile)

    def check(self, example: Example) -> Checked:
        rows = mended(example, self._shapes)
        fragment = self._check(rows)
        found = list(fragment.report.findings)
        # A row with too many entries is not read, and would hide whatever else is wrong with it.
        if (shorter := [trimmed(each, self._shapes) for each in rows]) != rows:
            known = {(each.rule, each.line) for each in found}
            fragment = self._check(shorter)
            found += (f for f in fragment.report.findings if (f.rule, f.line) not in known)
        findings = [self._placed(each, rows) for each in found if each.rule not in _CHARACTERS]
        findings += self._characters(example)
        findings.sort(key=lambda each: each[0].line)
        title = next(each.text for each, _ in example.lines if each.text.partition("|")[0].strip())
        first, last = (example.lines[index][0].number for index in (0, -1))
        is_mended = any(len(each.pieces) > 1 for each in rows)
        lost = [each.number() for each in rows if each.keyword and each.text == GAP]
        return Checked(first, last, " ".join(title.split()), findings, fragment, is_mended, lost)

    def _check(self, rows: list[Row]) -> Fragment:
        text = "\n".join(each.text for each in rows)
        version = self._profile.version
        return check_fragment(text, self._drafts, version, name=self._name, is_ended=True)

    def _placed(self, finding: Finding, rows: list[Row]) -> tuple[Finding, str]:
        def row(line: int) -> Row:
            return rows[max(min(line, len(rows)), 1) - 1]

        own = row(finding.line)
        moved = renumbered(finding, lambda line: row(line).number(), self._unit)
        return moved._replace(line=own.number(finding.column)), " ".join(own.text.split())

    def _characters(self, example: Example) -> Iterator[tuple[Finding, str]]:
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
