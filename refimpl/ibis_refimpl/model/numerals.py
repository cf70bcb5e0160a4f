"""Numbers outside a line's production: in bulk, and those that mislead (IBIS 7.0 section 3.2)."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence

from ibis_refimpl.model.wording import short

NOT_A_SCALE_LETTER = "number/not-a-scale-letter"
_DECIMAL_COMMA = re.compile(r"[+-]?[0-9]*,[0-9]+(?:[eE][+-]?[0-9]+)?[A-Za-z]*")
# Letters that SPICE scales by, each with the letter that IBIS has for that factor.
_LOOKALIKES = dict(zip("gtKUNPTGf", "GTkunpTGf", strict=True))


def is_na(word: str) -> bool:
    return word.upper() == "NA"


class Numerals:
    """Reads numbers by the grammar of one profile."""

    def __init__(
        self,
        scales: Mapping[str, int],
        number: Callable[[str], float],
        value: Callable[[str], float],
        parts: Callable[[str], re.Match[str] | None],
    ) -> None:
        self.scales, self._number, self._value = scales, number, value
        # Its groups are the mantissa, the exponent, the letters and whatever follows those.
        self.parts = parts

    def parse(self, word: str) -> float | None:
        """The value in SI units, or None if the word is not a number."""
        try:
            return self._number(word)
        except ValueError:
            return None

    def read(self, word: str) -> float | None:
        """The same, for a number that ends with its letters."""
        return self.parse(word) if self.without_tail(word) == word else None

    def value(self, word: str) -> float | None:
        """The value of a word that is known to be a number that ends with its letters, or NA."""
        if word[-1] <= "9":
            return float(word)
        return None if word[0] in "Nn" else self._value(word)

    def read_column(self, words: list[str], units: Sequence[str]) -> list[float | None]:
        """The values of words that are known to be numbers or NA.

        `units` has every run of letters that ends one of them, the longest first.
        """
        if words and words[0] == "NA" and words.count("NA") == len(words):
            return [None] * len(words)
        joined = " ".join(words) + " " if units else ""
        for unit in units:
            scale = self.scales.get(unit[0])
            joined = joined.replace(unit + " ", f"e{scale} " if scale else " ")
        # An NA stops this, and so does a number with both an exponent and a scale letter.
        try:
            values: list[float | None] = list(map(float, joined.split() if units else words))
        except ValueError:
            values = []
        if len(values) == len(words):
            return values
        if "NA" not in words:
            return list(map(self.parse, words))
        numbers = iter(self.read_column([each for each in words if each != "NA"], units))
        return [None if each == "NA" else next(numbers) for each in words]

    def without_tail(self, word: str) -> str:
        """The word less whatever follows the letters of its number, which no parser looks at."""
        parts = self.parts(word)
        return word[: parts.end(3)] if parts and parts[4] else word

    def doubts(self, word: str) -> Iterator[tuple[str, str]]:
        """The rule and the message of each reason why a number may not mean what it says."""
        if not (parts := self.parts(word)) or not parts[3]:
            return
        head = word[: parts.end(3)]
        # Overshoot areas are in V-s, which misleads nobody.
        if parts[4] and (head[-1], parts[4]) != ("V", "-s"):
            why = "as only the first letter after a number counts"
            yield "number/text-after-unit", f"{short(word)} is read as {short(head)}, {why}"
        if self.misleads(parts[3]) and (doubt := self.doubt(head)):
            yield NOT_A_SCALE_LETTER, doubt

    def doubt(self, word: str) -> str | None:
        """Why a number likely does not mean what it says, if its letter misleads."""
        letters = parts[3] if (parts := self.parts(word)) else None
        if not letters or not self.misleads(letters) or (value := self.read(word)) is None:
            return None
        if letters[0] == "m":
            return f"{word} is {value:g}, as m means milli; mega is M"
        meant = _LOOKALIKES[letters[0]]
        advice = f"did you mean {meant}?" if meant in self.scales else "use an exponent"
        return f"{word} is {value:g}, as {letters[0]} is no scale letter here; {advice}"

    def misleads(self, letters: str) -> bool:
        if letters[0] == "m":
            return letters[:3].lower() == "meg"
        return letters[0] in _LOOKALIKES and letters[0] not in self.scales

    def why_not_a_number(self, word: str) -> str:
        """The end of a message on a word that is no number, if the cause can be told."""
        if _DECIMAL_COMMA.fullmatch(word):
            return ": it has a decimal comma; write a period"
        if self.parts(word):
            return ": it is too large"
        return ": it has a Unicode minus sign; write -" if "\u2212" in word else ""
