"""The rows of numeric tables."""

from collections.abc import Callable, Sequence

from ibis_generators.areas.model.valid.electrical import columns
from ibis_generators.engine.part import Part
from ibis_generators.values.quantities import Columns
from ibis_generators.values.written import number

# How strong each of typ, min and max is.
STRENGTH = (1.0, 0.8, 1.25)


def row_count(table: Part, least: int = 2) -> int:
    """A few rows, and now and then as many as are allowed."""
    limits = table.keyword.rows
    assert limits
    least, most = max(least, limits.min), limits.max or 100
    extra = table.dice.between(0, 47)
    return most if extra == 47 else min(least + extra // 8, most)


def evenly(first: float, last: float, count: int) -> list[float]:
    return [first + (last - first) * index / (count - 1) for index in range(count)]


def through(first: float, knee: float, last: float, count: int) -> list[float]:
    """Points from one end to the other. If there are more than two, the knee is among them."""
    if count < 3:
        return [first, last]
    before = max(2, count // 2)
    return evenly(first, knee, before) + evenly(knee, last, count - before + 1)[1:]


def tabulate(
    table: Part,
    xs: Sequence[float],
    y: Callable[[float, int], float],
    units: tuple[str, str],
    present: Columns | None = None,
    *,
    gaps: bool = False,
) -> None:
    """Add a row for each x, with `y(x, corner)`. With `gaps`, one inner value may be NA."""
    present = present or columns(table)
    inner = len(xs) - 2
    gap = None
    if gaps and inner > 0 and table.dice.one_in(6):
        gap = table.dice.between(1, inner), table.dice.between(0, 2)
    for index, x in enumerate(xs):
        # Rounding at a fixed place first keeps the noise of floats out of a zero.
        written = number(round(x, 15 if units[0] == "s" else 6), units[0], 6)
        values = (
            number(round(y(float(written), corner), 9), units[1])
            if present[corner] and gap != (index, corner)
            else None
            for corner in range(3)
        )
        table.row(written, *values)
    table.fill()
