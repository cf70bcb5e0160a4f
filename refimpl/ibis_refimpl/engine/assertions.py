"""Applies the rules that the spec data states as expressions."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, Protocol

from ibis_refimpl.model.document import Document, Node, locate
from ibis_refimpl.model.findings import Finding
from ibis_refimpl.model.records import Located, Record, Word
from ibis_refimpl.model.tables import Table
from ibis_spec import Field, Line, Rule
from ibis_spec.definitions import ARGUMENT, FILES, ROWS
from ibis_spec.expressions.applying import apply
from ibis_spec.expressions.form import Block, Entry, part_of
from ibis_spec.expressions.values import ABSENT, Items, Part, Unknown, plain


class _Reading(Protocol):
    def left_out(self, node: Node, member: str) -> str: ...
    def stands(self, finding: Finding) -> bool: ...
    def note(self, rules: Iterable[str], node: Node, needs: Iterable[str]) -> None: ...


class _Place(NamedTuple):
    """Columns are costly to find, so a field is located only for a finding."""

    document: Document
    at: Located
    field: str = ""
    word: int = 0

    @property
    def line(self) -> int:
        return self.at.line

    def located(self) -> Located:
        if not (self.field and isinstance(self.at, Record)):
            return self.at
        place = self.at.at(self.field)
        if not self.word:
            return place
        before = self.at.text[self.at.offset : place.column - 1].split()
        return self.at.at_word(len(before) + self.word)


def check_assertions(reading: _Reading, rules: Sequence[tuple[Rule, Node]]) -> None:
    """All rules see the faults that were found before, and none sees those of another."""
    tree = _Tree(reading)
    for rule, node in rules:
        if not all(each.built_in for each in node.profile.drafts):
            from ibis_spec.vetting.assertions import is_outdated

            if is_outdated(node.profile, rule.id, node.id):
                continue
        tree.rule = rule
        found: dict[_Place, str] = {}
        for assertion in rule.assertions:
            violations, needs = apply(assertion, tree.block(node), rule.statement)
            reading.note([rule.id], node, needs)
            found = dict(violations) | found
        for place, message in found.items():
            place.document.fault(rule.id, place.located(), message)


class _Tree:
    rule: Rule

    def __init__(self, reading: _Reading) -> None:
        self.reading = reading
        self._blocks: dict[Node, _Block] = {}
        self._errors: dict[Document, dict[int, set[int]]] = {}

    def block(self, node: Node) -> "_Block":
        if node not in self._blocks:
            self._blocks[node] = _Block(self, node)
        return self._blocks[node]

    def errors(self, document: Document) -> dict[int, set[int]]:
        """The columns of each line at which there is an error."""
        if document not in self._errors:
            found = self._errors[document] = {}
            for each in document.findings():
                if each.severity == "error" and self.reading.stands(each):
                    found.setdefault(each.line, set()).add(each.column)
        return self._errors[document]


class _Line(Entry):
    def __init__(self, block: "_Block", record: Record, form: Line) -> None:
        self.form, self._record = form, record
        self.place = _Place(block.node.document, record)
        self._errors = block.errors.get(record.line)

    def field(self, field: Field) -> Part:
        record, name = self._record, field.name
        if name not in record:
            if record.hides():
                raise Unknown
            return ABSENT
        if self._errors and record.at(name).column in self._errors:
            raise Unknown
        value, place = record[name], self.place._replace(field=name)
        if isinstance(value, list):
            value = Items(Part(each, place._replace(word=n)) for n, each in enumerate(value))
        return part_of(value, place)


class _TableRow(Entry):
    def __init__(self, document: Document, table: Table, index: int, form: Line) -> None:
        self.form, self._table, self._index = form, table, index
        self.place = _Place(document, table.place(index))

    def field(self, field: Field) -> Part:
        column = self.form.fields.index(field)
        values = self._table.column(column) if column else self._table.x
        return Part(values[self._index], self.place)


class _Block(Block):
    def __init__(self, tree: _Tree, node: Node) -> None:
        self._tree, self.node = tree, node
        self.profile, self.keyword = node.profile, node.keyword
        self.place = _Place(node.document, node)
        self.hidden = node.document.gap.names if node.document.gap else ()
        self.errors = tree.errors(node.document)

    def parent(self) -> Block | None:
        return self._tree.block(self.node.parent) if self.node.parent else None

    def children(self, id: str) -> list[Block]:
        return [self._tree.block(each) for each in self.node.all(id)]

    def argument(self) -> Entry | None:
        record = self.node.argument
        is_given = record and not self._tree.reading.left_out(self.node, ARGUMENT)
        return _Line(self, record, record.form) if record and is_given else None

    def parameters(self, name: str) -> list[Entry]:
        return [_Line(self, each, each.form) for each in self.node.parameters_named(name)]

    def rows(self) -> list[Entry]:
        node, rows = self.node, self.keyword.rows
        if rows and (table := node.table):
            return [_TableRow(node.document, table, n, rows.line) for n in range(len(table))]
        return [_Line(self, each, rows.line) for each in node.rows] if rows else []

    def body(self) -> Any:
        return self._located(self.node.body)

    def _located(self, value: Any) -> Any:
        """A reader's class may have `located`, which is `to_json` with a `Word` for each name."""
        if isinstance(value, Word):
            return Part(value.text, _Place(self.node.document, value))
        if hasattr(value, "located"):
            return self._located(value.located())
        if hasattr(value, "_asdict") or isinstance(value, dict):
            members = value if isinstance(value, dict) else value._asdict()
            return {key: self._located(each) for key, each in members.items()}
        if isinstance(value, list):
            found = [self._located(each) for each in value]
            return Items(part_of(each, next(_places(each), self.place)) for each in found)
        return value

    def doubt(self, member: str) -> str | None:
        node = self.node
        if need := self._tree.reading.left_out(node, member):
            return need
        if member == ROWS:
            # A row with a fault is still there, but one of a numeric table is not.
            return "" if node.hides() and not any(each.hides() for each in node.rows) else None
        return "" if node.hides(member) else None

    def package_model(self, name: Any) -> Any:
        finder = self.node.document.registry.finders.get("Define Package Model")
        found = finder(self.node.root, plain(name)) if finder else None
        return self._tree.block(found).part if found else super().package_model(name)

    def ports(self, file: Any) -> int:
        from ibis_refimpl.formats.touchstone import read_touchstone

        name, place = plain(file), getattr(file, "place", None) or self.place
        path = locate(place.document, name, place.located()) if isinstance(name, str) else None
        if path is None:
            raise Unknown(self._tree.reading.left_out(self.node, FILES) if name else "")
        found = read_touchstone(path)
        if found.ports is None:
            said = f"the ports of {name} cannot be counted, as {found.problem}"
            place.document.fault(self._tree.rule.id, place.located(), said)
            raise Unknown
        return found.ports


def _places(value: Any) -> Iterator[_Place]:
    """The places of the words in an item of a body."""
    if isinstance(value, Part):
        yield value.place
    elif isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _places(each)
