"""The entries below a [Row] of a package matrix (IBIS 7.0 section 7.3).

The block path validates and converts a whole row at once. Only a row that it declines is read line
by line, to place the findings.
"""

import math
import re
import sys
from array import array
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from ibis_refimpl.areas.package.grammar import matrix_line, sparse_line
from ibis_refimpl.areas.package.views import SPARSE, Entries, Row
from ibis_refimpl.model.functions import body_reader
from ibis_refimpl.model.records import Place, Word
from ibis_refimpl.model.wording import plural
from ibis_refimpl.syntax.grammar import numerals
from ibis_refimpl.syntax.productions import Grammar, grammar, parse, reads, regex, shared
from ibis_refimpl.syntax.tables import SHAPE, units_of_word

_BAD_ENTRY = "row/bad-entry"

# So many rows are alike that the shapes of those with fewer characters are kept.
_SHORT = 256
_WORD = re.compile(r"\S+")


@body_reader("matrix-row")
@reads(matrix_line, sparse_line)
def read_row(row: Row) -> Entries | None:
    """None if the format is unknown, or the row has no name, which may then be among the lines."""
    format = row.parent.name
    if format is None or row.name is None:
        row.hide()
        return None
    is_sparse = format == SPARSE
    block = read_block(row, is_sparse=is_sparse)
    return block or read_lines(row, is_sparse=is_sparse)


@shared
def _units_of_row(g: Grammar, is_sparse: bool) -> Callable[[bytes], list[str] | None]:
    """From the shape of a row to its units, the longest first. None if it needs a closer look."""
    is_pair = re.compile(rf"\s*+\Z|{regex(sparse_line(g))}".encode()).match
    letters, misleads = units_of_word(g), numerals(g).misleads

    def units(shape: bytes) -> list[str] | None:
        # With each digit written as 0, a row has few distinct lines and words to match.
        lines = set(shape.split(b"\n"))
        if is_sparse and not all(map(is_pair, lines)):
            return None
        words = b" ".join(lines).split()
        found = set(map(letters, set(words[1::2] if is_sparse else words)))
        named = sorted(filter(None, found), key=len, reverse=True)
        return None if None in found or any(map(misleads, named)) else named

    known = lru_cache(maxsize=1024)(units)
    return lambda shape: known(shape) if len(shape) < _SHORT else units(shape)


def read_block(row: Row, *, is_sparse: bool) -> Entries | None:
    """The entries, unless a line may call for a finding."""
    text, document = row.text, row.document
    units_of = _units_of_row(grammar(document.profile), is_sparse)
    if not text.isascii() or (units := units_of(text.encode().translate(SHAPE))) is None:
        return None
    words = text.split()
    values: list[Any] = document.numerals.read_column(words[1::2] if is_sparse else words, units)
    try:
        numbers = array("d", values)
    except TypeError:  # A number is too large, and so None.
        return None
    if not math.isfinite(sum(values)):
        return None
    return (
        Entries(numbers, list(map(sys.intern, words[::2])), text) if is_sparse else Entries(numbers)
    )


def read_lines(row: Row, *, is_sparse: bool) -> Entries:
    production = (sparse_line if is_sparse else matrix_line)(grammar(row.profile))
    values: list[float] = []
    sound: list[str] = []
    for line, text in enumerate(row.text.split("\n"), row.line):
        found = parse(production, text) if text.strip() else []
        if found is None:
            row.hide()
            _diagnose(row, text, line, is_sparse=is_sparse)
        for number in (found or [])[is_sparse:]:
            values.append(number.value)
            for rule, message in row.document.numerals.doubts(number.text):
                row.document.fault(rule, Place(line, number.start + 1), message)
        sound.append(text if found else "")
    return _entries(values, "\n".join(sound), is_sparse=is_sparse)


def _entries(values: list[float], text: str, *, is_sparse: bool) -> Entries:
    if not is_sparse:
        return Entries(array("d", values))
    return Entries(array("d", values), list(map(sys.intern, text.split()[::2])), text)


def _diagnose(row: Row, text: str, line: int, *, is_sparse: bool) -> None:
    words = [Word(each[0], line, each.start() + 1) for each in _WORD.finditer(text)]
    if is_sparse and len(words) != 2:
        said = f"a line of a sparse row has {plural(len(words), 'entry', 'entries')}"
        row.document.fault(_BAD_ENTRY, words[0], f"{said}, but takes 2 (pin, value)")
        return
    for word in words[is_sparse:]:
        if row.document.number(word.text, word, _BAD_ENTRY) is None:
            return
