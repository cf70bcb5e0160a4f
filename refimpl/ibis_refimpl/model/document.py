"""One file as the checker has read it: a document, and the tree of its keywords."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import deepcopy
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any, ClassVar, NamedTuple, Protocol

from ibis_refimpl.model import limits
from ibis_refimpl.model.columns import Columns
from ibis_refimpl.model.files import NOT_FOUND, Found
from ibis_refimpl.model.findings import Finding, Report, Verdict
from ibis_refimpl.model.gaps import Need, Scope
from ibis_refimpl.model.numerals import Numerals, is_na
from ibis_refimpl.model.records import WORD, Located, Record, Word, column_of
from ibis_refimpl.model.tables import Table
from ibis_refimpl.model.wording import short
from ibis_spec import Catalog, Draft, Keyword, Profile
from ibis_spec.textfile import is_litter


class Node(Scope):
    """A keyword in a file. The root stands for the file, and its id is the file's kind."""

    # For a view: the ids of its keywords, and the class of its rows ("") and sub-parameters.
    keywords: ClassVar[tuple[str, ...]] = ()
    record_types: ClassVar[dict[str, type[Record]]] = {}
    # A table of the spec data in which a draft can list further keywords of the same form.
    listed_in: ClassVar[str] = ""
    # Rules read every column of its table, so all are converted while its words are at hand.
    reads_whole_table: ClassVar[bool] = False

    def __init_subclass__(cls, keywords: tuple[str, ...] = ()) -> None:
        super().__init_subclass__()
        cls.keywords = keywords

    def __init__(
        self, keyword: Keyword, document: "Document", parent: "Node | None", line: int, column: int
    ) -> None:
        self.keyword = keyword
        self.id = keyword.id
        self.document = document
        self.parent = parent
        self.line = line
        self.column = column
        self._children: list[Node] = []
        self.argument: Record | None = None
        # The column headings, as the data spells them. Empty if they have a fault.
        self.headings: list[str] = []
        self.parameters: list[Record] = []
        # Its rows, if the block path has taken them all.
        self.columns: Columns | None = None
        # The rows of a numeric table that can be read.
        self.table: Table | None = None
        # The lines below the keyword, kept for a body reader, and what the reader made of them.
        self.text = ""
        self.body: Any = None
        # Its lines that cannot be read, and members that are misspelled, misplaced or too new.
        self.gap = None
        self.cache: dict[Any, Any] = {}
        self._by_id: dict[str, list[Node]] = {}

    def __repr__(self) -> str:
        return f"<{self.title} on line {self.line}>"

    @cached_property
    def rows(self) -> list[Record]:
        return self.columns.records() if self.columns else []

    @property
    def row_count(self) -> int:
        return len(self.columns.lines if self.columns else self.rows)

    @property
    def profile(self) -> Profile:
        return self.document.profile

    @property
    def name(self) -> Any:
        """The first field of the argument: a name, a number or corners. None if it is faulty."""
        record = self.argument
        return record.values.get(record.form.fields[0].name) if record else None

    @property
    def title(self) -> str:
        """How a message calls it: `[Model] dq`."""
        if self.parent is None:
            return "the file"
        name = self.argument.get("name") if self.argument else None
        return f"[{self.keyword.name}] {name}" if name else f"[{self.keyword.name}]"

    @property
    def root(self) -> "Node":
        return self.document.root

    @property
    def children(self) -> list["Node"]:
        if self.gap:
            self.gap.note_reading(None)
        return self._children

    def record_type(self, parameter: str = "") -> type[Record]:
        """The class of a sub-parameter's record, or of a row."""
        return self.record_types.get(parameter, Record)

    def adopt(self, child: "Node") -> None:
        self._children.append(child)
        self._by_id.setdefault(child.id, []).append(child)

    def all(self, id: str) -> list["Node"]:
        """The children with a keyword's id."""
        if self.gap:
            self.gap.note_reading(id)
        return self._by_id.get(id, [])

    def child(self, id: str) -> "Node | None":
        children = self.all(id)
        return children[0] if children else None

    def rows_of(self, id: str) -> list[Record]:
        """The rows of all the children with this id."""
        rows: list[Record] = []
        for child in self.all(id):
            rows += child.rows
        return rows

    def entries(self, field: str) -> Sequence[Any]:
        """One field of each row, or None where it has none. Sets and joins take these in bulk."""
        if self.columns:
            return self.columns.by_field.get(field) or [None] * self.row_count
        return column_of(self.rows, field)

    def ancestor(self, id: str) -> "Node | None":
        node = self.parent
        while node is not None and node.id != id:
            node = node.parent
        return node

    def parameter(self, name: str) -> Record | None:
        for each in self.parameters:
            if each.name == name:
                return each
        return None

    def parameters_named(self, name: str) -> list[Record]:
        return [each for each in self.parameters if each.name == name]

    def value(self, name: str) -> Any:
        """The value of a sub-parameter, of a field of the argument, or of a `[Child]`'s argument.

        None if it is absent or faulty.
        """
        if name[0] == "[":
            child = self.child(name[1:-1])
            return child.name if child else None
        for each in self.parameters:
            if each.name == name:
                return each.values.get(each.form.fields[0].name)
        return self.argument.get(name) if self.argument else None

    def members(self, member: str) -> "list[Node] | list[Record]":
        """The lines of a sub-parameter (`"Vinl"`) or of a child keyword (`"[Ramp]"`)."""
        return self.all(member[1:-1]) if member[0] == "[" else self.parameters_named(member)

    def lacks(self, member: str) -> bool:
        """Whether a member is absent, and no other finding is about an attempt at it."""
        is_there = member[1:-1] in self._by_id if member[0] == "[" else self.parameter(member)
        return not is_there and not self.hides(member)

    def lines(self) -> Iterator[Word]:
        """For a body reader: each line below the keyword that is not blank, stripped."""
        for number, line in enumerate(self.text.split("\n"), self.line):
            if text := line.strip():
                yield Word(text, number, line.index(text[0]) + 1)

    def words(self, pattern: re.Pattern[str] = WORD) -> Iterator[Word]:
        """For a body reader: each word below the keyword, or each match of a pattern."""
        for number, line in enumerate(self.text.split("\n"), self.line):
            for match in pattern.finditer(line):
                yield Word(match[0], number, match.start() + 1)


class Document(Scope):
    def __init__(
        self, reading: "Reading", path: Path, kind: str, version: str, profile: Profile
    ) -> None:
        self.reading = reading
        self.path = path
        # The extension that says what the file is, in lower case.
        self.kind = kind
        self.version = version
        self.profile = profile
        self.numerals = reading.numerals(profile)
        self.registry = reading.registry(profile, [kind])
        self.root = self.registry.views.get(kind, Node)(Keyword(kind, kind), self, None, 1, 1)
        # What a file reader made of a file that is not made of keywords.
        self.content: Any = None
        # Text that could not be read. Any of its words may define a name, or use one.
        self.gap = None
        # Keywords, as `[Id]`, that stand where they may not. Each node hides them.
        self.misplaced: set[str] = set()
        # What the rule that is running has asked for, of text that a fragment leaves out.
        self.needs: list[Need] = []
        # Its findings count in the report.
        self.is_included = False
        self.by_id: dict[str, list[Node]] = {kind: [self.root]}
        self._findings: dict[Finding, None] = {}
        self._counts: Counter[str] = Counter()

    def __repr__(self) -> str:
        return f"<Document {self.path}>"

    def checkpoint(self) -> Callable[[], None]:
        """A function that undoes all that rules do to the document from now on."""
        findings, counts, gap = dict(self._findings), self._counts.copy(), deepcopy(self.gap)

        def restore() -> None:
            self._findings, self._counts, self.gap = dict(findings), counts.copy(), deepcopy(gap)
            self.needs, self.is_included = [], False
            for nodes in self.by_id.values():
                for node in nodes:
                    node.cache.clear()

        return restore

    def dispose(self) -> None:
        """Take it apart, so that its memory is free at once, with no search for cycles."""
        for nodes in self.by_id.values():
            for node in nodes:
                vars(node).clear()
        vars(self).clear()

    def nodes(self, id: str) -> list[Node]:
        """Every keyword of this id, at any depth, in file order."""
        if self.gap:
            self.gap.note_reading(id)
        return self.by_id.get(id, [])

    def add(self, keyword: Keyword, parent: Node, line: int, column: int) -> Node:
        """Put a keyword into the tree, as its view if it has one."""
        if keyword.id not in self.by_id:
            self.by_id[keyword.id] = []
            self.registry = self.reading.registry(self.profile, self.by_id)
        node = self.registry.views.get(keyword.id, Node)(keyword, self, parent, line, column)
        if self.misplaced:
            node.hide(self.misplaced, only=True)
        parent.adopt(node)
        self.by_id[keyword.id].append(node)
        return node

    def fault(self, rule: str, place: Located, message: str) -> None:
        """Record a finding, if the rule is in force."""
        if self.profile.holds(rule):
            self.record(rule, self.profile.severity(rule), place, message)

    def record(self, rule: str, severity: str, place: Located, message: str) -> None:
        """Record a finding of any rule, such as a quality rule, which is in no profile."""
        if self.is_flooded(rule):
            self._counts[rule] += 1
            return
        finding = Finding(rule, severity, str(self.path), place.line, place.column, message)
        if finding not in self._findings:
            self._findings[finding] = None
            self._counts[rule] += 1

    @property
    def recorded(self) -> int:
        """How many findings it has so far."""
        return len(self._findings)

    def recent(self, count: int) -> list[Finding]:
        """The findings that were recorded after the first `count`."""
        return list(islice(reversed(self._findings), len(self._findings) - count))[::-1]

    def merge(self, findings: list[Finding], advice: str) -> None:
        """Keep only the first of these, which have one cause, and add advice to it."""
        for each in findings:
            del self._findings[each]
        self._findings[findings[0]._replace(message=findings[0].message + advice)] = None
        for rule in {each.rule for each in findings}:
            self._counts[rule] = sum(each.rule == rule for each in self._findings)

    def is_flooded(self, rule: str) -> bool:
        """Whether further findings of a rule are only counted, so a costly message is wasted."""
        return self._counts[rule] >= limits.FINDINGS_PER_RULE

    def number(self, word: str, place: Located, rule: str) -> float | None:
        """For a body reader: a number's value, or None after a finding of `rule`."""
        for doubt, message in self.numerals.doubts(word):
            self.fault(doubt, place, message)
        value = self.numerals.parse(word)
        if value is None:
            why = ": NA may not stand here" if is_na(word) else self.numerals.why_not_a_number(word)
            self.word_fault(rule, place, word, f"{short(word)} is not a number{why}")
        return value

    def word_fault(self, rule: str, place: Located, word: str, message: str) -> None:
        """A finding on a word, unless a character in it is already an error."""
        if word.isascii() or self.profile.severity("syntax/character") != "error":
            self.fault(rule, place, message)

    def findings(self) -> list[Finding]:
        """The findings in this file alone, in its order."""
        found = sorted(self._findings, key=lambda each: (each.line, each.column))
        lasts = {each.rule: index for index, each in enumerate(found)}
        for rule, index in lasts.items():
            if (more := self._counts[rule] - limits.FINDINGS_PER_RULE) > 0:
                message = f"{found[index].message} (and {more} more of this rule, not shown)"
                found[index] = found[index]._replace(message=message)
        return found

    def report(self, ignore: Iterable[str] = ()) -> Report:
        """The verdict, from the findings in this file and in those that it refers to."""
        ignored = set(ignore)
        findings: list[Finding] = []
        verdict: Verdict = "legal"
        for document in self.reading.included:
            for finding in (each for each in document.findings() if each.rule not in ignored):
                findings.append(finding)
                stated = document.profile.stated.get(finding.rule)
                if finding.severity == "error":
                    verdict = "illegal"
                elif stated and stated.unsupported and verdict == "legal":
                    verdict = "unsupported"
        drafts = tuple(each.name for each in self.reading.drafts)
        return Report(str(self.path), self.version, drafts, verdict, tuple(findings))

    def dump(self) -> dict[str, Any]:
        """The values as JSON data; docs/dump.md describes the form."""
        return self.reading.dump(self)


class Fault(NamedTuple):
    """What a rule yields."""

    place: Located
    message: str
    # Which rule is broken, if the function has several. The default is its first.
    rule: str = ""
    # The file that `place` is in, if that is not the file of the node.
    document: Document | None = None


RuleFunction = Callable[[Any], Iterable[Fault]]


class Registry(NamedTuple):
    """The Python that applies to a document: ours, and that of its drafts."""

    # By the id of a rule.
    functions: dict[str, RuleFunction]
    # By the name that the spec data gives the reader.
    body_readers: dict[str, Callable[[Any], Any]]
    file_readers: dict[str, Callable[[Document, bytes], Any]]
    # By the id of a keyword.
    views: dict[str, type[Node]]
    by_keyword: dict[str, dict[RuleFunction, None]]
    effective: dict[str, list[Callable[..., dict[str, Any]]]]
    effective_rows: dict[str, list[Callable[..., dict[str, Any]]]]
    finders: dict[str, Callable[[Any, str], Node | None]]


class Reading(Protocol):
    """What a document can ask of the run that reads it. `engine.reading` explains each."""

    catalog: Catalog
    drafts: tuple[Draft, ...]
    version: str | None
    included: list[Document]

    @property
    def documents(self) -> list[Document]: ...
    def registry(self, profile: Profile, ids: Iterable[str]) -> Registry: ...
    def numerals(self, profile: Profile) -> Numerals: ...
    def find(self, folder: Path, reference: str, *, or_folder: bool = False) -> Found: ...
    def names_in(self, folder: Path) -> list[str]: ...
    def likely_files(
        self, document: Document, extension: str, word: str, names: Iterable[str]
    ) -> list[Path] | None: ...
    def open(self, path: Path, referrer: Document | None = None) -> Document: ...
    def include(self, document: Document) -> Document: ...
    def peek(
        self, path: Path, referrer: Document | None = None, data: bytes | None = None
    ) -> Document: ...
    def dump(self, document: Document) -> dict[str, Any]: ...


def locate(
    document: Document, reference: str, place: Located, not_found: str = NOT_FOUND
) -> Path | None:
    """The path of a referenced file. Reports why there is none, or that its letter case differs."""
    found = document.reading.find(document.path.parent, reference)
    if found.rule:
        document.fault(not_found if found.rule == NOT_FOUND else found.rule, place, found.message)
    return found.path


def beside(document: Document, extension: str) -> list[Path]:
    """The ordinary files of one kind in a document's folder, by name."""
    folder = document.path.parent
    listed = document.reading.names_in(folder)
    names = sorted(each for each in listed if each.lower().endswith(extension))
    names = [each for each in names if not is_litter(each)]
    return [path for each in names if (path := document.reading.find(folder, each).path)]
