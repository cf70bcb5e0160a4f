"""Numeric tables of four columns, which are most of a real file.

The block path writes each digit as 0, which leaves few distinct lines in a table, and validates
each of those once. Numbers are converted only for the columns that a rule asks for.
"""

import re
from functools import lru_cache
from itertools import islice

from ibis_refimpl.model.nodes import Place
from ibis_refimpl.model.numerals import Numerals
from ibis_refimpl.syntax.grammar import EXPONENT, LETTERS, MANTISSA

WIDTH = 4
CORNERS = ("typ", "min", "max")
Column = list[float | None]

_NUMBER = rf"{MANTISSA}(?:{EXPONENT})?+({LETTERS})"
_ENTRY = rf"[ \t]++(?:{_NUMBER}|[Nn][Aa])"
_ROW = re.compile(rf"[ \t]*+(?:{_NUMBER}{_ENTRY * 3}[ \t]*+)?".encode())
_SHAPE = bytes.maketrans(b"123456789-", b"000000000+")
_MAY_OVERFLOW = re.compile(rb"[eE]\+?000|0{100}")
# Stands among the units of a table in which a number may be too large for a float.
_HUGE = "!"
_FILLED_LINE = re.compile(r"^[ \t]*(?=\S)", re.M)


@lru_cache(maxsize=16384)
def _units_of(shape: bytes) -> frozenset[str] | None:
    """The runs of letters that end a line's numbers; None if the line is neither row nor blank."""
    match = _ROW.fullmatch(shape)
    if match is None:
        return None
    units = {each.decode() for each in match.groups() if each}
    return frozenset(units | {_HUGE} if _MAY_OVERFLOW.search(shape) else units)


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
        self.first: Column = list(map(numerals.read, words[:WIDTH]))
        self.last: Column = list(map(numerals.read, words[-WIDTH:]))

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


def read_block(text: str, line: int, numerals: Numerals) -> Table | None:
    """The table, if each line of the text is a sound row or is blank."""
    if not text.isascii():
        return None
    found = set(map(_units_of, set(text.encode().translate(_SHAPE).split(b"\n"))))
    if None in found:
        return None
    units = {unit for each in found for unit in each or ()}
    if _HUGE in units and any(
        numerals.read(word) is None and word[0] not in "Nn" for word in text.split()
    ):
        return None
    return Table(text, line, sorted(units - {_HUGE}, key=len, reverse=True), numerals)


def is_row(line: str) -> bool:
    """Whether the block path takes a line without a closer look."""
    units = _units_of(line.encode(errors="replace").translate(_SHAPE))
    return units is not None and _HUGE not in units
