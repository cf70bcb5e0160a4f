"""One run of the checker: a file, and every file that it leads to."""

import os
import re
from collections.abc import Iterable
from functools import cache, partial
from pathlib import Path
from typing import Any

from ibis_refimpl.engine.constraints import check_constraints
from ibis_refimpl.engine.dump import dump
from ibis_refimpl.engine.members import check_members
from ibis_refimpl.engine.registry import Modules, blaming
from ibis_refimpl.model import files
from ibis_refimpl.model.document import Document, Fault, Node, Registry, RuleFunction
from ibis_refimpl.model.findings import Finding, UnreadableFile
from ibis_refimpl.model.functions import first_rule
from ibis_refimpl.model.numerals import Numerals
from ibis_refimpl.model.records import Place
from ibis_refimpl.syntax.characters import check_text, with_line_feeds
from ibis_refimpl.syntax.decoding import decode, foreign_kind
from ibis_refimpl.syntax.grammar import numerals
from ibis_refimpl.syntax.productions import grammar
from ibis_refimpl.syntax.tree import TreeBuilder
from ibis_spec import Catalog, Draft, DraftError, DraftLike, Profile, Rule
from ibis_spec.versions import is_version, order

_DECLARED = re.compile(r"^[ \t]*\[?[ \t]*ibis[ \t_]+ver[ \t]*\]?[ \t]*([0-9.]*)", re.I | re.M)
_DEFAULT_KIND = ".ibs"


class Reading:
    def __init__(
        self, modules: Modules, catalog: Catalog, drafts: Iterable[DraftLike], version: str | None
    ) -> None:
        self.modules = modules
        self.catalog = catalog
        self.drafts: tuple[Draft, ...] = tuple(dict.fromkeys(map(catalog.draft, drafts)))
        # The version that the user forces on every file, if any.
        self.version = None if version is None else catalog.checked_version(version)
        # The files whose findings count, in the order in which they were reached.
        self.included: list[Document] = []
        self._find = cache(partial(files.find, listed=cache(self.listing)))
        self._read: dict[str, Document] = {}

    @property
    def documents(self) -> list[Document]:
        """Every file that was read, whether its findings count or not."""
        return list(self._read.values())

    def check(self, path: Path, data: bytes | None = None) -> Document:
        """Read the entry file, and apply the rules to it and to all that it refers to."""
        with blaming(self.catalog.expand(self.drafts)):
            path = files.as_stored(path) if data is None else path
            entry = self.include(self.peek(path, data=data))
            # A rule adds to the list when it opens a file, so a cycle or a long chain is no harm.
            for document in self.included:
                self.apply_rules(document)
        return entry

    def numerals(self, profile: Profile) -> Numerals:
        return numerals(grammar(profile))

    def apply_rules(self, document: Document) -> None:
        check_constraints(document)
        self._apply_assertions(document)
        for rule in document.profile.stated.values():
            for id in rule.keywords if rule.checks else ():
                for node in document.nodes(id):
                    self.apply_member_rule(rule, node)
        found = document.registry
        for id, nodes in document.by_id.items():
            for function in found.by_keyword.get(id, ()):
                for node in nodes:
                    for fault in self.faults(function, node):
                        broken = fault.rule or first_rule(function)
                        # A draft may have put its own function in place for one of the rules.
                        if found.functions.get(broken, function) is function:
                            (fault.document or document).fault(broken, fault.place, fault.message)

    def _apply_assertions(self, document: Document) -> None:
        rules = [
            (rule, node)
            for rule in document.profile.asserted
            # A draft's function takes the place of an expression too.
            if rule.id not in document.registry.functions
            for id in rule.keywords
            for node in document.by_id.get(id, ())
        ]
        if rules:
            from ibis_refimpl.engine.assertions import check_assertions

            check_assertions(self, rules)

    def listing(self, folder: Path) -> files.Listing:
        return files.listing(folder)

    def dump(self, document: Document) -> dict[str, Any]:
        with blaming(document.profile.drafts):
            return dump(document)

    # The reading of a fragment overrides most of the next nine.

    def left_out(self, node: Node, member: str) -> str:
        """In words: the text that may hold more of a member, and that the file does not show."""
        return ""

    def stands(self, finding: Finding) -> bool:
        return True

    def note(self, rules: Iterable[str], node: Node, needs: Iterable[str]) -> None:
        """These rules could not be applied in full to a node, for lack of what is left out."""

    def registry(self, profile: Profile, ids: Iterable[str]) -> Registry:
        """The Python for a file that has these keywords."""
        return self.modules.registry(profile, ids)

    def find(self, folder: Path, reference: str, *, or_folder: bool = False) -> files.Found:
        return self._find(folder, reference, or_folder=or_folder)

    def names_in(self, folder: Path) -> list[str]:
        return files.names_in(folder)

    def likely_files(
        self, document: Document, extension: str, word: str, names: Iterable[str]
    ) -> list[Path] | None:
        """The files of a kind beside a document that had a name on a line with a word, in any
        letter case, when the folder was last searched. None if there is no such record."""
        return None

    def apply_member_rule(self, rule: Rule, node: Node) -> None:
        check_members(node, rule)

    def faults(self, function: RuleFunction, node: Node) -> Iterable[Fault]:
        return function(node)

    def open(self, path: Path, referrer: Document | None = None) -> Document:
        """Read a referenced file, whose findings then count. Raises `UnreadableFile`.

        Its tree is ready at once, and its rules are applied later.
        """
        return self.include(self.peek(path, referrer))

    def include(self, document: Document) -> Document:
        if not document.is_included:
            document.is_included = True
            self.included.append(document)
        return document

    def peek(
        self, path: Path, referrer: Document | None = None, data: bytes | None = None
    ) -> Document:
        """Read a file, but leave its findings out until it is included."""
        key = os.path.realpath(path) if "\0" not in str(path) else ""
        if key not in self._read:
            self._read[key] = self._parse(path, data, referrer)
        return self._read[key]

    def _parse(self, path: Path, data: bytes | None, referrer: Document | None) -> Document:
        """Each copy of a large file's text is let go as soon as the next is made."""
        data = files.read_bytes(path) if data is None else data
        kind = path.suffix.lower()
        entry = self._kind(kind)[0]
        decoded = decode(data)
        what = foreign_kind(data, decoded.text)
        # Whether its kind of file may be empty is for a reader to say.
        if what and not (what == "empty" and "reader" in entry):
            raise UnreadableFile(f"{path} is {what}, not an IBIS file")
        if reader := entry.get("reader"):
            version = self.version or (referrer.version if referrer else self.catalog.versions[-1])
            document = self._document(path, kind, version, Place(1))
            function = document.registry.file_readers.get(reader)
            if function is None:
                raise DraftError(f"{kind} files have the reader {reader}, which is not written")
            document.content = function(document, data)
            return document
        del data
        text, lone_return = with_line_feeds(decoded.text)
        decoded = decoded._replace(text=text)
        declared = _DECLARED.search(text)
        place = Place(text.count("\n", 0, declared.start()) + 1 if declared else 1)
        version = self.version or self._checked_as(declared[1] if declared else "")
        document = self._document(path, kind if entry else _DEFAULT_KIND, version, place)
        builder = TreeBuilder(document, check_text(document, decoded, lone_return))
        del text, decoded, declared
        builder.build()
        return document

    def _checked_as(self, declared: str) -> str:
        known = self.catalog.versions
        if declared == "1.0":
            return known[0]
        is_later = is_version(declared) and order(declared) > order(known[-1])
        return declared if declared in known or is_later else known[-1]

    def _kind(self, extension: str) -> tuple[dict[str, str], Draft | None]:
        """The data's entry for a kind of file, and the draft that it is only known from."""
        applied = (each.data for each in reversed(self.catalog.expand(self.drafts)))
        for data in (*applied, self.catalog.data):
            if (entry := data.get("files", {}).get(extension)) is not None:
                return {"extension": extension, **entry}, None
        for draft in self.catalog.drafts.values():
            if (entry := draft.data.get("files", {}).get(extension)) is not None:
                return {"extension": extension, **entry}, draft
        return {}, None

    def _document(self, path: Path, kind: str, version: str, place: Place) -> Document:
        profile = self.catalog.profile(version, self.drafts)
        if kind in profile.files:
            return Document(self, path, kind, version, profile)
        # The rest of the file is checked by the first profile that has its kind.
        fitting, owner = self._profile_with(kind, profile)
        document = Document(self, path, kind, version, fitting)
        message = f"a {kind} file {owner}, and this one is checked as IBIS {version}"
        document.fault("ibis-ver/file-kind-too-new", place, message)
        return document

    def _profile_with(self, kind: str, profile: Profile) -> tuple[Profile, str]:
        since = profile.data["files"].get(kind, {}).get("since")
        if since and order(since) > order(profile.version):
            return self.catalog.profile(since, self.drafts), f"exists from IBIS {since}"
        if draft := self._kind(kind)[1]:
            fitting = self.catalog.profile(profile.version, [*self.drafts, draft])
            return fitting, f"needs the draft {draft.name}"
        return profile, "is no longer part of the standard"
