"""What the page shows of a case: its files, marked, and its difference from its twin."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from functools import cache
from typing import NamedTuple

import ibis_refimpl
import ibis_spec
from ibis_corpus import Case
from ibis_harness.held import scratch_copy
from ibis_harness.reports.page.places import Places
from ibis_harness.terminal import shorten

Files = Mapping[str, Sequence[str]]
_CONTEXT = 2
# A real model has 100,000 lines. Of a file longer than this, only the marked places are shown.
_LONGEST_FILE = 400
_AROUND = 12
_LONGEST_LINE = 2000
_LINE = re.compile(rb"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_UNSEEN = re.compile(rb"[^\t\x20-\x7e]")


class Change(NamedTuple):
    """A line of a difference. Its sign is `-`, `+`, a blank, or `@` for a heading."""

    sign: str
    number: int
    text: str


class Cited(NamedTuple):
    """An expected finding, with the words of its rule."""

    severity: str
    rule: str
    file: str
    line: int | None
    statement: str
    clause: str


def files(case: Case) -> Files:
    """The lines of each file, the entry file first."""
    found = case.files()
    return {name: lines(found[name]) for name in sorted(found, key=lambda name: name != case.file)}


def lines(content: bytes) -> list[str]:
    r"""Lines in ASCII, with any other byte as `\xNN`: a stray byte may be the fault."""
    found = (line.removesuffix(b"\n") for line in _LINE.findall(content))
    return [shorten(_UNSEEN.sub(_escape, each).decode(), _LONGEST_LINE) for each in found]


def _escape(match: re.Match[bytes]) -> bytes:
    return rb"\r" if match[0] == b"\r" else rb"\x%02x" % ord(match[0])


def shown(length: int, marked: Iterable[int]) -> list[int]:
    """The numbers of the lines to show, of a file that has so many."""
    if length <= _LONGEST_FILE:
        return list(range(1, length + 1))
    near = {line + offset for line in (1, *marked) for offset in range(-_AROUND, _AROUND + 1)}
    return sorted(each for each in near if 1 <= each <= length)


def lines_of_values(case: Case, pointers: Iterable[str]) -> dict[str, int]:
    """The line of the entry file that each value comes from, as the reference checker reads it."""
    if not (wanted := set(pointers)):
        return {}
    with scratch_copy(case) as folder:
        try:
            document = ibis_refimpl.load(folder / case.file, case.drafts)
        except ibis_spec.IbisError:  # A draft of the user's.
            return {}
    places = Places(document, lines(case.files()[case.file]))
    return {each: places.line_of(each) for each in wanted}


def difference(twin: Files, case: Files) -> Iterator[Change]:
    """What turns the twin into the case."""
    (old_entry, *_), (new_entry, *_) = twin, case
    renamed = {new_entry: old_entry} if old_entry not in case else {}
    for name in [*case, *(each for each in twin if each not in (*case, *renamed.values()))]:
        old_name = renamed.get(name, name)
        rows = list(_hunks(twin.get(old_name, ()), case.get(name, ())))
        if name != old_name:
            yield Change("@", 0, f"{name}, named {old_name} in the twin")
        elif name not in twin or name not in case:
            yield Change("@", 0, f"{name}, only in {'the twin' if name in twin else 'this case'}")
        elif rows:
            yield Change("@", 0, name)
        yield from rows


def _hunks(old: Sequence[str], new: Sequence[str]) -> Iterator[Change]:
    for index, hunk in enumerate(SequenceMatcher(None, old, new).get_grouped_opcodes(_CONTEXT)):
        if index:
            yield Change("@", 0, "\N{HORIZONTAL ELLIPSIS}")
        for tag, old_start, old_end, start, end in hunk:
            if tag != "equal":
                yield from (Change("-", n + 1, old[n]) for n in range(old_start, old_end))
            yield from (
                Change(" " if tag == "equal" else "+", n + 1, new[n]) for n in range(start, end)
            )


def findings(case: Case) -> Iterator[Cited]:
    groups = {"error": case.errors, "warning": case.warnings, "note": case.notes}
    for severity, expected in groups.items():
        for each in expected:
            words = _words(each.rule, case.version, case.drafts)
            yield Cited(severity, each.rule, each.file or case.file, each.line, *words)


@cache
def _words(rule_id: str, version: str, drafts: tuple[str, ...]) -> tuple[str, str]:
    """The statement and clause of a rule, as they stand in a case's profile if they do."""
    catalog = ibis_spec.standard()
    rule = None
    if version in catalog.versions and all(name in catalog.drafts for name in drafts):
        rule = catalog.profile(version, drafts).rules.get(rule_id)
    rule = rule or catalog.rules.get(rule_id)
    # A user's corpus may name a rule that we do not have.
    return (rule.statement, rule.clause) if rule else ("", "")
