"""A numeric table of four columns. A column is converted only when a rule asks for it."""

import re
from itertools import islice

from ibis_refimpl.model.numerals import Numerals
from ibis_refimpl.model.records import Place

WIDTH = 4
CORNERS = ("typ", "min", "max")
Column = list[float | None]

_FILLED_LINE = re.compile(r"^[ \t]*(?=\S)", re.M)


class Table:
    """Rows that are known to be sound. Column 0 is the voltage or time; 1 to 3 the corners."""

    def __init__(self, text: str, line: int, units: list[str], numerals: Numerals) -> None:
        self._text = text
        # The line on which the text starts.
        self._line = line
        self.units = units
        self._numerals = numerals
        words = text.split()
        self._count = len(words) // WIDTH
        # Nearly every rule wants the first column, and the two end rows.
        self._columns = {0: numerals.read_column(words[::WIDTH], units)}
        self.first: Column = list(map(numerals.parse, words[:WIDTH]))
        self.last: Column = list(map(numerals.parse, words[-WIDTH:]))

    def __len__(self) -> int:
        return self._count

    @property
    def x(self) -> list[float]:
        """The first column, which has no NA."""
        return self._columns[0]  # type: ignore[return-value]

    def column(self, index: int) -> Column:
        """One column in SI units, with None for NA."""
        if index not in self._columns:
            words = self._text.split()
            for each in range(1, WIDTH):
                self._columns[each] = self._numerals.read_column(words[each::WIDTH], self.units)
        return self._columns[index]

    def has_numbers(self, index: int) -> bool:
        if self._count and (self.first[index] is not None or self.last[index] is not None):
            return True
        return self.column(index).count(None) < self._count

    def rows(self) -> list[Column]:
        return list(map(list, zip(*map(self.column, range(WIDTH)), strict=True)))

    def place(self, row: int) -> Place:
        """Where a row stands; a negative number counts from the end."""
        start = next(islice(_FILLED_LINE.finditer(self._text), row % self._count, None))
        line = self._line + self._text.count("\n", 0, start.start())
        return Place(line, len(start[0]) + 1)

    def words(self) -> list[str]:
        return self._text.split()
