"""The value of a number with a scale letter (IBIS 7.0 section 3.2 item 8)."""

import math
import re
from collections.abc import Mapping, Sequence

from ibis_refimpl.model.wording import short
from ibis_refimpl.syntax import grammar

_NUMBER = re.compile(rf"({grammar.MANTISSA})({grammar.EXPONENT})?+({grammar.LETTERS})")
_WITH_TAIL = re.compile(rf"({grammar.MANTISSA}(?:{grammar.EXPONENT})?+[A-Za-z]++)[!-~]+")
_INTEGER = re.compile(r"[+-]?[0-9]{1,18}")
_DECIMAL_COMMA = re.compile(r"[+-]?[0-9]*,[0-9]+(?:[eE][+-]?[0-9]+)?[A-Za-z]*")
# Letters that SPICE scales by, each with the letter that IBIS has for that factor.
_LOOKALIKES = dict(zip("gtKUNPTGf", "GTkunpTGf", strict=True))
_LONGEST_EXPONENT = 12


def is_na(word: str) -> bool:
    return word.upper() == "NA"


def integer(word: str) -> int | None:
    return int(word) if _INTEGER.fullmatch(word) else None


def without_tail(word: str) -> str:
    """The word less whatever follows the letters of its number, which no parser looks at."""
    match = _WITH_TAIL.fullmatch(word)
    return match[1] if match else word


def tail_doubt(word: str) -> str | None:
    """Why a number with such a tail may mislead. Overshoot areas are in V-s, which does not."""
    head = without_tail(word)
    if head == word or (head[-1], word[len(head) :]) == ("V", "-s"):
        return None
    return f"{short(word)} is read as {short(head)}, as only the first letter after a number counts"


class Numerals:
    """Reads numbers by the scale letters of one profile."""

    def __init__(self, scales: Mapping[str, int]) -> None:
        self.scales = scales
        unscaled = (each for each in _LOOKALIKES if each not in scales)
        self._suspect = re.compile(f"[0-9.](?:{'|'.join(['m[eE][gG]', *unscaled])})")

    def parse(self, word: str) -> float | None:
        """The value in SI units by the grammar, or None if the word is not a number."""
        parts = grammar.numeral(word)
        return self._value(*parts) if parts else None

    def read(self, word: str) -> float | None:
        """The same as `parse`, by the quicker path that rows and matrices take."""
        match = _NUMBER.fullmatch(word)
        return self._value(match[1], match[2], match[3]) if match else None

    def read_column(self, words: list[str], units: Sequence[str]) -> list[float | None]:
        """The values of words that are known to be numbers or NA.

        `units` has every run of letters that ends one of them, the longest first.
        """
        if words and words.count("NA") == len(words):
            return [None] * len(words)
        joined = " ".join(words) + " "
        for unit in units:
            scale = self.scales.get(unit[0])
            joined = joined.replace(unit + " ", f"e{scale} " if scale else " ")
        try:
            values: list[float | None] = list(map(float, joined.split()))
        except ValueError:  # An NA, or a number with both an exponent and a scale letter.
            values = []
        return values if len(values) == len(words) else list(map(self.read, words))

    def doubt(self, word: str) -> str | None:
        """Why a number likely does not mean what it says, if its letter misleads."""
        if not self._suspect.search(word) or not (match := _NUMBER.fullmatch(word)):
            return None
        letters, value = match[3], self.read(word)
        if letters[:3].lower() == "meg" and letters[0] == "m":
            return f"{word} is {value:g}, as m means milli; mega is M"
        meant = _LOOKALIKES[letters[0]]
        advice = f"did you mean {meant}?" if meant in self.scales else "use an exponent"
        return f"{word} is {value:g}, as {letters[0]} is no scale letter here; {advice}"

    def misleads(self, letters: str) -> bool:
        return self.doubt("1" + letters) is not None

    def _value(self, mantissa: str, exponent: str | None, letters: str) -> float | None:
        # Shifting the exponent keeps 1.1n and 1.1e-9 the same number; multiplying would not.
        scale = self.scales.get(letters[:1], 0)
        if exponent and len(exponent) > _LONGEST_EXPONENT:
            value = float(mantissa + exponent) * 10.0**scale
        else:
            value = float(f"{mantissa}e{scale + int(exponent[1:]) if exponent else scale}")
        return value if math.isfinite(value) else None


def why_not_a_number(word: str) -> str:
    """The end of a message on a word that is no number, if the cause can be told."""
    if _DECIMAL_COMMA.fullmatch(word):
        return ": it has a decimal comma; write a period"
    if _NUMBER.fullmatch(word):
        return ": it is too large"
    if "\u2212" in word:
        return ": it has a Unicode minus sign; write -"
    return ""
