"""What a draft changes in the standard, and which files that touches."""

import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ibis_harness.bird.cases import cases_of, corpus
from ibis_harness.bird.changes import Change, changes
from ibis_harness.bird.shifts import KINDS, Shift, Side, Subject, compare_all, within_reach
from ibis_harness.check.files import files_in
from ibis_refimpl.syntax.decoding import decode
from ibis_spec import Draft, Profile, standard
from ibis_spec.versions import is_version, order

_LINES_AROUND = 4


class Request(NamedTuple):
    # The draft, and then those that are laid over the standard with it.
    drafts: Sequence[Draft]
    against: str | None
    paths: Sequence[Path]
    # About how many files to generate.
    generated: int
    seed: int
    jobs: int | None


class Group(NamedTuple):
    """Files that fare differently for one cause. The first is the smallest good example."""

    kind: str
    cause: str
    shifts: list[Shift]
    # Lines of the example, each with its number.
    excerpt: list[tuple[int, str]]


class Impact(NamedTuple):
    before: str
    after: str
    # The comparison is with what the user named, and not with the standard as it is.
    is_against: bool
    changes: list[Change]
    groups: list[Group]
    # For each source, how many files were compared.
    compared: dict[str, int]
    # How many of those were not read, as the draft provably cannot touch them.
    out_of_reach: int
    unreadable: list[str]
    seed: int

    def files(self, kind: str) -> int:
        return sum(len(each.shifts) for each in self.groups if each.kind == kind)

    def to_json(self) -> dict[str, Any]:
        groups = [
            {
                "kind": group.kind,
                "cause": group.cause,
                "excerpt": [{"line": line, "text": text} for line, text in group.excerpt],
                "files": list(map(_shift_json, group.shifts)),
            }
            for group in self.groups
        ]
        listed = [each._asdict() for each in self.changes]
        counts = {kind: self.files(kind) for kind in KINDS}
        return {**self._asdict(), "changes": listed, "counts": counts, "groups": groups}


def _shift_json(shift: Shift) -> dict[str, Any]:
    keys = ("version", "before", "after", "detail")
    head = {"source": shift.subject.source, "name": shift.subject.name}
    line = shift.finding.line if shift.finding else None
    return {**head, **{key: getattr(shift, key) for key in keys}, "line": line}


def measure(request: Request) -> Impact:
    catalog, draft = standard(), request.drafts[0]
    before, after = _sides(request)
    profiles = [catalog.profile(e.version or draft.applies_over, e.drafts) for e in (before, after)]
    with tempfile.TemporaryDirectory() as scratch:
        subjects = [
            *_yours(request, before, after),
            *_cases(profiles, request.against is not None),
            *_generated(request, profiles, Path(scratch)),
        ]
        reached = within_reach(subjects, before, after)
        results = list(compare_all(reached, before, after, request.jobs))
        groups = _grouped([each for each in results if isinstance(each, Shift)], draft)
    pairs = zip(reached, results, strict=True)
    return Impact(
        before=_name(profiles[0], before),
        after=_name(profiles[1], after),
        is_against=request.against is not None,
        changes=changes(*profiles),
        groups=groups,
        compared=dict(Counter(each.source for each in subjects)),
        out_of_reach=len(subjects) - len(reached),
        unreadable=[why for each, why in pairs if isinstance(why, str) and each.source == "yours"],
        seed=request.seed,
    )


def _label(draft: Draft) -> str:
    return draft.name if draft.built_in else str(draft.folder)


def _name(profile: Profile, side: Side) -> str:
    names = (standard().draft(each).name for each in side.drafts)
    return " + ".join([f"IBIS {profile.version}", *names])


def _sides(request: Request) -> tuple[Side, Side]:
    catalog, against = standard(), request.against
    ours, version = tuple(map(_label, request.drafts)), request.drafts[0].applies_over
    if against is None:
        return Side(None, ()), Side(None, ours)
    if is_version(against) and against not in catalog.drafts:
        return Side(catalog.checked_version(against), ()), Side(version, ours)
    other = catalog.draft(against)
    return Side(other.applies_over, (*ours[1:], _label(other))), Side(version, ours)


def _yours(request: Request, before: Side, after: Side) -> list[Subject]:
    paths = files_in(request.paths, before.drafts) if before.drafts else []
    paths = [*paths, *files_in(request.paths, after.drafts)]
    return [Subject("yours", str(each), each) for each in dict.fromkeys(paths)]


def _cases(profiles: Sequence[Profile], is_against: bool) -> Iterator[Subject]:
    drafts = dict.fromkeys(each for profile in profiles for each in profile.drafts)
    names = {each.name for each in drafts}
    versions = {each.version for each in profiles}
    for case in corpus():
        if names.issuperset(case.drafts) and (case.version in versions or not is_against):
            expected = "" if case.drafts else case.verdict
            yield Subject("corpus", case.id, case.path, expected, case.folder)
    for draft in (each for each in drafts if not each.built_in):
        for case in cases_of(draft):
            yield Subject("draft", f"{draft.name}: {case.id}", case.path)


def _generated(request: Request, profiles: Sequence[Profile], folder: Path) -> Iterator[Subject]:
    if not request.generated:
        return
    from ibis_harness.bird.generated import around_changes

    examples = around_changes(profiles[0], profiles[1], request.generated, request.seed)
    for index, example in enumerate(examples, 1):
        yield Subject("generated", f"generated file {index}", example.write(folder / str(index)))


def _grouped(shifts: Sequence[Shift], draft: Draft) -> list[Group]:
    def rank(shift: Shift) -> tuple[bool, bool, int]:
        is_later = order(shift.version) > order(draft.applies_over)
        return shift.subject.expected == "either", is_later, shift.subject.path.stat().st_size

    alike: dict[tuple[str, str], list[Shift]] = {}
    for shift in sorted(shifts, key=rank):
        alike.setdefault((shift.kind, shift.cause), []).append(shift)
    groups = [Group(*key, each, _excerpt(each[0])) for key, each in alike.items()]
    return sorted(groups, key=lambda each: (KINDS.index(each.kind), -len(each.shifts), each.cause))


def _excerpt(shift: Shift) -> list[tuple[int, str]]:
    """The line of the finding, under its keyword and among a few of its neighbours."""
    if shift.finding is None:
        return []
    text = decode(Path(shift.finding.file).read_bytes()).text
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    at = min(shift.finding.line, len(lines)) - 1
    head = next((index for index in range(at, -1, -1) if lines[index].startswith("[")), 0)
    below = range(at + 1, min(at + _LINES_AROUND + 1, len(lines)))
    end = next((index for index in below if lines[index].startswith("[")), below.stop)
    shown = sorted({head, *range(max(head, at - _LINES_AROUND), max(end, at + 1))})
    return [
        (index + 1, lines[index][:110]) for index in shown if lines[index].strip() or index == at
    ]
