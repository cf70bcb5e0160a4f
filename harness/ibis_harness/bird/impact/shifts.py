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
from ibis_harness.bird.impact.reach import Reach
from ibis_refimpl import Document, Finding, Report, UnreadableFile
from ibis_refimpl.fragments import check_fragment
from ibis_spec import standard

# From the worst to the mildest. A file has the first that fits.
KINDS = ("broken", "verdict", "values", "warnings", "allowed")
_WORTH_WORKERS = 200
# In the time of one case, about this many bytes of a user's file are checked.
_BYTES_OF_A_CASE = 10_000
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
    # What the corpus says of it on the first side: a verdict, "clean" if it is legal and has no
    # finding at all, or "".
    expected: str = ""
    may_change_values: bool = True
    # What is read in place of the file: a draft's case without its marks.
    text: str | None = None
    # Of a fragment: the version that both sides read it as, since it declares none.
    fragment_version: str | None = None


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


class Result(NamedTuple):
    # The verdict on the first side. It is "" if that was not needed, or could not be had.
    before: str = ""
    shift: Shift | None = None
    # Why the file could not be read.
    failure: str = ""


def compare_all(
    subjects: Sequence[Subject], before: Side, after: Side, jobs: int | None
) -> Iterator[Result]:
    one = partial(compare, before=before, after=after)
    sizes = (e.path.stat().st_size for e in subjects if e.source == "yours" and e.path.is_file())
    is_much = len(subjects) + sum(sizes) // _BYTES_OF_A_CASE >= _WORTH_WORKERS
    return workers.in_order(one, subjects, (jobs or os.cpu_count() or 1) if is_much else 1)


def reach_of(before: Side, after: Side) -> Reach | None:
    """None between two versions, where any file may fare differently."""
    old, new = (tuple(map(standard().draft, each.drafts)) for each in (before, after))
    return Reach(old, new, after.version) if before.version == after.version else None


def compare(subject: Subject, before: Side, after: Side) -> Result:
    try:
        if subject.source == "yours":
            old, then = _read(subject, before)
            if old and _is_out_of_reach(old, reach_of(before, after)):
                return Result(then.verdict)
        new, now = _read(subject, after)
        # The checker is held to the corpus, so what a case expects need not be found again.
        if now.errors and subject.expected == "illegal":
            return Result()
        if subject.expected == "clean" and now.errors:
            then = now._replace(verdict="legal", findings=())
            return Result("legal", _shift(subject, then, now, ()))
        if subject.expected == "clean" and not (now.findings or subject.may_change_values):
            return Result()
        if subject.source != "yours":
            old, then = _read(subject, before)
    except UnreadableFile as error:
        return Result(failure=str(error))
    documents = (old, new) if old and new and subject.may_change_values else ()
    return Result(then.verdict, _shift(subject, then, now, documents))


def _read(subject: Subject, side: Side) -> tuple[Document | None, Report]:
    name = str(subject.path)
    if subject.text is None:
        document = ibis_refimpl.load(name, side.drafts, side.version)
        return document, document.report()
    if subject.fragment_version:
        version = side.version or subject.fragment_version
        fragment = check_fragment(subject.text, side.drafts, version, name=name, is_ended=True)
        return None, fragment.report
    document = ibis_refimpl.load(name, side.drafts, side.version, data=subject.text.encode())
    return document, document.report(["file-name/mismatch"])


def _is_out_of_reach(old: Document, reach: Reach | None) -> bool:
    paths = [each.path for each in old.reading.documents]
    files = (part for each in paths for part in (os.fsencode(each.name), each.read_bytes()))
    return reach is not None and not reach.touching(old.path.name, files)


def _shift(subject: Subject, then: Report, now: Report, both: Sequence[Document]) -> Shift | None:
    shift = partial(Shift, subject, version=then.version, before=then.verdict, after=now.verdict)
    if then.verdict != now.verdict:
        kind, finding = _of_verdicts(then, now)
        return shift(kind, cause=finding.rule, detail=finding.message, finding=finding)
    if now.errors:
        return None
    for pointer, was, is_now in _differences(both[0].dump(), both[1].dump(), "") if both else ():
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
