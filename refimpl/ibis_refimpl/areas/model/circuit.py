"""A buffer at DC: its I-V tables in parallel at the pad, and the level at which a load holds it.

Current into the pad is positive. Nothing here knows of keywords or files.
"""

from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

# The search for a level: its first step, how far it goes, and how close it comes, in volts.
_FIRST_STEP = 0.25
_FARTHEST = 1e3
_PRECISION = 1e-7
_MOST_ROUNDS = 80
# What rounding leaves of currents that cancel, in amperes.
_NO_CURRENT = 1e-14


def interpolate(xs: list[float], ys: list[float], x: float) -> float:
    """On the line through the two nearest points; past an end, the last segment goes on."""
    high = bisect_left(xs, x, 1, len(xs) - 1)
    step = xs[high] - xs[high - 1]
    share = (x - xs[high - 1]) / step if step else 0.0
    return ys[high - 1] + share * (ys[high] - ys[high - 1])


class Curve(NamedTuple):
    """One column of a table without its NA rows, in order of voltage."""

    voltages: list[float]
    currents: list[float]
    # The row of the table that each point comes from.
    rows: "list[int] | range"

    def at(self, voltage: float) -> float:
        return interpolate(self.voltages, self.currents, voltage)


class Branch(NamedTuple):
    """A curve as the pad sees it."""

    curve: Curve
    reference: float
    # 1 if the table's voltage is the pad's less the reference, -1 if it is the other way round.
    sign: int

    def current(self, pad: float) -> float:
        return self.curve.at(self.sign * (pad - self.reference))

    def pad(self, voltage: float) -> float:
        """The pad's voltage at a voltage of the table."""
        return self.reference + self.sign * voltage

    @property
    def span(self) -> tuple[float, float]:
        """The least and the greatest pad voltage that the table has data for."""
        first, last = self.pad(self.curve.voltages[0]), self.pad(self.curve.voltages[-1])
        return min(first, last), max(first, last)


class Load(NamedTuple):
    """A resistor from the pad to a voltage. An infinite one is no load."""

    volts: float
    ohms: float

    def current(self, pad: float) -> float:
        """What it sends into the pad: its load line."""
        return (self.volts - pad) / self.ohms


class Circuit(NamedTuple):
    """The branches that conduct in one state of a buffer."""

    branches: tuple[Branch, ...]

    def current(self, pad: float) -> float:
        total = 0.0
        for (volts, amps, _), reference, sign in self.branches:
            total += interpolate(volts, amps, sign * (pad - reference))
        return total

    def currents(self, pads: list[float]) -> list[float]:
        """The same for many voltages, more quickly."""
        each = (
            [interpolate(volts, amps, sign * (pad - reference)) for pad in pads]
            for (volts, amps, _), reference, sign in self.branches
        )
        return list(map(sum, zip([0.0] * len(pads), *each, strict=True)))

    def knots(self, low: float, high: float) -> list[float]:
        """The two ends, and the pad voltages between them at which the current can bend."""
        pads = {each.pad(volts) for each in self.branches for volts in each.curve.voltages}
        return [low, *sorted(each for each in pads if low < each < high), high]

    def level(self, load: Load) -> float | None:
        """Where the pad settles from the load's voltage. None if it runs away."""
        return _settle(lambda pad: self.current(pad) - load.current(pad), load.volts)

    def has_level_near(self, load: Load, volts: float, slack: float) -> bool:
        """Whether the load line crosses the curve this near to a voltage."""
        low, high = volts - slack, volts + slack
        below, above = (
            self.current(low) - load.current(low),
            self.current(high) - load.current(high),
        )
        if below <= 0 <= above:
            return True
        excess = below, self.current(volts) - load.current(volts), above
        return min(excess) <= 0 <= max(excess)


def pair_levels(
    first: Circuit, second: Circuit, load: Load, between: float
) -> tuple[float, float] | None:
    """The levels of two pads, each with the load, that a resistor of `between` ohms joins."""

    def second_level(pad: float) -> float | None:
        ohms = 1 / (1 / load.ohms + 1 / between)
        return second.level(Load(ohms * (load.volts / load.ohms + pad / between), ohms))

    def excess(pad: float) -> float:
        other = second_level(pad)
        across = 0.0 if other is None else (other - pad) / between
        return first.current(pad) - load.current(pad) - across

    one = _settle(excess, load.volts)
    other = None if one is None else second_level(one)
    return None if one is None or other is None else (one, other)


def _settle(excess: Callable[[float], float], start: float) -> float | None:
    """A zero of the current that drains a node, sought the way that this current moves the node.

    Tables that are not monotonic can have other zeros, which the node does not reach from there.
    """
    near, at_near = start, excess(start)
    step = -_FIRST_STEP if at_near > 0 else _FIRST_STEP
    while at_near and abs(step) < _FARTHEST:
        far, at_far = near + step, excess(near + step)
        if at_far == 0 or (at_far > 0) != (at_near > 0):
            return _zero(excess, near, at_near, far, at_far)
        near, at_near, step = far, at_far, step * 1.5
    return None if at_near else near


def _zero(function: Callable[[float], float], a: float, fa: float, b: float, fb: float) -> float:
    """By the secant, which is exact on one straight segment, and by halving, which finds it."""
    for round in range(_MOST_ROUNDS):
        c = (a + b) / 2 if round % 2 else b - fb * (b - a) / (fb - fa)
        fc = function(c)
        if abs(fc) < _NO_CURRENT or abs(b - a) < _PRECISION:
            break
        if (fc > 0) == (fa > 0):
            a, fa = c, fc
        else:
            b, fb = c, fc
    return c
