"""Measures of the shape of a curve. Each takes its x and its y values, with x in order."""

from bisect import bisect_left, bisect_right
from itertools import accumulate, compress, count
from operator import eq, or_, sub

from ibis_refimpl.areas.model.circuit import interpolate

Point = tuple[float, float]
Values = list[float]


def within(xs: Values, ys: Values, low: float, high: float) -> tuple[Values, Values]:
    """The points from one x to another."""
    part = slice(bisect_left(xs, low), bisect_right(xs, high))
    return xs[part], ys[part]


def reaching(ys: Values, share: float) -> int:
    """The first point that has come this share of the way from the first value to the last."""
    level = ys[0] + share * (ys[-1] - ys[0])
    has_reached = level.__le__ if ys[-1] >= ys[0] else level.__ge__
    return next(compress(count(), map(has_reached, ys)), len(ys) - 1)


def crossing(xs: Values, ys: Values, share: float) -> Point:
    """Where an edge first comes this share of its way."""
    after, level = max(reaching(ys, share), 1), ys[0] + share * (ys[-1] - ys[0])
    step = ys[after] - ys[after - 1]
    part = (level - ys[after - 1]) / step if step else 0.0
    return xs[after - 1] + part * (xs[after] - xs[after - 1]), level


def settling(ys: Values, slack: float) -> int:
    """The point from which a curve stays this near to its last value."""
    backwards, ends = ys[::-1], len(ys) - 1
    outside = (map((ys[-1] + slack).__lt__, backwards), map((ys[-1] - slack).__gt__, backwards))
    return min(ends + 1 - next(compress(count(), map(or_, *outside)), ends + 1), ends)


def drift(xs: Values, ys: Values, end: int, share: float) -> float:
    """How far a curve moves in this share of its length at its start (0) or its end (-1)."""
    inner = xs[end] + (1 if end == 0 else -1) * share * (xs[-1] - xs[0])
    return abs(ys[end] - interpolate(xs, ys, inner))


def greatest_fall(ys: Values, floor: float) -> tuple[int, int, float]:
    """The top and the bottom of the worst fall, and its share of the top or at least of `floor`."""
    tops = list(accumulate(ys, max))
    falls = [(top - y) / max(abs(top), floor) for top, y in zip(tops, ys, strict=True)]
    bottom = falls.index(max(falls))
    return ys.index(tops[bottom]), bottom, falls[bottom]


def stairs(ys: Values, least: float) -> list[int]:
    """The points at which a level stretch ends in a jump of at least this much."""
    level = compress(count(1), map(eq, ys, ys[1:-1]))
    return [each for each in level if abs(ys[each + 1] - ys[each]) >= least]


def sharpest_bend(xs: Values, ys: Values) -> tuple[int, float]:
    """The point farthest from the line between its neighbours, and how far it is.

    This is the measure of Appendix A of the quality specification.
    """
    runs, rises = list(map(sub, xs[1:], xs)), list(map(sub, ys[1:], ys))
    offsets = [
        abs(rise * next_run - next_rise * run) / (run + next_run) if run + next_run else 0.0
        for run, next_run, rise, next_rise in zip(runs, runs[1:], rises, rises[1:], strict=False)
    ]
    return (offsets.index(max(offsets)) + 1, max(offsets)) if offsets else (0, 0.0)
