"""Numbers and choices that are the same on every machine.

Only `Random.random` is promised to give one sequence in every Python, so all else is made from it.
Recipes keep to the four operations of arithmetic, which round alike everywhere.
"""

from collections.abc import Sequence
from random import Random
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")
CORNERS = ("typ", "min", "max")
_SCALE_LETTERS = {-15: "f", -12: "p", -9: "n", -6: "u", -3: "m", 0: "", 3: "k", 6: "M", 9: "G"}


class Entry(NamedTuple):
    """What a file says, and what that is in the dump form."""

    text: str
    value: Any


def number(value: float, unit: str | None = None, digits: int = 10) -> Entry:
    """A number with a scale letter and the unit, or in scientific notation if there is no unit."""
    if value == 0:
        return Entry("0" if unit is None else f"0.0{unit}", 0.0)
    text = f"{value:.{digits - 1}e}"
    if unit is not None:
        mantissa, _, exponent = text.partition("e")
        shift = int(exponent) % 3
        if (letter := _SCALE_LETTERS.get(int(exponent) - shift)) is not None:
            whole, _, rest = mantissa.partition(".")
            return Entry(f"{whole}{rest[:shift]}.{rest[shift:]}{letter}{unit}", float(text))
    return Entry(text, float(text))


class Draws:
    def __init__(self, seed: str) -> None:
        self._random = Random(seed).random

    def between(self, low: float, high: float) -> float:
        return low + (high - low) * self._random()

    def near(self, value: float) -> float:
        return value * self.between(0.9, 1.1)

    def chance(self, share: float = 0.5) -> bool:
        return self._random() < share

    def integer(self, low: int, high: int) -> int:
        return low + int(self._random() * (high - low + 1))

    def pick(self, options: Sequence[T]) -> T:
        return options[self.integer(0, len(options) - 1)]

    def shuffled(self, items: Sequence[T]) -> list[T]:
        return sorted(items, key=lambda _: self._random())

    def some(self, items: Sequence[T]) -> list[T]:
        """At least one of the items, in their order."""
        return [each for each in items if self.chance()] or [self.pick(items)]

    def points(self, low: float, high: float, count: int) -> list[float]:
        """Rising and unevenly spaced, from one bound to the other."""
        step = (high - low) / (count - 1)
        inner = (low + step * (at + self.between(-0.3, 0.3)) for at in range(1, count - 1))
        return [low, *inner, high]

    def spelt(self, value: float, unit: str, digits: int = 10) -> Entry:
        return number(value, self.pick([None, "", unit]), digits)

    def number(self, typical: float, unit: str = "", *, zero: bool = False) -> Entry:
        return self.spelt(0 if zero and self.chance(0.15) else self.near(typical), unit)

    def corners(self, typical: float, unit: str = "", *, zero: bool = False) -> dict[str, Any]:
        """Ordered by magnitude. Min and max are each NA at times."""
        typ = self.near(typical)
        least = 0 if zero and self.chance(0.15) else typ * self.between(0.8, 0.95)
        others = {"min": least, "max": typ * self.between(1.05, 1.2)}
        return {"typ": self.spelt(typ, unit)} | {
            key: None if self.chance(0.25) else self.spelt(value, unit)
            for key, value in others.items()
        }

    def column(self, typical: float) -> Entry | None:
        """For a column of nine characters: a number that fills it, zero or NA."""
        if self.chance(0.15):
            return None
        value = 0 if self.chance(0.1) else self.near(typical)
        return number(value, "", 6 if value < 0 else 7)
