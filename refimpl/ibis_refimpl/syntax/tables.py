"""The block path for numeric tables, which are most of a real file.

With each digit written as 0, a table has few distinct lines. Each is matched once against the
production of a row.
"""

import re
from collections.abc import Callable
from functools import lru_cache

from ibis_refimpl.model.tables import Table
from ibis_refimpl.syntax import grammar
from ibis_refimpl.syntax.productions import Grammar, regex, shared

SHAPE = bytes.maketrans(b"123456789-", b"000000000+")
_MAY_OVERFLOW = re.compile(rb"[eE]\+?000|0{100}")
# Stands among the units of a table in which a number may be too large for a float.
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
def _units_of_line(g: Grammar) -> Callable[[bytes], frozenset[str | None]]:
    is_row, letters = re.compile(regex(grammar.table_row(g)).encode()).match, units_of_word(g)

    @lru_cache(maxsize=16384)
    def units(shape: bytes) -> frozenset[str | None]:
        """It has None if the line is neither blank nor a row whose numbers end with letters."""
        words = shape.split()
        if words and not is_row(shape):
            return frozenset([None])
        found = [letters(each) for each in words if each[0] not in b"Nn"]
        return frozenset([*found, _HUGE] if _MAY_OVERFLOW.search(shape) else found)

    return units


def read_block(g: Grammar, text: str, line: int) -> Table | None:
    """The table, if each line of the text is a sound row or is blank."""
    if not text.isascii():
        return None
    shapes = set(text.encode().translate(SHAPE).split(b"\n"))
    found = frozenset().union(*map(_units_of_line(g), shapes))
    if None in found:
        return None
    if _HUGE in found and not all(map(grammar.number_or_na(g).takes, text.split())):
        return None
    units = sorted((each for each in found if each and each != _HUGE), key=len, reverse=True)
    return Table(text, line, units, grammar.numerals(g))


def is_row(g: Grammar, line: str) -> bool:
    """Whether the block path takes a line without a closer look."""
    shape = line.encode().translate(SHAPE)
    return line.isascii() and _units_of_line(g)(shape).isdisjoint((None, _HUGE))
