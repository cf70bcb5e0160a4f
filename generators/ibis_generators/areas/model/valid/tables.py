"""The rows of numeric tables, which are expanded from a few draws."""

import random
from collections.abc import Callable, Sequence
from itertools import pairwise

from hypothesis import strategies as st

from ibis_generators.engine.part import Part
from ibis_generators.values.drawing import SEEDS, one_in
from ibis_generators.values.quantities import COLUMNS, DIGITS, Columns, between
from ibis_generators.values.written import number

# How strong each of typ, min and max is.
STRENGTHS = st.tuples(st.just(1.0), between(0.8, 0.3).map(float), between(1.25, 3).map(float))
# For a table that has no limit.
_MOST_ROWS = 1000


def points(table: Part, *marks: float, least: int = 2) -> list[float]:
    """From the first mark to the last: a few points, or now and then any number up to the limit.

    A mark between these is among them if there is room. The rest need not be evenly spaced.
    """
    draw, limits = table.draw, table.keyword.rows
    assert limits
    least, most = max(least, limits.min), limits.max or _MOST_ROWS
    counts = [range(least, least + 6), range(least, most + 1), [most]]
    count = min(draw.choice(counts[draw.choice([*[0] * 46, 1, 2])]), most)
    spans = list(pairwise(marks if count >= len(marks) else (marks[0], marks[-1])))
    seed, found = draw(SEEDS), [marks[0]]
    chance = random.Random(seed).random
    for index, (first, last) in enumerate(spans):
        steps = (count - 1 + index) // len(spans)
        shares = ((step + (chance() / 2 if seed else 0)) / steps for step in range(1, steps))
        found += [*(first + (last - first) * each for each in shares), last]
    return found


def tabulate(
    table: Part,
    xs: Sequence[float],
    y: Callable[[float, int], float],
    units: tuple[str, str],
    present: Columns | None = None,
    *,
    gaps: bool = False,
) -> None:
    """Add a row for each x, with `y(x, corner)`. With `gaps`, inner values may be NA."""
    draw = table.draw
    present, digits = present or draw(COLUMNS), max(draw(DIGITS), 4)
    absent = range(0)
    if gaps and len(xs) > 2 and draw(one_in(4)):
        cells = range(3, 3 * len(xs) - 3)
        absent = cells[draw.choice(range(len(cells))) :: draw.choice([len(cells), 7, 4])]
    span = abs(xs[-1] - xs[0])
    for index, x in enumerate(xs):
        written = number(x if abs(x) > span * 1e-12 else 0.0, units[0], max(digits, 6))
        values = (
            number(y(float(written), corner), units[1], digits)
            if present[corner] and 3 * index + corner not in absent
            else None
            for corner in range(3)
        )
        table.row(written, *values)
    table.fill()
