"""The shape of a package matrix: its rows, and the column of each entry (IBIS 7.0 section 7.3)."""

from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import NamedTuple

from ibis_refimpl.areas.package.pin_numbers import pin_order, stubs
from ibis_refimpl.areas.package.views import (
    BANDED,
    FULL,
    SPARSE,
    Bandwidth,
    Matrix,
    PackageModel,
    Row,
)
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.wording import plural, short

_ROW_LENGTH, _TOO_WIDE = "matrix/row-length", "bandwidth/too-wide"


class PlacedRow(NamedTuple):
    """A [Row], and the index in [Pin Numbers] of each value's column."""

    node: Row
    columns: Sequence[int]
    values: Sequence[float]


def _model(matrix: Matrix) -> PackageModel:
    return matrix.parent.parent


@rule(
    "matrix/row-sequence",
    _ROW_LENGTH,
    _TOO_WIDE,
    "matrix/undefined-column",
    "matrix/below-diagonal",
    "matrix/repeated-column",
)
def rows_fit_the_pins(matrix: Matrix) -> Iterator[Fault]:
    yield from _shape_faults(matrix) or ()


@once
def _shape_faults(matrix: Matrix) -> list[Fault] | None:
    """None if another fault keeps the shape from being judged."""
    order = pin_order(_model(matrix))
    if order is None or matrix.hides(Matrix.matrix_rows):
        return None
    if fault := next(_out_of_sequence(matrix), None):
        return [fault]
    if matrix.name == SPARSE:
        return list(_sparse_faults(matrix, order))
    if matrix.name == FULL:
        return _wrong_lengths(matrix, range(len(matrix.matrix_rows), 0, -1), "up to the last pin")
    bandwidth = matrix.bandwidth
    is_known = matrix.name == BANDED and bandwidth and bandwidth.name is not None
    return _band_faults(matrix, bandwidth) if bandwidth and is_known else None


def _out_of_sequence(matrix: Matrix) -> Iterator[Fault]:
    rows, pins = matrix.matrix_rows, [each.name.text for each in stubs(_model(matrix))]
    for row, pin in zip(rows, pins, strict=False):
        if row.name not in (pin, None):
            said = f"[Row] {short(row.name)} stands where [Row] {short(pin)} is due"
            yield Fault(row, f"{said}; the rows follow the order of [Pin Numbers]")
    if len(rows) > len(pins):
        said = f"[Pin Numbers] has {plural(len(pins), 'pin')}"
        yield Fault(rows[len(pins)], f"this [Row] is one too many, as {said}")
    if len(rows) < len(pins):
        said = f"{matrix.title} has {plural(len(rows), 'row')} for {plural(len(pins), 'pin')}"
        yield Fault(matrix, f"{said}; [Row] {short(pins[len(rows)])} is due next")


def _wrong_lengths(matrix: Matrix, lengths: Sequence[int], why: str) -> list[Fault]:
    faults = []
    for row, length in zip(matrix.matrix_rows, lengths, strict=True):
        if not row.hides() and len(row.body.values) != length:
            said = f"{short(row.title)} has {plural(len(row.body.values), 'entry', 'entries')}"
            message = f"{said}, but takes {length}: the diagonal and those after it, {why}"
            faults.append(Fault(row, message, _ROW_LENGTH))
    return faults


def _band_faults(matrix: Matrix, bandwidth: Bandwidth) -> list[Fault]:
    """Nothing but the rows tells whether a band circles back, so the better fit is taken."""
    size, width = len(matrix.matrix_rows), bandwidth.name
    said = f"[Bandwidth] is {width}, but for {plural(size, 'pin')} it may be at most"
    if width >= size:
        return [Fault(bandwidth, f"{said} {size - 1}", _TOO_WIDE)]
    lengths = [min(width + 1, size - index) for index in range(size)]
    tapering = _wrong_lengths(matrix, lengths, f"for [Bandwidth] {width}, up to the last pin")
    circling = _wrong_lengths(matrix, [width + 1] * size, f"for [Bandwidth] {width}, circling back")
    last = matrix.matrix_rows[-1]
    if min(tapering, circling, key=lambda each: _misfit(each, last)) is tapering:
        return tapering
    if not matrix.profile.tables["matrices"]["circular_bands"]:
        return tapering[:1]
    if width > (most := (size - 1) // 2):
        return [Fault(bandwidth, f"{said} {most} if the band circles back", _TOO_WIDE)]
    return circling


def _misfit(faults: list[Fault], last: Row) -> tuple[int, bool]:
    return len(faults), any(each.place is last for each in faults)


def _sparse_faults(matrix: Matrix, order: dict[str, int]) -> Iterator[Fault]:
    for index, row in enumerate(matrix.matrix_rows):
        pins = (row.body and row.body.pins) or ()
        columns = set(map(order.get, pins, repeat(-1)))
        if len(columns) < len(pins) or (columns and min(columns) < index):
            yield from _column_faults(row, index, order)


def _column_faults(row: Row, index: int, order: dict[str, int]) -> Iterator[Fault]:
    seen: dict[str, int] = {}
    for pin, place in zip(row.body.pins or (), row.body.places(row), strict=True):
        if pin not in order:
            yield Fault(place, f"{short(pin)} is not in [Pin Numbers]", "matrix/undefined-column")
        elif order[pin] < index:
            said = f"{short(pin)} comes before {short(row.name)} in [Pin Numbers]"
            message = f"{said}, so this entry belongs in [Row] {short(pin)}"
            yield Fault(place, message, "matrix/below-diagonal")
        elif seen.setdefault(pin, place.line) != place.line:
            message = f"this row has an entry for {short(pin)} already, on line {seen[pin]}"
            yield Fault(place, message, "matrix/repeated-column")


@once
def placed_rows(matrix: Matrix) -> list[PlacedRow]:
    """A row for each pin, or none at all unless each entry is sound and has a place of its own."""
    rows, order = matrix.matrix_rows, pin_order(_model(matrix)) or {}
    if _shape_faults(matrix) != [] or len(order) < len(rows):
        return []
    if any(map(Row.hides, rows)):
        return []
    return [
        PlacedRow(row, _columns(row, index, order), row.body.values)
        for index, row in enumerate(rows)
    ]


def _columns(row: Row, index: int, order: dict[str, int]) -> Sequence[int]:
    if row.body.pins is not None:
        return list(map(order.__getitem__, row.body.pins))
    columns = range(index, index + len(row.body.values))
    return columns if columns.stop <= len(order) else [each % len(order) for each in columns]


@once
def diagonal(matrix: Matrix) -> list[float]:
    """The self value of each pin, if `placed_rows` has any. One that is left out is zero."""
    return [
        row.values[row.columns.index(index)] if index in row.columns else 0.0
        for index, row in enumerate(placed_rows(matrix))
    ]
