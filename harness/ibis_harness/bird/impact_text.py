"""A draft's impact for a terminal, or as Markdown for a mail or a pull request."""

import re
import textwrap
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

from ibis_harness.bird.changes import Change
from ibis_harness.bird.impact import Group, Impact
from ibis_harness.bird.shifts import KINDS
from ibis_harness.reports.markdown import as_text
from ibis_harness.terminal import wrapped
from ibis_refimpl.model.wording import all_of, plural
from ibis_spec.versions import order

Block = tuple[Literal["title", "heading", "text", "item", "detail", "code"], str]

_HEADINGS = {
    "broken": "Legal files that become illegal",
    "verdict": "Other files that change verdict",
    "values": "Files whose values change",
    "warnings": "Files whose warnings change",
    "allowed": "Illegal files that become legal",
}
_SOURCES = {
    "yours": "file of yours|files of yours",
    "corpus": "corpus case|corpus cases",
    "draft": "case of the draft|cases of the draft",
    "generated": "generated file|generated files",
}
_MOST_DETAILS = 8


def text(impact: Impact, *, verbose: bool) -> Iterator[str]:
    for kind, said in _blocks(impact, verbose):
        if kind == "heading":
            yield from ("", said, "-" * len(said))
        elif kind == "code":
            yield textwrap.indent(said, "      ")
        else:
            indent = "    " * (kind == "detail")
            yield wrapped(said, indent, indent + "    " * (kind != "text"))


def markdown(impact: Impact, *, verbose: bool) -> Iterator[str]:
    forms = {"title": "## {}", "heading": "\n### {}\n", "text": "\n{}", "item": "- {}"}
    for kind, said in _blocks(impact, verbose):
        if kind == "code":
            fence = "`" * max(3, 1 + max(map(len, re.findall("`+", said)), default=0))
            yield "\n" + textwrap.indent(f"{fence}text\n{said}\n{fence}", "  ") + "\n"
        else:
            # At the start of a block, these would begin a list or a rule.
            plain = re.sub(r"^([0-9]*)([-+=.)])", r"\1\\\2", as_text(said, 2000))
            yield forms.get(kind, "  - {}").format(plain)


def _blocks(impact: Impact, verbose: bool) -> Iterator[Block]:
    yield "title", f"{impact.after}, against {impact.before}"
    yield "text", _headline(impact)
    yield from _files(impact, KINDS[0], verbose)
    for kind in dict.fromkeys(each.kind for each in impact.changes):
        yield "heading", f"{kind.capitalize()}s"
        yield from _changes([each for each in impact.changes if each.kind == kind], verbose)
    for kind in KINDS[1:]:
        yield from _files(impact, kind, verbose)
    yield "heading", "Compared"
    counts = all_of(_counted(impact.compared)) if impact.compared else "no files"
    seed = f" (seed {impact.seed})" * ("generated" in impact.compared)
    yield "text", f"{counts}{seed}."
    if impact.is_against:
        yield "text", "Each was read as both profiles, whatever version it declares."
    else:
        yield "text", "Each keeps the version that it declares, with the draft laid over it."
    if impact.out_of_reach:
        yield "text", f"{impact.out_of_reach} cases hold nothing that the draft acts on."
    yield from (("item", f"Not compared: {each}") for each in impact.unreadable)


def _headline(impact: Impact) -> str:
    broken = impact.files("broken")
    if impact.is_against:
        legal = f"legal as {impact.before} and illegal as {impact.after}"
        return f"Files that are {legal}: {broken}. The reverse: {impact.files('allowed')}."
    if broken:
        become = "becomes" if broken == 1 else "become"
        return f"BREAKS backward compatibility: {plural(broken, 'legal file')} {become} illegal."
    return "No break: every file compared that is legal today stays legal."


def _counted(counts: dict[str, int]) -> list[str]:
    return [plural(count, *_SOURCES[source].split("|")) for source, count in counts.items()]


def _changes(changes: list[Change], verbose: bool) -> Iterator[Block]:
    for change in changes:
        details = list(change.details)
        if len(details) == 1:
            yield "item", f"{change.how} {change.name}: {details[0]}"
            continue
        yield "item", f"{change.how} {change.name}"
        if len(details) > _MOST_DETAILS and not verbose:
            details[_MOST_DETAILS - 1 :] = [f"and {len(details) - _MOST_DETAILS + 1} more"]
        yield from (("detail", each) for each in details)


def _files(impact: Impact, kind: str, verbose: bool) -> Iterator[Block]:
    if count := impact.files(kind):
        yield "heading", f"{_HEADINGS[kind]}: {count}"
    for group in (each for each in impact.groups if each.kind == kind):
        yield from _group(group, verbose, impact.is_against)


def _group(group: Group, verbose: bool, is_against: bool) -> Iterator[Block]:
    first, *others = group.shifts
    versions = sorted({each.version for each in group.shifts}, key=order)
    counts = all_of(_counted(Counter(each.subject.source for each in group.shifts)))
    of_versions = "" if is_against else f" (IBIS {', '.join(versions)})"
    yield "item", f"{group.cause}: {counts}{of_versions}"
    place = first.subject.name
    if first.finding:
        file = Path(first.finding.file).name
        place += f", line {first.finding.line}" + f" of {file}" * (file != first.subject.path.name)
    verdicts = f" ({first.before} -> {first.after})" * (group.kind == "verdict")
    unclear = " The text leaves this case open." * (first.subject.expected == "either")
    yield "detail", f"{place}{verdicts}: {first.detail.rstrip('.')}.{unclear}"
    for shift in (each for each in others if verbose or each.subject.source == "yours"):
        line = f", line {shift.finding.line}" if shift.finding else ""
        yield "detail", f"also {shift.subject.name}{line}"
    if first.finding and (group.kind == "broken" or verbose):
        at = first.finding.line
        lines = (f"{'>' if n == at else ' '}{n:4} {each}" for n, each in group.excerpt)
        yield "code", "\n".join(lines)
