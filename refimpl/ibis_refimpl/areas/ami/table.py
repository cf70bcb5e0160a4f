"""Reads the Table format (IBIS 7.0 §10.3.4)."""

from typing import NamedTuple

from ibis_refimpl.areas.ami.branches import Atom, Branch, Problem


class Table(NamedTuple):
    width: int
    cells: list[Atom]
    labels: list[str] | None


def read_table(leaf: Branch, type_leaf: Branch) -> Table:
    rows = [each for each in leaf.children if not _is_labels(each)]
    width = _width(leaf, rows)
    labels = _labels(leaf, width)
    if (count := len(type_leaf.values)) not in (1, width):
        message = f"there are {count} types for {width} columns; give one, or one for each"
        raise Problem("ami-parameter/table-types", type_leaf, message)
    cells = [cell for row in rows for cell in row.items if isinstance(cell, Atom)]
    return Table(width, cells, labels)


def _is_labels(row: Branch) -> bool:
    # In quotes, the word is the first value of a row of strings.
    return bool(row.items) and str(row.items[0]) == "Labels"


def _width(leaf: Branch, rows: list[Branch]) -> int:
    if leaf.values or not rows:
        message = "a Table holds one or more rows, each in parentheses"
        raise Problem("ami-parameter/table-rows", leaf, message)
    width = len(rows[0].items)
    if width == 0:
        raise Problem("ami-parameter/table-rows", rows[0], "this row has no values")
    for row in rows:
        if len(row.items) != width:
            message = f"this row has {len(row.items)} values, but the first has {width}"
            raise Problem("ami-parameter/table-rows", row, message)
    return width


def _labels(leaf: Branch, width: int) -> list[str] | None:
    labels = None
    for index, row in enumerate(leaf.children):
        if not _is_labels(row):
            continue
        if index > 0:
            message = "Labels stands once, before the first row"
            raise Problem("ami-parameter/table-labels", row, message)
        if len(row.values) != width or not all(each.quoted for each in row.values):
            message = f"Labels takes one string in double quotes for each of the {width} columns"
            raise Problem("ami-parameter/table-labels", row, message)
        labels = [each.text for each in row.values]
    return labels
