"""What the quality rules of all areas share."""

import math
from typing import NamedTuple

from ibis_refimpl.model.document import Node

# No part of a signal's path has this much, and the smallest common values have more once their
# scale letter is lost: 0.01 for 0.01 nH, and 100 for 100 mV.
SCALE_LIMITS = {"F": 1e-3, "H": 1e-3, "s": 1e-3, "V": 75.0, "A": 5.0}
_PREFIXES = dict(zip(range(-5, 4), (*"fpnum", "", *"kMG"), strict=True))


class Mark(NamedTuple):
    """The place of a fault that a plot shows."""

    line: int
    column: int
    # The table whose plot it is on, or the model for a plot of summed currents.
    plot: Node
    points: tuple[tuple[float, float], ...]
    # Of a model's two sums, it is on that of the clamps alone.
    is_off: bool = False


def amount(value: float, unit: str) -> str:
    """`4.7 mA`."""
    value = float(f"{value:.4g}") + 0.0
    power = math.floor(math.log10(abs(value)) / 3) if value and math.isfinite(value) else 0
    if power not in _PREFIXES or (unit == "V" and abs(value) >= 0.1):
        power = 0
    return f"{value / 1000.0**power:.4g} {_PREFIXES[power]}{unit}"


def is_power_aware(node: Node) -> bool:
    """Whether a node's file has any data for power-aware analysis, and so is asked for it all."""
    return any(map(node.document.nodes, ("ISSO PD", "ISSO PU", "Composite Current")))
