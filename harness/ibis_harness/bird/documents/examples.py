"""Checks the examples and the definitions of a document against a draft."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ibis_harness.bird.cases import dependencies, latest_version, own_rules
from ibis_harness.bird.documents.agreement import Difference, differences
from ibis_harness.bird.documents.definitions import definitions
from ibis_harness.bird.documents.extraction import NO_KEYWORD, Extractor
from ibis_harness.bird.documents.judging import Checked, Judge, Placed
from ibis_harness.bird.documents.lines import Line, Unchecked
from ibis_harness.bird.documents.repair import NO_BREAK_SPACE
from ibis_harness.bird.documents.text import read_document
from ibis_refimpl import Finding, UnreadableFile
from ibis_spec import Draft, Profile, standard


class Outcome(NamedTuple):
    document: str
    unit: str
    version: str
    drafts: tuple[str, ...]
    examples: list[Checked]
    passed_over: list[Line]
    unchecked: list[Unchecked]
    # The keywords and AMI parameters that it defines, and where it disagrees with the draft.
    defined: list[str]
    differences: list[Difference]
    # Where an example has one. They are the word processor's layout, and are read as blanks.
    no_break_spaces: list[int]
    # Each rule of the draft that no example was checked by in full, and what it lacked.
    not_applied: dict[str, tuple[str, ...]]

    @property
    def findings(self) -> list[Finding]:
        return [finding for each in self.examples for finding, _ in each.findings]

    @property
    def severities(self) -> list[str]:
        differing = (each.severity for each in self.differences if each.severity != "note")
        return [*(each.severity for each in self.findings), *differing]

    def exit_code(self, strict: bool) -> int:
        if "error" in self.severities or (strict and "warning" in self.severities):
            return 1
        # With no example found, nothing has been shown.
        verdicts = {each.fragment.report.verdict for each in self.examples}
        is_left = any(e.lost for e in self.examples) or not all(e.is_meant for e in self.unchecked)
        return 3 if is_left or not verdicts or "unsupported" in verdicts else 0

    def to_json(self) -> dict[str, Any]:
        examples = [
            {
                "first": each.first,
                "last": each.last,
                "mended": each.is_mended,
                "lost": each.lost,
                "findings": _json(each.findings),
                "intended": _json(each.intended),
                "alternatives": _json(each.alternatives),
                "not_applied": each.fragment.to_json()["not_applied"],
            }
            for each in self.examples
        ]
        return {
            **self._asdict(),
            "examples": examples,
            "passed_over": [each.number for each in self.passed_over],
            "unchecked": [each._asdict() for each in self.unchecked],
            "differences": [each._asdict() for each in self.differences],
            "not_applied": [{"rule": id, "needs": each} for id, each in self.not_applied.items()],
        }


def _json(findings: list[Placed]) -> list[dict[str, Any]]:
    return [
        {"rule": f.rule, "severity": f.severity, "at": f.line, "message": f.message, "text": text}
        for f, text in findings
    ]


def check_examples(drafts: Sequence[Draft], path: Path, version: str | None) -> Outcome:
    """The first draft is the document's, and the others are laid over the standard with it."""
    profile = standard().profile(version or latest_version(drafts), drafts)
    text = read_document(path)
    defined = definitions(text.lines)
    extractor = Extractor(profile)
    extractor.extract(text.lines)
    parameters = {name for each in defined if each.kind == "parameter" for name in each.names}
    judge = Judge(profile, drafts, str(path), text.unit, parameters)
    examples, unchecked = [], extractor.unchecked
    for example in extractor.examples:
        try:
            examples.append(judge.check(example))
            unchecked += examples[-1].unconfirmed
        except UnreadableFile:
            first, last = example.lines[0][0], example.lines[-1][0]
            unchecked.append(Unchecked(first.number, last.number, first.text.strip(), NO_KEYWORD))
    lines = (line for each in extractor.examples for line, _ in each.lines)
    names = (f"[{name}]" if e.kind == "keyword" else name for e in defined for name in e.names)
    return Outcome(
        document=str(path),
        unit=text.unit,
        version=profile.version,
        drafts=tuple(each.name for each in drafts),
        examples=examples,
        passed_over=sorted({each.number: each for each in extractor.passed_over}.values()),
        unchecked=sorted(unchecked),
        defined=list(dict.fromkeys(names)),
        differences=sorted(differences(defined, drafts[0], profile), key=lambda each: each.at),
        no_break_spaces=list(dict.fromkeys(e.number for e in lines if NO_BREAK_SPACE in e.text)),
        not_applied=dict(_not_applied(drafts, profile, examples)),
    )


def _not_applied(
    drafts: Sequence[Draft], profile: Profile, examples: list[Checked]
) -> Iterator[tuple[str, tuple[str, ...]]]:
    broken = {f.rule for each in examples for f, _ in (*each.findings, *each.intended)}
    for id, rule in own_rules(drafts[0], drafts).items():
        shown = [e.fragment for e in examples if not e.fragment.keywords.isdisjoint(rule.keywords)]
        names = [profile.keywords[each].name for each in rule.keywords if each in profile.keywords]
        if id in broken:
            continue
        if shown and all(id in each.not_applied for each in shown):
            yield id, min((each.not_applied[id] for each in shown), key=len)
        elif names and not shown:
            yield id, (f"an example of [{names[0]}]",)
    trees = [each.fragment for each in examples if ".ami" in each.fragment.keywords]
    for id in dependencies(drafts[0]):
        if id not in broken and all(id in each.not_applied for each in trees):
            yield id, ("a whole .ami file",)
