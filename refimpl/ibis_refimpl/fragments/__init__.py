"""Checks a part of a file, such as the example in a BIRD, without demanding the rest."""

import re
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ibis_refimpl.fragments import trees
from ibis_refimpl.fragments.extent import Layout
from ibis_refimpl.fragments.frames import Frame, Framer
from ibis_refimpl.fragments.reading import FragmentReading
from ibis_refimpl.fragments.shapes import is_ellipsis
from ibis_refimpl.model.document import Document
from ibis_refimpl.model.findings import Finding, Report, UnreadableFile, Verdict
from ibis_refimpl.syntax.blocks import Block, Splitter
from ibis_refimpl.syntax.characters import with_line_feeds
from ibis_refimpl.syntax.vocabulary import vocabulary
from ibis_spec import Catalog, Draft, DraftLike, Keyword, Profile, standard
from ibis_spec.versions import is_version, order

__all__ = ["Fragment", "check_fragment", "default_version", "renumbered"]

# No such folder can be listed, so a fragment never finds a file by chance.
_NOWHERE = Path(__file__)
_NO_NAME = " (implied)"
_DECLARED = re.compile(r"^[ \t]*\[ibis[ _]ver\][ \t]*([0-9.]+)", re.I | re.M)
_CITED_LINE = re.compile(r"(?<=\b(?:on|of|at) )line ([0-9]{1,9})\b")


class Fragment(NamedTuple):
    report: Report
    # Each rule on the fragment's keywords that was not applied in full, and what it needs.
    not_applied: Mapping[str, tuple[str, ...]]
    # The ids of the keywords that it shows or stands under.
    keywords: frozenset[str]

    def to_json(self) -> dict[str, Any]:
        skipped = [{"rule": id, "needs": list(each)} for id, each in self.not_applied.items()]
        return {**self.report.to_json(), "fragment": True, "not_applied": skipped}


def check_fragment(
    text: str,
    drafts: Iterable[DraftLike] = (),
    version: str | None = None,
    *,
    name: str = "fragment",
    ignore: Iterable[str] = (),
    is_ended: bool = False,
) -> Fragment:
    """The findings in some lines of an IBIS or .ami file. No other file is opened.

    The version is `version`, the fragment's [IBIS Ver], or `default_version`. With `is_ended`,
    the last keyword has all its lines. Raises `UnreadableFile` if nothing can be checked.
    """
    catalog = standard()
    named = tuple(map(catalog.draft, drafts))
    text = textwrap.dedent(with_line_feeds(text)[0])
    declared = match[1] if (match := _DECLARED.search(text)) else ""
    version = version or (declared if _is_known(declared, catalog) else default_version(named))
    checker = _Checker(text, named, catalog.profile(version, named), name, set(ignore))
    return checker.tree() if trees.is_tree(text) else checker.keywords(is_ended)


def default_version(drafts: Sequence[Draft]) -> str:
    """The latest version that the drafts apply over, or the latest whose text we have."""
    last_read = standard().data["tables"]["versions"]["last_read"]
    return max((each.applies_over for each in drafts), key=order, default=last_read)


def renumbered(finding: Finding, number: Callable[[int], int], unit: str = "line") -> Finding:
    """A finding with other numbers for its line, and for the lines that its message cites."""
    message = _CITED_LINE.sub(lambda match: f"{unit} {number(int(match[1]))}", finding.message)
    return finding._replace(line=number(finding.line), message=message)


def _is_known(version: str, catalog: Catalog) -> bool:
    is_later = is_version(version) and order(version) > order(catalog.versions[-1])
    return is_later or version in catalog.versions


def _implied_line(keyword: Keyword) -> str:
    is_named = keyword.argument and keyword.argument.fields[0].type in ("word", "text")
    return f"[{keyword.name}]{_NO_NAME if is_named else ''}"


def _misfit(fragment: Fragment) -> tuple[int, int, int]:
    report = fragment.report
    misplaced = sum(each.rule == "keyword/misplaced" for each in report.errors)
    return misplaced, len(report.errors), len(report.warnings)


class _Checker:
    def __init__(
        self, text: str, drafts: tuple[Draft, ...], profile: Profile, name: str, ignore: set[str]
    ) -> None:
        self._drafts, self._profile, self._name, self._ignore = drafts, profile, name, ignore
        self._lines = text.removesuffix("\n").split("\n")
        self._gaps = [number for number, line in enumerate(self._lines, 1) if is_ellipsis(line)]
        for number in self._gaps:
            self._lines[number - 1] = ""
        self._notes: list[Finding] = []

    def tree(self) -> Fragment:
        text = "\n".join(self._lines)
        before, after = trees.framed(text, self._profile)
        lines = [before, *self._lines, after]
        origins = [1, *range(1, len(lines) - 1), len(self._lines)]
        reading = self._reading(Layout())
        document = reading.check(_NOWHERE / "fragment.ami", "\n".join(lines).encode())
        skipped = trees.NEED_THE_FILE if before or self._gaps else ("ami-reserved/file-not-found",)
        skipped += trees.NEED_THE_VERSION if before and "AMI_Version" not in text else ()
        reading.needs = {id: {"the whole file": None} for id in skipped}
        found = [each for each in document.findings() if each.rule not in skipped]
        return self._result(document, reading, found, origins)

    def keywords(self, is_ended: bool) -> Fragment:
        words = vocabulary(standard(), self._profile)
        splitter = Splitter(words.is_keyword, words.takes_text, set(), self._profile)
        blocks = splitter.split("\n".join(self._lines))
        framer = Framer(self._profile, blocks, self._gaps)
        if not framer.owners:
            self._pass_over_start(framer.headless, blocks)
        stated = next((each.argument.strip() for each in blocks if each.key == "file name"), "")
        kinds = [each.extension for each in self._profile.files.values() if not each.reader]
        suffixes = (Path(each).suffix.lower() for each in (stated, self._name))
        frames = framer.frames(next((each for each in suffixes if each in kinds), None))
        tried = (self._framed(each, blocks, stated, is_ended) for each in frames)
        return min(tried, key=_misfit)

    def _pass_over_start(self, first: int, blocks: list[Block]) -> None:
        if len(blocks) == 1:
            what = "no line of it shows which keyword it is from" if first else "it has no data"
            raise UnreadableFile(
                f"{self._name} cannot be checked: {what}", "start with the keyword"
            )
        if first:
            self._lines[first - 1 : blocks[1].line - 1] = [""] * (blocks[1].line - first)
            message = "what comes before the first keyword is not checked; show its keyword too"
            self._notes = [Finding("keyword/unsupported", "note", self._name, first, 1, message)]

    def _framed(self, frame: Frame, blocks: list[Block], stated: str, is_ended: bool) -> Fragment:
        lines: list[str] = []
        origins: list[int] = []
        implied: set[int] = set()
        moved = {}
        for number, line in enumerate(self._lines, 1):
            added = [_implied_line(each) for each in frame.implied.get(number, ())]
            implied.update(range(len(lines) + 1, len(lines) + 1 + len(added)))
            lines += [*added, line]
            origins += [number] * (len(added) + 1)
            moved[number] = len(lines)
        heads = sorted([*implied, *(moved[each.line] for each in blocks[1:])])
        reading = self._reading(Layout(implied, [moved[n] for n in self._gaps], heads, is_ended))
        is_usable = stated.lower().endswith(frame.kind) and re.fullmatch(r"[^/\\:\0]{5,}", stated)
        path = _NOWHERE / (stated if is_usable else f"fragment{frame.kind}")
        document = reading.check(path, "\n".join([*lines, ""]).encode(errors="replace"))
        found = [each for each in document.findings() if reading.stands(each)]
        return self._result(document, reading, found, origins)

    def _reading(self, layout: Layout) -> FragmentReading:
        return FragmentReading(standard(), self._drafts, self._profile.version, layout)

    def _result(
        self, document: Document, reading: FragmentReading, found: list[Finding], origins: list[int]
    ) -> Fragment:
        def origin(line: int) -> int:
            return origins[min(line, len(origins)) - 1]

        placed = (
            renumbered(each._replace(file=self._name, message=message), origin)
            for each in found
            for message in [each.message.replace(_NO_NAME, "")]
        )
        findings = tuple(each for each in (*self._notes, *placed) if each.rule not in self._ignore)
        drafts = tuple(each.name for each in self._drafts)
        report = Report(self._name, document.version, drafts, self._verdict(findings), findings)
        needs = {id: tuple(each) for id, each in sorted(reading.needs.items())}
        return Fragment(report, needs, frozenset(document.by_id))

    def _verdict(self, findings: Sequence[Finding]) -> Verdict:
        if any(each.severity == "error" for each in findings):
            return "illegal"
        stated = (self._profile.stated.get(each.rule) for each in findings)
        is_unread = any(each in findings for each in self._notes)
        return "unsupported" if is_unread or any(e and e.unsupported for e in stated) else "legal"
