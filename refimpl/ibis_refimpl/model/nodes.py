"""The typed tree of a file: keywords, and the lines that belong to them."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from ibis_spec import Keyword, Line, Profile

if TYPE_CHECKING:
    from ibis_refimpl.model.document import Document
    from ibis_refimpl.model.tables import Table

_WORD = re.compile(r"\S+")


class Located(Protocol):
    """Anything that a finding can be placed at."""

    @property
    def line(self) -> int: ...

    @property
    def column(self) -> int: ...


class Place(NamedTuple):
    line: int
    column: int = 1


class Word(NamedTuple):
    """A word, or a whole line, of a keyword's body."""

    text: str
    line: int
    column: int


class Corners(NamedTuple):
    """Three values. NA is None."""

    typ: Any
    min: Any
    max: Any

    def filled(self) -> "Corners":
        """With typ in place of NA."""
        return Corners(*(self.typ if each is None else each for each in self))


class Slope(NamedTuple):
    dv: float
    dt: float


class Record:
    """A keyword's argument, a sub-parameter or a row.

    `values` has each field that is there and can be read. NA is None.
    """

    __slots__ = ("broken", "form", "line", "name", "offset", "text", "values")

    def __init__(self, form: Line, text: str, line: int, offset: int = 0, name: str = "") -> None:
        self.form = form
        # The whole line without its comment; the fields start at `offset`.
        self.text = text
        self.line = line
        self.offset = offset
        # The sub-parameter's name, as the data spells it.
        self.name = name
        self.values: dict[str, Any] = {}
        # A field is absent from `values` because it has a fault, which is already reported.
        self.broken = False

    def __getitem__(self, field: str) -> Any:
        return self.values[field]

    def __contains__(self, field: str) -> bool:
        return field in self.values

    def get(self, field: str, default: Any = None) -> Any:
        return self.values.get(field, default)

    @property
    def value(self) -> Any:
        """The value of the first field, or None."""
        return self.values.get(self.form.fields[0].name)

    @property
    def column(self) -> int:
        return len(self.text) - len(self.text.lstrip()) + 1

    def at(self, field: str) -> Place:
        """Where a field stands."""
        index = 0
        for each in self.form.fields:
            if each.name == field:
                break
            index += 3 if each.type in ("corners", "ramp") else 1
        return self.at_word(index)

    def at_word(self, index: int) -> Place:
        for number, match in enumerate(_WORD.finditer(self.text, self.offset)):
            if number == index:
                return Place(self.line, match.start() + 1)
        return Place(self.line, self.column)


class Node:
    """A keyword in a file. The root stands for the file, and its id is the file's kind."""

    def __init__(
        self, keyword: Keyword, document: "Document", parent: "Node | None", line: int, column: int
    ) -> None:
        self.keyword = keyword
        self.id = keyword.id
        self.document = document
        self.parent = parent
        self.line = line
        self.column = column
        self.children: list[Node] = []
        self.argument: Record | None = None
        # The column headings, as the data spells them. Empty if they have a fault.
        self.headings: list[str] = []
        self.parameters: list[Record] = []
        self.rows: list[Record] = []
        # The rows of a numeric table that can be read.
        self.table: Table | None = None
        # The lines below the keyword, kept for a body reader, and what the reader made of them.
        self.text = ""
        self.body: Any = None
        # No row or line of its own has a fault that hides a value.
        self.complete = True
        # Members that are misspelled, misplaced or too new: not there, but not to be demanded.
        self.suspects: set[str] = set()
        self.cache: dict[Any, Any] = {}
        self._by_id: dict[str, list[Node]] = {}

    def __repr__(self) -> str:
        return f"<{self.title} on line {self.line}>"

    @property
    def profile(self) -> Profile:
        return self.document.profile

    @property
    def name(self) -> Any:
        """The first field of the argument: a name, a number or corners. None if it is faulty."""
        return self.argument.value if self.argument else None

    @property
    def title(self) -> str:
        """How a message calls it: `[Model] dq`."""
        if self.parent is None:
            return "the file"
        name = self.argument.get("name") if self.argument else None
        return f"[{self.keyword.name}] {name}" if name else f"[{self.keyword.name}]"

    def adopt(self, child: "Node") -> None:
        self.children.append(child)
        self._by_id.setdefault(child.id, []).append(child)

    def all(self, id: str) -> list["Node"]:
        """The children with a keyword's id."""
        return self._by_id.get(id, [])

    def child(self, id: str) -> "Node | None":
        children = self._by_id.get(id)
        return children[0] if children else None

    def rows_of(self, id: str) -> list[Record]:
        """The rows of all the children with this id."""
        return [row for child in self.all(id) for row in child.rows]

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
        if parameter := self.parameter(name):
            return parameter.value
        return self.argument.get(name) if self.argument else None

    def members(self, member: str) -> "list[Node] | list[Record]":
        """The lines of a sub-parameter (`"Vinl"`) or of a child keyword (`"[Ramp]"`)."""
        return self.all(member[1:-1]) if member[0] == "[" else self.parameters_named(member)

    def lacks(self, member: str) -> bool:
        """Whether a member is absent, and no other finding is about an attempt at it."""
        suspected = member in self.suspects or member in self.document.misplaced
        return not suspected and not self.members(member)

    def lines(self) -> Iterator[Word]:
        """For a body reader: each line below the keyword that is not blank, stripped."""
        for number, line in enumerate(self.text.split("\n"), self.line):
            if text := line.strip():
                yield Word(text, number, line.index(text[0]) + 1)

    def words(self, pattern: re.Pattern[str] = _WORD) -> Iterator[Word]:
        """For a body reader: each word below the keyword, or each match of a pattern."""
        for number, line in enumerate(self.text.split("\n"), self.line):
            for match in pattern.finditer(line):
                yield Word(match[0], number, match.start() + 1)
