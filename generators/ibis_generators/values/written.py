"""The values on a line. Each has a spelling and a meaning, and neither is parsed from the other."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

# They tell any two doubles apart.
MOST_DIGITS = 17
# The scale letters that every version has.
_LETTERS = {-12: "p", -9: "n", -6: "u", -3: "m", 3: "k", 6: "M"}


@dataclass(frozen=True, slots=True)
class Number:
    """An exact amount in SI units. `unit` is what a respelling may write after it."""

    amount: Decimal
    unit: str
    text: str

    def __float__(self) -> float:
        return float(self.amount)


@dataclass(frozen=True, slots=True)
class Spelled:
    """A word that is not written as its value is: a quoted string, `gnd` for GND, `na` for NA."""

    text: str
    value: Any = None


@dataclass(frozen=True, slots=True)
class Slope:
    dv: Number
    dt: Number


class Corners(NamedTuple):
    typ: "Value"
    min: "Value" = None
    max: "Value" = None


# None is NA, and a plain tuple is a run of words.
Value: TypeAlias = "str | int | Number | Spelled | Slope | Corners | tuple[Value, ...] | None"


def number(amount: float | Decimal | str, unit: str = "", digits: int = 4) -> Number:
    """A number in its usual spelling. A float is rounded to `digits` significant digits."""
    return _number(f"{amount:.{digits}g}" if isinstance(amount, float) else str(amount), unit)


@lru_cache(maxsize=8192)
def _number(digits: str, unit: str) -> Number:
    amount = Decimal(digits).normalize() or Decimal(0)
    size = amount.adjusted()
    if -2 <= size <= 3:
        return Number(amount, unit, scaled(amount, 0))
    if not -14 <= size <= 9:
        return Number(amount, unit, f"{amount:e}")
    power = min(max(size // 3 * 3, -12), 6)
    return Number(amount, unit, scaled(amount, power) + _LETTERS[power])


def rounded(value: Value, digits: int) -> Value:
    """The value with at most so many significant digits in each of its numbers."""
    if isinstance(value, Number):
        return number(f"{value.amount:.{digits}g}", value.unit)
    if isinstance(value, Slope | Corners):
        parts: Any = value if isinstance(value, Corners) else (value.dv, value.dt)
        inner: list[Any] = [rounded(each, digits) for each in parts]
        return type(value)(*inner)
    return value


def shortened(value: Number, width: int) -> Number:
    """The number with as many of its digits as there is room for."""
    for digits in range(MOST_DIGITS, 0, -1):
        if len(value.text) <= width:
            break
        value = number(f"{value.amount:.{digits}g}", value.unit)
    return value


def scaled(amount: Decimal, power: int) -> str:
    """The digits of an amount, counted in units of ten to the `power`."""
    return f"{amount.scaleb(-power).normalize():f}"


def quoted(text: str) -> Spelled:
    return Spelled(f'"{text}"', text)


def words(value: Value) -> list[str]:
    """How a value is written."""
    found: list[str] = []
    for each in value if isinstance(value, tuple) else (value,):
        if isinstance(each, (Number, Spelled)):
            found.append(each.text)
        elif isinstance(each, tuple):
            found += words(each)
        elif isinstance(each, Slope):
            found.append(f"{each.dv.text}/{each.dt.text}")
        else:
            found.append("NA" if each is None else str(each))
    return found


def meaning(value: Any) -> Any:
    """A value, or lists and mappings of values, as the dump form has it."""
    if isinstance(value, Number):
        return float(value.amount)
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, Spelled):
        return value.value
    if isinstance(value, Slope):
        return {"dv": float(value.dv), "dt": float(value.dt)}
    if isinstance(value, Corners):
        value = value._asdict()
    if isinstance(value, Mapping):
        return {key: meaning(each) for key, each in value.items()}
    return [meaning(each) for each in value] if isinstance(value, list | tuple) else value


def in_corner(value: Value, corner: int) -> float:
    """The amount in column 0, 1 or 2 of three corners. The typical one stands in for NA."""
    if isinstance(value, Corners):
        value = value.typ if value[corner] is None else value[corner]
    return float(meaning(value))
