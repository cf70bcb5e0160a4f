"""Rows that are kept by column, as the block path reads them."""

from collections import deque
from collections.abc import Sequence
from itertools import repeat
from operator import setitem
from typing import Any, NamedTuple

from ibis_refimpl.model.records import Record
from ibis_spec import Line


class Columns(NamedTuple):
    """Most rules on a long list need only these, so a record is made when one is asked for."""

    kind: type[Record]
    form: Line
    # The number and the text of each row, and how many of the columns it has.
    lines: list[tuple[int, str]]
    widths: list[int]
    # The values of each field that is in use, with None where a row has none.
    by_field: dict[str, Sequence[Any]]

    def record(self, index: int) -> Record:
        line, text = self.lines[index]
        record = self.kind(self.form, text, line)
        given = list(self.by_field.items())[: self.widths[index]]
        record.values = {name: column[index] for name, column in given}
        return record

    def records(self) -> list[Record]:
        """The same for each row, in half the time of a call for each."""
        form, records = self.form, list(map(object.__new__, repeat(self.kind, len(self.lines))))
        for row, (line, text), values in zip(records, self.lines, self._values(), strict=True):
            row.form, row.text, row.line = form, text, line
            row.offset, row.name, row.gap = 0, "", None
            row.values = values
        return records

    def _values(self) -> list[dict[str, Any]]:
        rows: list[dict[str, Any]] = [{} for _ in self.widths]
        narrowest = min(self.widths)
        for index, (name, column) in enumerate(self.by_field.items()):
            if index < narrowest:
                deque(map(setitem, rows, repeat(name), column), maxlen=0)
                continue
            for row, width, value in zip(rows, self.widths, column, strict=True):
                if index < width:
                    row[name] = value
        return rows
