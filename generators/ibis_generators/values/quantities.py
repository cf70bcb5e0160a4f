"""Amounts that make sense for their unit."""

import re
from decimal import Decimal

from ibis_generators.values.dice import Dice
from ibis_generators.values.written import Corners, Number, number

# For each unit: the simplest amount, the greatest and the step between.
_RANGES = {
    "": ("1", "10", "0.25"),
    "V": ("1", "5", "0.05"),
    "A": ("1e-3", "50e-3", "0.5e-3"),
    "Ohm": ("10", "1000", "2.5"),
    "F": ("1e-12", "20e-12", "0.1e-12"),
    "H": ("1e-9", "20e-9", "0.1e-9"),
    "s": ("1e-9", "10e-9", "0.05e-9"),
}
# The fields for which the range of their unit makes no sense.
_OWN_RANGES = {"r_pin": ("0.05", "2", "0.025")}
_UNITS = [
    (re.compile(pattern, re.IGNORECASE), unit)
    for pattern, unit in [
        (r"time|delay|dly|slew|^tt|^td$|^trise$|^tfall$", "s"),
        (r"^(c|cac|cpd|c\d|cref)($|[_ ])", "F"),
        (r"^(l|ls|lc)($|[_ ])", "H"),
        (r"^(r|rs|rl|rc|rp\d|rref|rgnd|rpower|rac|zo|resistance)($|[_ ])|_r$", "Ohm"),
        (r"^v($|[_ ]|in|ref|meas|th?$|diff|low|high)|_v$", "V"),
        (r"^i($|[_ ])|_i$", "A"),
    ]
]
# Which of typ, min and max have numbers.
Columns = tuple[bool, bool, bool]
_COLUMNS = [
    (True, False, False),
    *[(True, True, True)] * 3,
    (True, True, False),
    (True, False, True),
]


def unit_of(name: str) -> str:
    """The unit that the name of a field, sub-parameter or keyword suggests, if any."""
    return next((unit for pattern, unit in _UNITS if pattern.search(name)), "")


def amount(dice: Dice, unit: str, name: str = "") -> Number:
    """A usual amount above zero, of any field or of one."""
    return stepped(dice, *_OWN_RANGES.get(name, _RANGES[unit]), unit=unit)


def stepped(dice: Dice, first: str, last: str, step: str, unit: str = "") -> Number:
    """An amount from `first`, which is the simplest, to `last`. The step may be negative."""
    start, size = Decimal(first), Decimal(step)
    return number(start + size * dice.between(0, int((Decimal(last) - start) / size)), unit)


def columns(dice: Dice) -> Columns:
    return dice.pick(_COLUMNS)


def spread(typ: Number, present: Columns, share: float = 0.1) -> Corners:
    """Three corners that grow in magnitude from min to max."""
    low, high = (number(float(typ) * (1 + sign * share), typ.unit) for sign in (-1, 1))
    return Corners(typ, low if present[1] else None, high if present[2] else None)


def corners(dice: Dice, typ: Number) -> Corners:
    """Three corners around a typical amount, with NA for some."""
    return spread(typ, columns(dice))
