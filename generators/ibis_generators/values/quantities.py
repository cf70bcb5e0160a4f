"""Strategies for numbers and corners. Each shrinks to a round amount that suits its unit."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import cache, lru_cache

from hypothesis import strategies as st

from ibis_generators.values.drawing import one_in
from ibis_generators.values.written import MOST_DIGITS, Corners, Number, number, shortened

# With any scale letter, the digits before the letter still fit a double.
MOST_EXPONENT = 290
DIGITS = st.integers(2, MOST_DIGITS)
# The power of ten of a usual amount.
_POWERS = {"A": -3, "Ohm": 1, "F": -12, "H": -9, "s": -9}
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
Numbers = st.SearchStrategy[Number]
# Which of typ, min and max have numbers.
Columns = tuple[bool, bool, bool]
COLUMNS: st.SearchStrategy[Columns] = st.tuples(st.just(True), st.booleans(), st.booleans())


def unit_of(name: str) -> str:
    """The unit that the name of a field, sub-parameter or keyword suggests, if any."""
    return next((unit for pattern, unit in _UNITS if pattern.search(name)), "")


@lru_cache(maxsize=1024)
@st.composite
def between(draw: st.DrawFn, first: float, last: float, unit: str = "") -> Number:
    """From `first`, which is the simplest, to `last`, which may be less. Both are included."""
    digits, ends = draw(DIGITS), (Decimal(str(first)), Decimal(str(last)))
    amount = ends[0] + (ends[1] - ends[0]) * draw(st.integers(0, 10**digits)) / 10**digits
    return number(min(max(Decimal(f"{amount:.{digits}g}"), min(ends)), max(ends)), unit)


@cache
@st.composite
def amounts(
    draw: st.DrawFn, unit: str, *, zero: bool = False, signed: bool = False, width: int = 24
) -> Number:
    """Any amount above zero, of at most `width` characters. One in four is of any size at all."""
    if zero and draw(one_in(12)):
        return number(0, unit)
    digits, power = draw(DIGITS), _POWERS.get(unit, 0)
    mantissa = 10 ** (digits - 1) + draw(st.integers(0, 9 * 10 ** (digits - 1) - 1))
    if draw(one_in(4)):
        power += draw(st.integers(-MOST_EXPONENT - power, MOST_EXPONENT - power))
    sign = -1 if signed and draw(one_in(3)) else 1
    return shortened(number(Decimal(sign * mantissa).scaleb(power + 1 - digits), unit), width)


@lru_cache(maxsize=1024)
@st.composite
def corners(draw: st.DrawFn, values: Numbers, *, na: bool = True, ordered: str = "") -> Corners:
    """Each corner is drawn by itself. `ordered` sorts them by `value` or by `magnitude`."""
    typ, low, high = (draw(values) if each or not na else None for each in draw(COLUMNS))
    if ordered:
        key: Callable[[Number], Decimal] = lambda each: (  # noqa: E731
            each.amount if ordered == "value" else abs(each.amount)
        )
        rising = iter(sorted(filter(None, (low, typ, high)), key=key))
        low, typ, high = (each and next(rising) for each in (low, typ, high))
    return Corners(typ, low, high)
