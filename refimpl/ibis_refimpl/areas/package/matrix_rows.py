"""The entries below a [Row] of a package matrix (IBIS 7.0 section 7.3).

The block path validates and converts a whole row at once. Only a row that it declines is read line
by line, to place the findings.
"""

import math
import re
import sys
from array import array
from collections.abc import Sequence
from typing import Any, NamedTuple

from ibis_refimpl.model.numerals import Numerals
from ibis_refimpl.plugin import Node, Place, Word, body_reader, parent, plural
from ibis_refimpl.syntax.grammar import EXPONENT, LETTERS, MANTISSA

FULL, BANDED, SPARSE = "Full_matrix", "Banded_matrix", "Sparse_matrix"
_BAD_ENTRY = "row/bad-entry"

_NUMBER = re.compile(rf"{MANTISSA}(?:{EXPONENT})?+({LETTERS})")
# With each digit written as 0, a row has few distinct words to validate.
_SHAPE = str.maketrans("123456789-", "000000000+")
_PAIRS = re.compile(r"(?:\n[ \t]*+(?:\S++[ \t]++\S++[ \t]*+)?+)*+")
_WORD = re.compile(r"\S+")


class Entries(NamedTuple):
    """The entries of the lines that could be read."""

    values: Sequence[float]
    # In a sparse matrix: the pin of each value, and the lines, with the faulty ones left blank.
    pins: Sequence[str] | None = None
    text: str = ""

    def places(self, row: Node) -> list[Place]:
        """Where each entry of a sparse row stands."""
        lines = enumerate(map(_WORD.search, self.text.split("\n")), row.line)
        return [Place(line, first.start() + 1) for line, first in lines if first]

    def to_json(self) -> dict[str, Any]:
        if self.pins is None:
            return {"values": list(self.values)}
        pairs = zip(self.pins, self.values, strict=True)
        return {"entries": [{"pin": pin, "value": value} for pin, value in pairs]}


@body_reader("matrix-row")
def read_row(row: Node) -> Entries | None:
    """None if the format is unknown, or the row has no name, which may then be among the lines."""
    format = parent(row).name
    if format is None or row.name is None:
        row.complete = False
        return None
    is_sparse = format == SPARSE
    block = read_block(row.text, row.document.numerals, is_sparse=is_sparse)
    return block or read_lines(row, is_sparse=is_sparse)


def read_block(text: str, numerals: Numerals, *, is_sparse: bool) -> Entries | None:
    """The entries, unless a line may call for a finding."""
    words = text.split()
    numbers = words[1::2] if is_sparse else words
    shapes = set(" ".join(numbers).translate(_SHAPE).split())
    matches = [match for each in shapes if (match := _NUMBER.fullmatch(each))]
    units = sorted({each[1] for each in matches if each[1]}, key=len, reverse=True)
    if len(matches) < len(shapes) or any(map(numerals.misleads, units)):
        return None
    values: list[Any] = numerals.read_column(numbers, units)
    if None in values or not all(map(math.isfinite, values)):
        return None
    if is_sparse and not _PAIRS.fullmatch(text):
        return None
    return _entries(values, text, is_sparse=is_sparse)


def read_lines(row: Node, *, is_sparse: bool) -> Entries:
    values: list[float] = []
    sound: list[str] = []
    for line, text in enumerate(row.text.split("\n"), row.line):
        words = [Word(each[0], line, each.start() + 1) for each in _WORD.finditer(text)]
        read = _read_pair(row, words) if is_sparse and words else _read_numbers(row, words)
        row.complete = row.complete and read is not None
        values += read or ()
        sound.append(text if read else "")
    return _entries(values, "\n".join(sound), is_sparse=is_sparse)


def _entries(values: list[float], text: str, *, is_sparse: bool) -> Entries:
    if not is_sparse:
        return Entries(array("d", values))
    return Entries(array("d", values), list(map(sys.intern, text.split()[::2])), text)


def _read_pair(row: Node, words: list[Word]) -> list[float] | None:
    if len(words) == 2:
        return _read_numbers(row, words[1:])
    said = f"a line of a sparse row has {plural(len(words), 'entry', 'entries')}"
    row.document.fault(_BAD_ENTRY, words[0], f"{said}, but takes 2 (pin, value)")
    return None


def _read_numbers(row: Node, words: list[Word]) -> list[float] | None:
    values = []
    for word in words:
        value = row.document.number(word.text, word, _BAD_ENTRY)
        if value is None:
            return None
        values.append(value)
    return values
