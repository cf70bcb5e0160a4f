"""Everything that can be said of a draft from its folder alone."""

import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import ibis_refimpl
from ibis_corpus import Case
from ibis_harness.bird.cases import (
    cases_of,
    corpus,
    dependencies,
    faults_of,
    is_bundle,
    own_rules,
    read_case,
)
from ibis_harness.bird.clashes import clashes
from ibis_harness.bird.generated import Reserved, Target, reserved, sample, targets
from ibis_harness.bird.trial.corpus import whole
from ibis_harness.held import scratch_copy
from ibis_refimpl import UnreadableFile
from ibis_spec import Draft, Profile, standard
from ibis_spec.draft import MANIFEST
from ibis_spec.flaws import flaws
from ibis_spec.manifest import KeyPath, ManifestError, located
from ibis_spec.vetting import did_you_mean


class Remark(NamedTuple):
    severity: str
    file: str
    line: int
    message: str


class Witness(NamedTuple):
    """Whether some legal file has a keyword, sub-parameter or choice of the draft."""

    target: str
    generated: int
    legal: int
    # A legal case that has it, if no generated file does.
    case: str | None
    # The commonest error in the generated files.
    obstacle: str | None

    @property
    def is_shown(self) -> bool:
        return bool(self.legal or self.case)


@dataclass
class Review:
    name: str
    draft: Draft | None = None
    remarks: list[Remark] = field(default_factory=list)
    # Each case, with the ways in which the checker differs from it.
    cases: dict[str, list[str]] = field(default_factory=dict)
    rules: int = 0
    # The rules that no case expects a finding of, with their statements.
    untested: dict[str, str] = field(default_factory=dict)
    witnesses: list[Witness] = field(default_factory=list)

    def is_sound(self, *, strict: bool = False) -> bool:
        has_error = any(each.severity == "error" for each in self.remarks)
        is_shown = all(each.is_shown for each in self.witnesses)
        has_doubt = strict and bool(self.untested or self.remarks)
        return is_shown and not (has_error or has_doubt or any(self.cases.values()))

    def to_json(self) -> dict[str, Any]:
        return {
            "draft": self.name,
            "sound": self.is_sound(),
            "remarks": [each._asdict() for each in self.remarks],
            "cases": [{"id": id, "faults": faults} for id, faults in self.cases.items()],
            "rules": self.rules,
            "untested": list(self.untested),
            "satisfied": [each._asdict() for each in self.witnesses],
            "errata": [each._asdict() for each in (self.draft.errata if self.draft else ())],
        }


def review(name: str, others: Sequence[str], count: int, seed: int) -> Review:
    catalog = standard()
    try:
        drafts = list(dict.fromkeys(map(catalog.draft, (name, *others))))
        draft = drafts[0]
        catalog.profile(draft.applies_over, drafts)
    except ManifestError as error:
        remarks = [Remark("error", _shown(e.path), e.line, e.message) for e in error.mistakes]
        return Review(name, remarks=remarks)
    result = Review(draft.name, draft)
    found = [*flaws(catalog, draft, drafts[1:]), *clashes(draft, drafts[1:])]
    cases = cases_of(draft)
    result.remarks = _remarks(draft, [*found, *_of_errata(draft, cases)])
    result.remarks += _of_expectations(drafts, cases)
    if result.is_sound():
        _test(result, drafts, cases)
        result.witnesses = list(_witnesses(drafts, cases, count, seed)) if count else []
    return result


def _shown(path: Path) -> str:
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)


def _remarks(draft: Draft, found: Sequence[tuple[str, KeyPath, str]]) -> list[Remark]:
    return [
        Remark(severity, _shown(each.path), each.line, each.message)
        for severity in ("error", "warning")
        for each in located(draft.folder / MANIFEST, (f[1:] for f in found if f[0] == severity))
    ]


def _of_errata(draft: Draft, cases: Sequence[Case]) -> Iterator[tuple[str, KeyPath, str]]:
    known = {each.id for each in (*cases, *corpus())} if draft.errata else set()
    for index, erratum in enumerate(draft.errata):
        for id in (each for each in erratum.cases if each not in known):
            advice = did_you_mean(id, (each.id for each in cases))
            yield "error", ["errata", index, "cases"], f"there is no case {id}{advice}"


def _of_expectations(drafts: Sequence[Draft], cases: Sequence[Case]) -> Iterator[Remark]:
    catalog, draft = standard(), drafts[0]
    known = {id for each in draft.versions for id in catalog.profile(each, drafts).rules}
    for case in () if draft.built_in else cases:
        for each in (*case.errors, *case.warnings, *case.notes):
            if each.rule not in known and each.rule not in catalog.rules:
                message = f"there is no rule {each.rule}{did_you_mean(each.rule, known)}"
                yield Remark("error", _shown(case.path), each.line or 1, message)


def _test(result: Review, drafts: Sequence[Draft], cases: Sequence[Case]) -> None:
    draft = drafts[0]
    result.cases = {each.id: faults_of(each, drafts) for each in cases}
    # The rules of a bundle are tested by the cases of its parts.
    parts = {each.name for each in standard().expand([draft])} if draft.built_in else set()
    others = [each for each in corpus() if parts.intersection(each.drafts)] if parts else []
    tested = {
        id for each in (*cases, *others) if not result.cases.get(each.id) for id in each.rules
    }
    rules = {id: each.statement for id, each in own_rules(draft, drafts).items()}
    rules |= dependencies(draft)
    result.rules = len(rules)
    result.untested = {id: statement for id, statement in rules.items() if id not in tested}


def _witnesses(
    drafts: Sequence[Draft], cases: Sequence[Case], count: int, seed: int
) -> Iterator[Witness]:
    catalog, draft = standard(), drafts[0]
    below, seen = catalog.below(draft, drafts), set[str]()
    for version in draft.versions[: 1 if draft.built_in else None]:
        before = catalog.profile(version, () if is_bundle(draft) else below)
        own, profile = catalog.profile(version, [*below, draft]), catalog.profile(version, drafts)
        wanted: list[Target | Reserved] = [*targets(before, own), *reserved(before, own)]
        for target in (each for each in wanted if each.title not in seen):
            seen.add(target.title)
            yield _witness(target, drafts, profile, cases, count, seed)
    if not seen:
        yield _witness(None, drafts, profile, cases, count, seed)


def _witness(
    target: Target | Reserved | None,
    drafts: Sequence[Draft],
    profile: Profile,
    cases: Sequence[Case],
    count: int,
    seed: int,
) -> Witness:
    examples = sample(profile, target, count, seed)
    obstacles: Counter[str] = Counter()
    legal = 0
    for example in examples:
        with tempfile.TemporaryDirectory() as folder:
            document = ibis_refimpl.load(example.write(folder), drafts)
            errors = document.report().errors
        obstacles.update(each.rule for each in errors[:1])
        legal += not errors and (target is None or target.is_in(document))
    case = None if legal or target is None else _case_with(target, cases, drafts)
    obstacle = obstacles.most_common(1)[0][0] if obstacles else None
    return Witness(target.title if target else "a file", len(examples), legal, case, obstacle)


def _case_with(
    target: Target | Reserved, cases: Sequence[Case], drafts: Sequence[Draft]
) -> str | None:
    """A legal case that has the target: the draft's own, or one of a draft that it builds on."""
    parts = {each.name for each in standard().expand(drafts)}
    names = tuple(each.name for each in drafts)
    others = (replace(each, drafts=names) for each in corpus() if parts.intersection(each.drafts))
    return next((each.id for each in chain(cases, others) if _shows(each, target, drafts)), None)


def _shows(case: Case, target: Target | Reserved, drafts: Sequence[Draft]) -> bool:
    try:
        document = None if case.verdict == "illegal" else read_case(case, drafts)
    except UnreadableFile:
        return False
    if document is None and case.verdict == "legal" and (completed := whole(case, drafts)):
        with scratch_copy(completed) as folder:
            document = ibis_refimpl.load(folder / completed.file, drafts)
    if document is None or not target.is_in(document):
        return False
    return not document.report(["file-name/mismatch"]).errors
