"""The block path for numeric tables, which are most of a real file.

With each digit written as 0, a table has few distinct lines. Each is matched once against the
production of a row.
"""

import re
from collections.abc import Callable
from functools import lru_cache

from ibis_refimpl.model.tables import WIDTH, Column, Table
from ibis_refimpl.syntax import grammar
from ibis_refimpl.syntax.productions import Grammar, regex, shared

SHAPE = bytes.maketrans(b"123456789-", b"000000000+")
_DIGITS = bytes.maketrans(b"123456789", b"000000000")
_MAY_OVERFLOW = re.compile(rb"[eE]\+?000|0{100}")
_HUGE = "!"


@shared
def units_of_word(g: Grammar) -> Callable[[bytes], str | None]:
    """From the shape of a word to the letters of its number. None if it needs a closer look."""
    numerals, is_number = grammar.numerals(g), grammar.number(g).regex.fullmatch

    @lru_cache(maxsize=4096)
    def letters(shape: bytes) -> str | None:
        parts = numerals.parts(shape.decode()) if is_number(shape.decode()) else None
        return None if not parts or parts[4] else parts[3] or ""

    return letters


@shared
def _units_of_line(g: Grammar) -> Callable[[bytes], tuple[str | None, ...]]:
    is_row, letters = re.compile(regex(grammar.table_row(g)).encode()).match, units_of_word(g)

    @lru_cache(maxsize=16384)
    def units(shape: bytes) -> tuple[str | None, ...]:
        """The letters in each column, and then whether a number may be too large for a float.

        It has None if the line is neither blank nor a row whose numbers end with letters.
        """
        words = shape.split()
        if not words or not is_row(shape):
            return (None if words else "",) * (WIDTH + 1)
        found = ["" if each[0] in b"Nn" else letters(each) for each in words]
        return *found, _HUGE if _MAY_OVERFLOW.search(shape) else ""

    return units


@lru_cache(maxsize=256)
def _by_column(lines: frozenset[tuple[str | None, ...]]) -> list[list[str]] | None:
    """The units of each column, the longest first."""
    if any(None in each for each in lines):
        return None
    columns = (set(filter(None, each)) for each in zip(*lines, strict=True))
    return [sorted(each, key=len, reverse=True) for each in columns]


def read_block(
    g: Grammar,
    text: str,
    line: int,
    sweeps: dict[str, Column] | None = None,
    *,
    whole: bool = False,
) -> Table | None:
    """The table, if each line of the text is a sound row or is blank. See `Table` for the rest."""
    if not text.isascii():
        return None
    shapes = set(text.encode().translate(SHAPE).split(b"\n"))
    units = _by_column(frozenset(map(_units_of_line(g), shapes)))
    if units is None:
        return None
    if units[WIDTH] and not all(map(grammar.number_or_na(g).takes, text.split())):
        return None
    sweeps = {} if sweeps is None else sweeps
    return Table(text, line, units[:WIDTH], grammar.numerals(g), sweeps, whole=whole)


def shape_of(line: str) -> bytes | None:
    """A line with each digit as 0. None if its digits may decide whether a number is sound."""
    data = line.encode(errors="replace")
    is_plain = line.isascii() and not _MAY_OVERFLOW.search(data.translate(SHAPE))
    return data.translate(_DIGITS) if is_plain else None


def is_row(g: Grammar, line: str) -> bool:
    """Whether the block path takes a line without a closer look."""
    shape = line.encode().translate(SHAPE)
    return line.isascii() and {None, _HUGE}.isdisjoint(_units_of_line(g)(shape))
