"""Checks a file with and without a draft, and says how it fares differently."""

import os
import re
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import ibis_refimpl
from ibis_corpus import ABSENT
from ibis_harness import workers
from ibis_harness.bird.reach import may_touch
from ibis_refimpl import Finding, Report, UnreadableFile
from ibis_spec import standard

# From the worst to the mildest. A file has the first that fits.
KINDS = ("broken", "verdict", "values", "warnings", "allowed")
_WORTH_WORKERS = 200
_INDEX = re.compile(r"/[0-9]+(?=/|$)")


class Side(NamedTuple):
    """One of the two profiles. Without a version, each file keeps its own."""

    version: str | None
    # Built-in names or folders, which a worker can be sent.
    drafts: tuple[str, ...]


class Subject(NamedTuple):
    # "yours", "corpus", "draft" or "generated".
    source: str
    name: str
    path: Path
    # What the corpus says of it when no draft applies, or "".
    expected: str = ""
    # A folder that holds all the files that it can lead to, and no others.
    folder: Path | None = None


class Shift(NamedTuple):
    subject: Subject
    kind: str
    version: str
    before: str
    after: str
    # The rule, or the place in the dump form, by which like shifts are grouped.
    cause: str
    detail: str
    finding: Finding | None = None


# None is a file that fares alike, and a string says why a file could not be read.
Result = Shift | str | None


def compare_all(
    subjects: Sequence[Subject], before: Side, after: Side, jobs: int | None
) -> Iterator[Result]:
    one = partial(compare, before=before, after=after)
    jobs = (jobs or os.cpu_count() or 1) if len(subjects) >= _WORTH_WORKERS else 1
    return workers.in_order(one, subjects, jobs)


def within_reach(subjects: Sequence[Subject], before: Side, after: Side) -> list[Subject]:
    """All but the cases that provably fare alike."""
    if before != Side(None, ()) or after.version:
        return list(subjects)
    drafts = tuple(map(standard().draft, after.drafts))
    return [e for e in subjects if e.folder is None or may_touch(drafts, _contents(e.folder))]


def _contents(folder: Path) -> Iterator[bytes]:
    for parent, _, names in os.walk(folder):
        for name in names:
            yield os.fsencode(name)
            yield Path(parent, name).read_bytes()


def compare(subject: Subject, before: Side, after: Side) -> Result:
    try:
        new = ibis_refimpl.load(subject.path, after.drafts, after.version)
        now = new.report()
        # The checker is held to the corpus, so an illegal case need not be checked again.
        if now.errors and subject.expected == "illegal" and before == Side(None, ()):
            return None
        old = ibis_refimpl.load(subject.path, before.drafts, before.version)
    except UnreadableFile as error:
        return str(error)
    then = old.report()
    shift = partial(Shift, subject, version=then.version, before=then.verdict, after=now.verdict)
    if then.verdict != now.verdict:
        kind, finding = _of_verdicts(then, now)
        return shift(kind, cause=finding.rule, detail=finding.message, finding=finding)
    if now.errors:
        return None
    for pointer, was, is_now in _differences(old.dump(), new.dump(), ""):
        detail = f"{pointer}: {was!r:.100} -> {is_now!r:.100}"
        return shift("values", cause=_INDEX.sub("/*", pointer), detail=detail)
    for how, ours, theirs in (("new", now, then), ("gone", then, now)):
        known = {(each.rule, each.file, each.line) for each in theirs.warnings}
        for each in (f for f in ours.warnings if (f.rule, f.file, f.line) not in known):
            cause = f"{each.rule} ({how})"
            return shift("warnings", cause=cause, detail=each.message, finding=each)
    return None


def _of_verdicts(then: Report, now: Report) -> tuple[str, Finding]:
    if now.errors:
        return "broken" if then.verdict == "legal" else "verdict", now.errors[0]
    if then.errors:
        return "allowed" if now.verdict == "legal" else "verdict", then.errors[0]
    unsure, other = (now, then) if now.verdict == "unsupported" else (then, now)
    return "verdict", next((e for e in unsure.notes if e not in other.notes), unsure.notes[0])


def _differences(old: Any, new: Any, pointer: str) -> Iterator[tuple[str, Any, Any]]:
    if old == new:
        return
    if isinstance(old, dict) and isinstance(new, dict):
        for key in dict.fromkeys([*old, *new]):
            token = key.replace("~", "~0").replace("/", "~1")
            yield from _differences(
                old.get(key, ABSENT), new.get(key, ABSENT), f"{pointer}/{token}"
            )
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from _differences(pair[0], pair[1], f"{pointer}/{index}")
    else:
        yield pointer, old, new
