"""A numeric table of four columns. A column is converted only when a rule asks for it."""

import re
from collections.abc import Sequence
from itertools import islice

from ibis_refimpl.model.numerals import Numerals
from ibis_refimpl.model.records import Place

WIDTH = 4
CORNERS = ("typ", "min", "max")
Column = list[float | None]

_MOST_SWEEPS = 16
_FILLED_LINE = re.compile(r"^([ \t]*+)\S.*", re.M)


class Table:
    """Rows that are known to be sound. Column 0 is the voltage or time; 1 to 3 the corners."""

    def __init__(
        self,
        text: str,
        line: int,
        units: Sequence[Sequence[str]],
        numerals: Numerals,
        sweeps: dict[str, Column],
        *,
        whole: bool = False,
    ) -> None:
        """`units` are those of each column. `sweeps` has the first columns of the file's other
        tables by their text, as most tables share theirs. `whole` converts all columns at once."""
        self._text = text
        # The line on which the text starts.
        self._line = line
        self._units, self._numerals = units, numerals
        words = text.split()
        self._count = len(words) // WIDTH
        # Nearly every rule wants the first column, and the two end rows.
        sweep = " ".join(words[::WIDTH])
        if sweep not in sweeps:
            if len(sweeps) == _MOST_SWEEPS:
                del sweeps[next(iter(sweeps))]
            sweeps[sweep] = numerals.read_column(words[::WIDTH], units[0])
        self._columns = {0: sweeps[sweep]}
        self.first: Column
        self.last: Column
        if whole and words:
            self._convert(words)
            columns = self._columns.values()
            self.first, self.last = [each[0] for each in columns], [each[-1] for each in columns]
        else:
            self.first = list(map(numerals.value, words[:WIDTH]))
            self.last = list(map(numerals.value, words[-WIDTH:]))

    def at_line(self, line: int) -> "Table":
        """The same rows elsewhere in the file. The two share their text and their columns."""
        table = object.__new__(Table)
        vars(table).update(vars(self), _line=line)
        return table

    @property
    def units(self) -> set[str]:
        """Each run of letters that ends a number."""
        return set().union(*self._units)

    def __len__(self) -> int:
        return self._count

    @property
    def x(self) -> list[float]:
        """The first column, which has no NA."""
        return self._columns[0]  # type: ignore[return-value]

    def column(self, index: int) -> Column:
        """One column in SI units, with None for NA."""
        if index not in self._columns:
            self._convert(self._text.split())
        return self._columns[index]

    def _convert(self, words: list[str]) -> None:
        for each in range(1, WIDTH):
            self._columns[each] = self._numerals.read_column(words[each::WIDTH], self._units[each])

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
        return Place(line, len(start[1]) + 1)

    def words(self) -> list[str]:
        return self._text.split()
