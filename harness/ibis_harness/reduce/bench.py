"""Puts candidates before the reference checker and the parser."""

import shutil
from collections.abc import Collection, Sequence
from functools import cached_property
from pathlib import Path

import ibis_refimpl
from ibis_corpus import Case
from ibis_harness import library
from ibis_harness.adapters.base import Parser
from ibis_harness.reduce import repairs
from ibis_harness.reduce.bundle import Bundle
from ibis_harness.reduce.outline import Outline
from ibis_harness.scoring.results import Result
from ibis_refimpl import Document, UnreadableFile

# Each error may lead to another: a model goes, then its selector, then the pins' use of that.
_MOST_MENDS = 12


class Checked:
    """A bundle as the reference checker reads it. Its case has no values."""

    def __init__(self, bundle: Bundle, document: Document, folder: Path) -> None:
        self.bundle, self.document, self._folder = bundle, document, folder
        self.case = library.case_of(folder / bundle.entry, document, bundle.files, values=False)
        # A cut must not lead to where the text is unclear, as it does with a [Pin] of no rows.
        self.findings = [
            library.expected(each, self.case.path)
            for each in document.report().findings
            if each.severity == "error" or each.rule in library.disputed()
        ]
        self.faults = frozenset(each.rule for each in self.findings)

    @cached_property
    def outlines(self) -> dict[str, Outline]:
        read = {each.path: each for each in self.document.reading.included}
        return {
            name: Outline(name, content, read.get(self._folder / name))
            for name, content in self.bundle.files.items()
        }

    @property
    def unread(self) -> set[str]:
        """The files that the checker reads in part or not at all."""
        read = {each.path for each in self.document.reading.included}
        return {name for name in self.bundle.files if self._folder / name not in read}

    def with_values(self) -> Case:
        return library.case_of(self._folder / self.bundle.entry, self.document, self.bundle.files)


class Bench:
    """Only one bundle at a time is in its scratch folder."""

    def __init__(self, parser: Parser, drafts: Sequence[str], scratch: Path) -> None:
        self.parser, self._drafts, self._folder = parser, drafts, scratch.resolve() / "case"
        self._laid_out: Bundle | None = None
        self.asked = 0

    def check(self, bundle: Bundle) -> Checked | None:
        """None for what is no longer an IBIS file."""
        if bundle.entry not in bundle.files:
            return None
        self._lay_out(bundle)
        try:
            document = ibis_refimpl.load(self._folder / bundle.entry, self._drafts)
        except UnreadableFile:
            return None
        return Checked(bundle, document, self._folder)

    def mended(self, bundle: Bundle, allowed: Collection[str]) -> Checked | None:
        """The bundle, less whatever must go for it to break only the allowed rules."""
        for _ in range(_MOST_MENDS):
            checked = self.check(bundle)
            if checked is None or checked.faults <= set(allowed):
                return checked
            edits = [edit for each in checked.outlines.values() for edit in repairs.recount(each)]
            for error in () if edits else checked.findings:
                if error.rule not in allowed:
                    outline = checked.outlines.get(error.file or bundle.entry)
                    edits += repairs.remedy(error, outline) if outline else ()
            if (bundle := bundle.edited(edits)) == checked.bundle:
                break
        return None

    def ask(self, checked: Checked, *, values: bool = True) -> tuple[Result, Case]:
        """The files of the case are there until the next call."""
        self._lay_out(checked.bundle)
        self.asked += 1
        case = checked.with_values() if values else checked.case
        return self.parser.judge(case), case

    def _lay_out(self, bundle: Bundle) -> None:
        if bundle is self._laid_out:
            return
        self._laid_out = None
        shutil.rmtree(self._folder, ignore_errors=True)
        for name, content in bundle.files.items():
            (self._folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self._folder / name).write_bytes(content)
        self._laid_out = bundle
