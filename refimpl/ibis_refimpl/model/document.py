"""One file as the checker has read it."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ibis_refimpl.model import limits
from ibis_refimpl.model.findings import Finding, Report, Verdict
from ibis_refimpl.model.nodes import Located, Node
from ibis_refimpl.model.numerals import is_na
from ibis_refimpl.model.wording import short
from ibis_spec import Keyword, Profile

if TYPE_CHECKING:
    from ibis_refimpl.engine.reading import Reading


class Document:
    def __init__(
        self, reading: "Reading", path: Path, kind: str, version: str, profile: Profile
    ) -> None:
        self.reading = reading
        self.path = path
        # The extension that says what the file is, in lower case.
        self.kind = kind
        self.version = version
        self.profile = profile
        self.numerals = reading.numerals(profile)
        self.root = Node(Keyword(kind, kind), self, None, 1, 1)
        # What a file reader made of a file that is not made of keywords.
        self.content: Any = None
        # No fault hides a use of a name, so a name that is not used here is not used at all.
        self.complete = True
        # The words of text that could not be read. Any of them may be a definition.
        self.shadow: set[str] = set()
        # Keywords, as `[Id]`, that stand somewhere where they may not.
        self.misplaced: set[str] = set()
        # Its findings count in the report.
        self.is_included = False
        self.by_id: dict[str, list[Node]] = {kind: [self.root]}
        self._findings: dict[Finding, None] = {}
        self._counts: Counter[str] = Counter()

    def __repr__(self) -> str:
        return f"<Document {self.path}>"

    def nodes(self, id: str) -> list[Node]:
        """Every keyword of this id, at any depth, in file order."""
        return self.by_id.get(id, [])

    def fault(self, rule: str, place: Located, message: str) -> None:
        """Record a finding, if the rule is in force."""
        if not self.profile.holds(rule):
            return
        if self.is_flooded(rule):
            self._counts[rule] += 1
            return
        severity = self.profile.severity(rule)
        finding = Finding(rule, severity, str(self.path), place.line, place.column, message)
        if finding not in self._findings:
            self._findings[finding] = None
            self._counts[rule] += 1

    def is_flooded(self, rule: str) -> bool:
        """Whether further findings of a rule are only counted, so a costly message is wasted."""
        return self._counts[rule] >= limits.FINDINGS_PER_RULE

    def hide(self, words: Iterable[str]) -> None:
        """Note text that could not be read, so that no rule misses what it may define or use."""
        self.complete = False
        self.shadow.update(words)

    def number(self, word: str, place: Located, rule: str) -> float | None:
        """For a body reader: a number's value, or None after a finding of `rule`."""
        for doubt, message in self.numerals.doubts(word):
            self.fault(doubt, place, message)
        value = self.numerals.parse(word)
        if value is None:
            why = ": NA may not stand here" if is_na(word) else self.numerals.why_not_a_number(word)
            self.word_fault(rule, place, word, f"{short(word)} is not a number{why}")
        return value

    def word_fault(self, rule: str, place: Located, word: str, message: str) -> None:
        """A finding on a word, unless a character in it is already an error."""
        if word.isascii() or self.profile.severity("syntax/character") != "error":
            self.fault(rule, place, message)

    def findings(self) -> list[Finding]:
        """The findings in this file alone, in its order."""
        found = sorted(self._findings, key=lambda each: (each.line, each.column))
        lasts = {each.rule: index for index, each in enumerate(found)}
        for rule, index in lasts.items():
            if (more := self._counts[rule] - limits.FINDINGS_PER_RULE) > 0:
                message = f"{found[index].message} (and {more} more of this rule, not shown)"
                found[index] = found[index]._replace(message=message)
        return found

    def report(self, ignore: Iterable[str] = ()) -> Report:
        """The verdict, from the findings in this file and in those that it refers to."""
        ignored = set(ignore)
        findings: list[Finding] = []
        verdict: Verdict = "legal"
        for document in self.reading.included:
            for finding in (each for each in document.findings() if each.rule not in ignored):
                findings.append(finding)
                stated = document.profile.stated.get(finding.rule)
                if finding.severity == "error":
                    verdict = "illegal"
                elif stated and stated.unsupported and verdict == "legal":
                    verdict = "unsupported"
        drafts = tuple(each.name for each in self.reading.drafts)
        return Report(str(self.path), self.version, drafts, verdict, tuple(findings))

    def dump(self) -> dict[str, Any]:
        """The values as JSON data; docs/spec-data.md describes the form."""
        from ibis_refimpl.engine.dump import dump
        from ibis_refimpl.engine.registry import blaming

        with blaming(self.profile.drafts):
            return dump(self)
