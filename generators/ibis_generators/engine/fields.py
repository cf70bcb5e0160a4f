"""Strategies for the numbers of any field, from its spec data."""

import math
from collections.abc import Collection

from hypothesis import strategies as st

from ibis_generators.values.quantities import Numbers, amounts, between
from ibis_generators.values.written import Corners, Number, Value, number, shortened, words
from ibis_spec import Field

# The text gives no limit, and this is the most that every reader can be asked to hold.
_MOST_INTEGER = 2**31 - 1


def fits(field: Field, value: Value) -> bool:
    """Whether a value keeps the limits of its field, which a draft may have changed."""
    if value is None:
        return field.na
    if isinstance(value, Corners):
        return all(fits(field, each) for each in value)
    if field.choices and isinstance(value, str):
        return value in field.choices
    if field.max_length is not None and any(len(w) > field.max_length for w in words(value)):
        return False
    if not isinstance(value, Number | int):
        return True
    amount = float(value)
    return not (
        (field.minimum is not None and amount < field.minimum)
        or (field.above is not None and amount <= field.above)
        or (field.maximum is not None and amount > field.maximum)
    )


def capacity(field: Field) -> float:
    """How many lines of one keyword a field has values for."""
    if not field.unique:
        return math.inf
    return len(_whole(field) if field.type == "integer" else field.choices) or math.inf


def _whole(field: Field) -> range:
    longest = min(10 ** (field.max_length or 10) - 1, _MOST_INTEGER)
    high = longest if field.maximum is None else min(math.floor(field.maximum), longest)
    floors = [] if field.minimum is None else [math.ceil(field.minimum)]
    floors += [] if field.above is None else [math.floor(field.above) + 1]
    return range(max(floors, default=0 if high >= 0 else 100 * high), high + 1)


def integers(field: Field, used: Collection[Value]) -> st.SearchStrategy[int] | None:
    """None if no integer keeps the limits."""
    if len(whole := _whole(field)) <= len(used):
        return None

    def unused(index: int) -> int:
        onward = (whole[(index + step) % len(whole)] for step in range(len(used) + 1))
        return next(each for each in onward if each not in used)

    return st.integers(0, len(whole) - 1).map(unused)


def numbers(field: Field, unit: str, used: Collection[Value] = ()) -> Numbers | None:
    """None if no number keeps the limits. Without any, only a voltage or a current is negative."""
    floor = max((e for e in (field.minimum, field.above) if e is not None), default=None)
    width = field.max_length or 24
    if field.maximum is None and not floor and not used and width >= 9:
        signed = floor is None and unit in ("V", "A")
        return amounts(unit, zero=field.above is None, signed=signed, width=width)
    high = field.maximum
    low = floor if floor is not None else 0 if high is None or high > 0 else 2 * high - 1
    high = low + 1000 * (abs(low) or 1) if high is None else high
    count = len(used) + 4
    steps = (number(low + (high - low) * step / count, unit) for step in range(count + 1))

    def suits(value: Number) -> bool:
        return fits(field, value) and value not in used

    spare = next(filter(suits, (shortened(each, width) for each in steps)), None)
    drawn = between(low, high, unit).map(lambda each: shortened(each, width))
    return drawn.map(lambda each: each if suits(each) else spare) if spare else None
