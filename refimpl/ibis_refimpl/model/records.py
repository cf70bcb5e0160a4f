"""The lines that belong to a keyword, their values, and places in a file."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple, Protocol

from ibis_refimpl.model.gaps import Scope
from ibis_spec import Line

WORD = re.compile(r"\S+")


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


class Record(Scope):
    """A keyword's argument, a sub-parameter or a row.

    `values` has each field that is there and can be read. NA is None. It is the record's
    `__dict__`, so a view only has to declare a field to read it as a plain attribute.
    """

    __slots__ = ("__dict__", "form", "line", "name", "offset", "text")
    values: dict[str, Any]

    def __init__(self, form: Line, text: str, line: int, offset: int = 0, name: str = "") -> None:
        self.form = form
        # The whole line without its comment; the fields start at `offset`.
        self.text = text
        self.line = line
        self.offset = offset
        # The sub-parameter's name, as the data spells it.
        self.name = name
        # A field is absent because it has a fault, which is already reported.
        self.gap = None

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
        for number, match in enumerate(WORD.finditer(self.text, self.offset)):
            if number == index:
                return Place(self.line, match.start() + 1)
        return Place(self.line, self.column)


Record.values = vars(Record)["__dict__"]


def column_of(records: Iterable[Record], field: str) -> list[Any]:
    """One field of each record, or None where it has none."""
    return [each.values.get(field) for each in records]
