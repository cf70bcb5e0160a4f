"""The values of a package matrix (IBIS 7.0 section 7.3, RLC Matrix Notes)."""

from collections.abc import Iterable, Iterator
from operator import add

from ibis_refimpl.areas.package.matrices import diagonal, placed_rows
from ibis_refimpl.areas.package.views import Matrix, Row
from ibis_refimpl.model import limits
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.wording import all_of, short

# The sum off the diagonal, in units of the entry on it: what rounding explains, and an error.
_ROUNDING = 1.01
_FAR = 1.25
_CAPACITANCE_FAR = "matrix/capacitance-far-from-dominant"
_INVERSE_FAR = "matrix/inverse-far-from-dominant"
_SINGULAR = 1e-12

Square = list[list[float]]


def _mutuals(matrix: Matrix, rows: Iterable[int]) -> Iterator[tuple[int, int, float]]:
    """Each entry of these rows off the diagonal that is not zero, with the indexes of its pins."""
    placed = placed_rows(matrix)
    for index in rows:
        for column, value in zip(placed[index].columns, placed[index].values, strict=True):
            if value and column != index:
                yield index, column, value


@once
def _extremes(matrix: Matrix) -> list[tuple[float, float]]:
    """For each row: bounds on its entries off the diagonal. They spare most rows a closer look."""
    found = []
    for index, (_, columns, values) in enumerate(placed_rows(matrix)):
        others = list(values)
        if index in columns:
            others[columns.index(index)] = 0.0
        found.append((min(others), max(others)) if others else (0.0, 0.0))
    return found


def _sums_of_mutuals(matrix: Matrix) -> list[float]:
    """For each pin, of their magnitudes."""
    sums = [0.0] * len(placed_rows(matrix))
    for index, (_, columns, values) in enumerate(placed_rows(matrix)):
        if isinstance(columns, range):
            sizes, after = list(map(abs, values[1:])), slice(index + 1, columns.stop)
            sums[index], sums[after] = sum(sizes, sums[index]), map(add, sums[after], sizes)
            continue
        for column, size in zip(columns, map(abs, values), strict=True):
            if column != index:
                sums[index] += size
                sums[column] += size
    return sums


def _row(matrix: Matrix, index: int) -> Row:
    return placed_rows(matrix)[index].node


def _pin(matrix: Matrix, index: int) -> str:
    return short(_row(matrix, index).name)


def _has_negative_diagonal(matrix: Matrix) -> bool:
    return min(diagonal(matrix), default=0) < 0


@rule("matrix/negative-diagonal")
def diagonal_is_not_negative(matrix: Matrix) -> Iterator[Fault]:
    for index, value in enumerate(diagonal(matrix)):
        if value < 0:
            said = f"the self value of {_pin(matrix, index)} in {matrix.title} is {value:g}"
            yield Fault(_row(matrix, index), f"{said}, and may not be negative")
            return


@rule("matrix/positive-mutual-capacitance")
def mutual_capacitance_is_negative(matrix: Matrix) -> Iterator[Fault]:
    rows = (index for index, (_, greatest) in enumerate(_extremes(matrix)) if greatest > 0)
    for index, column, value in _mutuals(matrix, rows):
        if value > 0:
            said = f"the capacitance between {_pin(matrix, index)} and {_pin(matrix, column)}"
            message = f"{said} is {value:g}; as a Maxwell capacitance it should be negative"
            yield Fault(_row(matrix, index), message)
            return


@rule("matrix/capacitance-not-dominant", _CAPACITANCE_FAR)
def capacitance_is_dominant(matrix: Matrix) -> Iterator[Fault]:
    sums = _sums_of_mutuals(matrix)
    levels = [(_FAR, _CAPACITANCE_FAR, "must")] if matrix.profile.holds(_CAPACITANCE_FAR) else []
    for most, id, verb in (*levels, (_ROUNDING, "", "should")):
        for index, own in enumerate(diagonal(matrix)):
            if 0 <= own * most < sums[index]:
                said = f"the self capacitance of {_pin(matrix, index)} is {own:g}"
                message = f"{said}, and {verb} be at least {sums[index]:g}, the sum of its mutuals"
                yield Fault(_row(matrix, index), message, id)
                return


@once
def _first_excess(matrix: Matrix) -> tuple[int, int, float] | None:
    """The first pin that has a mutual as large as its self value, the other pin, and the mutual."""
    own = diagonal(matrix)
    least = min(own, default=0.0)
    rows = (
        index for index, (low, high) in enumerate(_extremes(matrix)) if max(-low, high) >= least
    )
    excesses = (
        (pin, index + column - pin, value)
        for index, column, value in _mutuals(matrix, rows)
        for pin in (index, column)
        if 0 <= own[pin] <= abs(value)
    )
    return min(excesses, default=None)


@rule("matrix/mutual-exceeds-self")
def self_exceeds_each_mutual(matrix: Matrix) -> Iterator[Fault]:
    if excess := _first_excess(matrix):
        index, other, value = excess
        own = diagonal(matrix)[index]
        yield Fault(
            _row(matrix, index),
            f"the self value of {_pin(matrix, index)} in {matrix.title} is {own:g}, and must be "
            f"larger than the magnitude of its mutual with {_pin(matrix, other)}, {value:g}",
        )


@rule("matrix/inverse-not-dominant", _INVERSE_FAR)
def inverse_is_dominant(matrix: Matrix) -> Iterator[Fault]:
    if _has_negative_diagonal(matrix) or _first_excess(matrix):
        return
    faults = list(_inverse_faults(matrix))
    yield from ([each for each in faults if each.rule] or faults)[:1]


def _inverse_faults(matrix: Matrix) -> Iterator[Fault]:
    for group, square in _coupled_groups(matrix):
        inverse = _inverse(square)
        if inverse is None or not _is_dominant(inverse, _ROUNDING):
            is_far = (
                inverse and matrix.profile.holds(_INVERSE_FAR) and not _is_dominant(inverse, _FAR)
            )
            flaw = "is singular" if inverse is None else "has an inverse that is not"
            pins = all_of(_pin(matrix, each) for each in group)
            verb = "must" if is_far else "should"
            said = f"{matrix.title} {verb} have a diagonally dominant inverse"
            message = f"{said}, but its part for the pins {pins} {flaw}"
            yield Fault(matrix, message, _INVERSE_FAR if is_far else "")


def _coupled_groups(matrix: Matrix) -> Iterator[tuple[list[int], Square]]:
    """Each group of coupled pins that is small enough, with its part of the matrix, scaled to 1."""
    own = diagonal(matrix)
    groups = [[index] for index in range(len(own))]
    # A row has nothing to join once its group has all pins.
    rows = (index for index in range(len(own)) if len(groups[index]) < len(own))
    for index, column, _ in _mutuals(matrix, rows):
        if groups[index] is not groups[column]:
            smaller, larger = sorted((groups[index], groups[column]), key=len)
            larger += smaller
            for each in smaller:
                groups[each] = larger
    for index, group in enumerate(groups):
        if group[0] == index and 1 < len(group) <= limits.INVERTED_PINS:
            yield sorted(group), _part(matrix, sorted(group))


def _part(matrix: Matrix, group: list[int]) -> Square:
    positions = {pin: position for position, pin in enumerate(group)}
    scale = max(diagonal(matrix)[pin] for pin in group)
    square = [[0.0] * len(group) for _ in group]
    for here, pin in enumerate(group):
        row = placed_rows(matrix)[pin]
        for column, value in zip(row.columns, row.values, strict=True):
            if value:
                square[here][positions[column]] = square[positions[column]][here] = value / scale
    return square


def _inverse(square: Square) -> Square | None:
    """By Gauss-Jordan elimination with partial pivoting. None if there is none."""
    size = len(square)
    rows = [row + [float(at == index) for at in range(size)] for index, row in enumerate(square)]
    for index in range(size):
        # Each step drops the column that it has cleared.
        rows[index:] = sorted(rows[index:], key=lambda row: -abs(row[0]))
        lead = rows[index][0]
        if abs(lead) <= _SINGULAR * square[index][index]:
            return None
        pivot = [each / lead for each in rows[index][1:]]
        rows = [
            [each - row[0] * other for each, other in zip(row[1:], pivot, strict=True)]
            for row in rows
        ]
        rows[index] = pivot
    return rows


def _is_dominant(square: Square, most: float) -> bool:
    return all(
        (1 + most) * abs(row[index]) >= sum(map(abs, row)) for index, row in enumerate(square)
    )
