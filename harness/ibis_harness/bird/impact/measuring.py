"""What a draft changes in the standard, and which files that touches."""

import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ibis_corpus import Case
from ibis_harness.bird.cases import (
    cases_of,
    corpus,
    faults_of,
    is_marked,
    is_whole,
    latest_version,
    unmarked,
)
from ibis_harness.bird.impact.changes import Change, changes
from ibis_harness.bird.impact.effects import EVERYTHING, Effect
from ibis_harness.bird.impact.reach import Reach
from ibis_harness.bird.impact.shifts import (
    KINDS,
    Result,
    Shift,
    Side,
    Subject,
    compare_all,
    reach_of,
)
from ibis_harness.check.files import files_in
from ibis_harness.rendering import progress
from ibis_refimpl.fragments import default_version
from ibis_refimpl.syntax.decoding import decode
from ibis_spec import Draft, Profile, standard
from ibis_spec.versions import is_version, order

GENERATED = 20
_LINES_AROUND = 4


class Request(NamedTuple):
    # The draft, and then those that are laid over the standard with it.
    drafts: Sequence[Draft]
    against: str | None = None
    paths: Sequence[Path] = ()
    # About how many files to generate. By default, none for a draft that only adds or allows.
    generated: int | None = None
    seed: int = 0
    jobs: int | None = None
    only_paths: bool = False
    # Every case is checked, even where the draft is not expected to touch it.
    every_case: bool = False
    # Every file is read as this version.
    version: str | None = None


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
    # The version that every file was read as, if it did not keep its own.
    forced: str | None
    # A later version from which the draft says more, which files of earlier ones do not show.
    later: str | None
    changes: list[Change]
    groups: list[Group]
    # For each source, how many files were compared.
    compared: dict[str, int]
    # How many of those were not checked, as they hold nothing that the draft acts on.
    out_of_reach: int
    # How many of the user's files had each verdict on the first side.
    yours: dict[str, int]
    unreadable: list[str]
    # Of an earlier revision: each case that no longer gets what it expects, and how.
    failing_cases: dict[str, list[str]]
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
    before, after = sides = _sides(request)
    reach = None if request.every_case else reach_of(before, after)
    subjects = _yours(request, before, after)
    compared = Counter(each.source for each in subjects)
    with tempfile.TemporaryDirectory() as scratch:
        if not request.only_paths:
            cases = _of_corpus(request, before, after)
            others = [*_of_drafts(before, after), *_generated(request, sides, reach, Path(scratch))]
            compared += {"corpus": len(cases)} | Counter(each.source for each in others)
            subjects += [*_reached(cases, before, reach), *others]
        results = _results(subjects, before, after, request.jobs)
        groups = _grouped([each.shift for each in results if each.shift], draft)
    yours = [
        each for subject, each in zip(subjects, results, strict=True) if subject.source == "yours"
    ]
    profiles = profiles_of(request)
    names = {each.name for side in sides for each in map(catalog.draft, side.drafts)}
    has_namesakes = len(names) < len({*before.drafts, *after.drafts})
    return Impact(
        before=_name(draft, before, has_namesakes),
        after=_name(draft, after, has_namesakes),
        is_against=request.against is not None,
        forced=after.version,
        later=None if after.version or draft.built_in else next(iter(draft.versions[:0:-1]), None),
        changes=changes(*profiles),
        groups=groups,
        compared=dict(compared),
        out_of_reach=compared.total() - len(subjects),
        yours=dict(Counter(each.before for each in yours if each.before)),
        unreadable=[each.failure for each in yours if each.failure],
        failing_cases={} if request.only_paths else _failing_cases(before, after),
        seed=request.seed,
    )


def profiles_of(request: Request) -> tuple[Profile, Profile]:
    """The two profiles, in a version where all that the drafts say holds."""
    catalog, sides = standard(), _sides(request)
    latest = latest_version([request.drafts[0], *map(catalog.draft, sides[0].drafts)])
    before, after = (catalog.profile(each.version or latest, each.drafts) for each in sides)
    return before, after


def _results(
    subjects: Sequence[Subject], before: Side, after: Side, jobs: int | None
) -> list[Result]:
    results, broken = [], 0
    with progress.showing(len(subjects), "Comparing", "broken") as show:
        for result in compare_all(subjects, before, after, jobs):
            results.append(result)
            broken += result.shift is not None and result.shift.kind == "broken"
            show(len(results), broken)
    return results


def _label(draft: Draft) -> str:
    return draft.name if draft.built_in else str(draft.folder)


def name_of(draft: Draft, with_place: bool) -> str:
    """Two revisions of a draft have one name, so their folders tell them apart."""
    folder, here = draft.folder, Path.cwd()
    place = (
        "built in"
        if draft.built_in
        else folder.relative_to(here)
        if here in folder.parents
        else folder
    )
    return f"{draft.name} ({place})" if with_place else draft.name


def _name(draft: Draft, side: Side, with_places: bool) -> str:
    names = (name_of(standard().draft(each), with_places) for each in side.drafts)
    return " + ".join([f"IBIS {side.version or draft.applies_over}", *names])


def _sides(request: Request) -> tuple[Side, Side]:
    catalog, against = standard(), request.against
    ours, own = tuple(map(_label, request.drafts)), request.drafts[0].applies_over
    forced = catalog.checked_version(request.version) if request.version else None
    if against is None:
        return Side(forced, ()), Side(forced, ours)
    if is_version(against) and against not in catalog.drafts:
        return Side(catalog.checked_version(against), ()), Side(forced or own, ours)
    other = catalog.draft(against)
    theirs = (*(each for each in ours[1:] if each != _label(other)), _label(other))
    if forced or other.applies_over == own:
        return Side(forced, theirs), Side(forced, ours)
    return Side(other.applies_over, theirs), Side(own, ours)


def _yours(request: Request, before: Side, after: Side) -> list[Subject]:
    paths = files_in(request.paths, before.drafts) if before.drafts else []
    paths = [*paths, *files_in(request.paths, after.drafts)]
    return [Subject("yours", str(each), each) for each in dict.fromkeys(paths)]


def _of_corpus(request: Request, before: Side, after: Side) -> list[Case]:
    own = request.drafts[0].applies_over
    profiles = (standard().profile(each.version or own, each.drafts) for each in (before, after))
    names = {each.name for profile in profiles for each in profile.drafts}
    versions = {before.version, after.version, own}
    cases = (each for each in corpus() if names.issuperset(each.drafts))
    return [each for each in cases if after.version is None or each.version in versions]


def _reached(cases: Sequence[Case], before: Side, reach: Reach | None) -> Iterator[Subject]:
    everything: Iterable[tuple[Case, list[Effect]]] = ((each, [EVERYTHING]) for each in cases)
    last_read = order(standard().data["tables"]["versions"]["last_read"])
    for case, effects in reach.of_cases(cases) if reach else everything:
        expected: str = case.verdict
        if case.drafts or before.drafts or before.version not in (None, case.version):
            expected = ""
        elif expected == "legal" and not case.rules and order(case.version) <= last_read:
            expected = "clean"
        yield Subject(
            "corpus", case.id, case.path, expected, any(e.changes_values for e in effects)
        )


def _of_drafts(before: Side, after: Side) -> Iterator[Subject]:
    drafts = standard().expand(before.drafts) + standard().expand(after.drafts)
    own = list(dict.fromkeys(each for each in drafts if not each.built_in))
    for draft in own:
        name = name_of(draft, sum(each.name == draft.name for each in own) > 1)
        for case in cases_of(draft):
            text = unmarked(case) if is_marked(case) else None
            version = None if text is None or is_whole(text) else default_version(drafts)
            yield Subject("draft", f"{name}: {case.id}", case.path, "", True, text, version)


def _failing_cases(before: Side, after: Side) -> dict[str, list[str]]:
    """The cases of the draft that is compared with, which pass under it and not under ours."""
    theirs, ours = (list(map(standard().draft, each.drafts)) for each in (before, after))
    cases = cases_of(theirs[-1]) if theirs and not theirs[-1].built_in else []
    faults = {each.id: faults_of(each, ours) for each in cases if not faults_of(each, theirs)}
    return {id: each for id, each in faults.items() if each}


def _generated(
    request: Request, sides: Sequence[Side], reach: Reach | None, folder: Path
) -> Iterator[Subject]:
    own = request.drafts[0].applies_over
    effects = reach.within(own) if reach and not sides[0].drafts else [EVERYTHING]
    may_break = any(each.is_wide and not each.is_new for each in effects)
    count = GENERATED * may_break if request.generated is None else request.generated
    if not count:
        return
    from ibis_harness.bird.generated import around_changes

    before, after = (standard().profile(each.version or own, each.drafts) for each in sides)
    changes_values = any(each.changes_values for each in effects)
    for index, example in enumerate(around_changes(before, after, count, request.seed), 1):
        path = example.write(folder / str(index))
        yield Subject("generated", f"generated file {index}", path, "", changes_values)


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
