"""A draft's impact in words."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from ibis_harness.bird.blocks import Block
from ibis_harness.bird.impact.changes import Change
from ibis_harness.bird.impact.measuring import Group, Impact
from ibis_harness.bird.impact.shifts import KINDS
from ibis_refimpl.model.wording import all_of, plural
from ibis_spec.versions import order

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


def page(impact: Impact, *, verbose: bool) -> Iterator[Block]:
    yield Block("title", f"{impact.after}, against {impact.before}")
    yield from verdict(impact)
    yield from files(impact, KINDS[0], verbose)
    yield from failing_cases(impact)
    for kind in dict.fromkeys(each.kind for each in impact.changes):
        yield Block("subheading", f"{kind.capitalize()}s")
        yield from changed([each for each in impact.changes if each.kind == kind], verbose)
    for kind in KINDS[1:]:
        yield from files(impact, kind, verbose)
    yield from compared(impact)


def verdict(impact: Impact) -> Iterator[Block]:
    yield Block("text", headline(impact), mood="bad" if impact.files("broken") else "good")
    if total := impact.compared.get("yours"):
        shifts = (e for group in impact.groups if group.kind == "broken" for e in group.shifts)
        broken = sum(each.subject.source == "yours" for each in shifts)
        counts = {
            "illegal already": impact.yours.get("illegal", 0),
            "beyond what we can check": impact.yours.get("unsupported", 0),
            "not readable": len(impact.unreadable),
        }
        legal = f"{impact.yours.get('legal', 0)} legal before, of which {broken} broken"
        others = (f"{n} {what}" for what, n in counts.items() if n or what.startswith("illegal"))
        yield Block("text", f"Of your {plural(total, 'file')}: {'; '.join([legal, *others])}.")


def headline(impact: Impact) -> str:
    broken = impact.files("broken")
    if impact.is_against:
        legal = f"legal as {impact.before} and illegal as {impact.after}"
        return f"Files that are {legal}: {broken}. The reverse: {impact.files('allowed')}."
    if broken:
        become = "becomes" if broken == 1 else "become"
        return f"BREAKS backward compatibility: {plural(broken, 'legal file')} {become} illegal."
    if shows_nothing(impact):
        return "Nothing is shown: no file compared is legal today."
    return "No break: every file compared that is legal today stays legal."


def shows_nothing(impact: Impact) -> bool:
    return set(impact.compared) == {"yours"} and not impact.yours.get("legal")


def failing_cases(impact: Impact) -> Iterator[Block]:
    if failing := impact.failing_cases:
        yield Block("subheading", f"Cases of the earlier draft that now fail: {len(failing)}")
    for id, faults in failing.items():
        yield Block("item", id)
        yield from (Block("detail", each) for each in faults)


def compared(impact: Impact) -> Iterator[Block]:
    yield Block("subheading", "Compared")
    counts = all_of(_counted(impact.compared)) if impact.compared else "no files"
    seed = f" (seed {impact.seed})" * ("generated" in impact.compared)
    yield Block("text", f"{counts}{seed}.")
    if impact.forced:
        yield Block("text", "Each was read as both profiles, whatever version it declares.")
    else:
        yield Block("text", "Each keeps the version that it declares, with the draft laid over it.")
    yield from (Block("text", each) for each in not_yet(impact))
    if count := impact.out_of_reach:
        said = f"{count} cases hold nothing that the draft acts on, or break a rule that it leaves"
        yield Block("text", f"{said} alone. --all-cases checks those too.")
    yield from (Block("item", f"Not compared: {each}") for each in impact.unreadable)


def not_yet(impact: Impact) -> Iterator[str]:
    if later := impact.later:
        said = f"What holds only from IBIS {later} was not tried on files of earlier versions"
        yield f"{said}. --as-version {later} shows what they would need."


def _counted(counts: dict[str, int]) -> list[str]:
    return [plural(count, *_SOURCES[source].split("|")) for source, count in counts.items()]


def changed(changes: list[Change], verbose: bool) -> Iterator[Block]:
    for change in changes:
        details = list(change.details)
        if len(details) == 1:
            yield Block("item", f"{change.how} {change.name}: {details[0]}")
            continue
        yield Block("item", f"{change.how} {change.name}")
        if len(details) > _MOST_DETAILS and not verbose:
            details[_MOST_DETAILS - 1 :] = [f"and {len(details) - _MOST_DETAILS + 1} more"]
        yield from (Block("detail", each) for each in details)


def files(impact: Impact, kind: str, verbose: bool) -> Iterator[Block]:
    if count := impact.files(kind):
        yield Block("subheading", f"{_HEADINGS[kind]}: {count}")
    for group in (each for each in impact.groups if each.kind == kind):
        yield from _group(group, verbose, bool(impact.forced))


def _group(group: Group, verbose: bool, is_forced: bool) -> Iterator[Block]:
    first, *others = group.shifts
    versions = sorted({each.version for each in group.shifts}, key=order)
    counts = all_of(_counted(Counter(each.subject.source for each in group.shifts)))
    of_versions = "" if is_forced else f" (IBIS {', '.join(versions)})"
    yield Block("item", f"{group.cause}: {counts}{of_versions}")
    place = first.subject.name
    if first.finding:
        file = Path(first.finding.file).name
        place += f", line {first.finding.line}" + f" of {file}" * (file != first.subject.path.name)
    verdicts = f" ({first.before} -> {first.after})" * (group.kind == "verdict")
    unclear = " The text leaves this case open." * (first.subject.expected == "either")
    yield Block("detail", f"{place}{verdicts}: {first.detail.rstrip('.')}.{unclear}")
    for shift in (each for each in others if verbose or each.subject.source == "yours"):
        line = f", line {shift.finding.line}" if shift.finding else ""
        yield Block("detail", f"also {shift.subject.name}{line}")
    if first.finding and (group.kind == "broken" or verbose):
        at = first.finding.line
        lines = (f"{'>' if n == at else ' '}{n:4} {each}" for n, each in group.excerpt)
        yield Block("code", "\n".join(lines))
