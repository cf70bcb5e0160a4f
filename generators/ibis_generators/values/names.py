"""Names and text. No two names of an example are the same, even in another letter case."""

from collections import Counter

from ibis_generators.values.dice import Dice

_PLAIN = "{word}{count}"
_FANCY = ("{word}_{count}", "{count}{word}", "{word}{count}#", "{word}/{count}", "{word}-{count}.a")
_FANCY_TOO = ("{word}<{count}>", "{word}[{count}]", "{word}{count}+", "{count}e3")
_PHRASES = (
    "x",
    "Example Devices",
    "2.5 V, 8 mA (slow)",
    "see [Model] and [End]",
    "R_load = 50",
    'rev. 3/b: "final"',
    "NA",
)
_LETTERS = "abcdefghijklmnopqrstuvwxyz"


class Names:
    def __init__(self, dice: Dice, line_length: int) -> None:
        self._dice = dice
        self._line_length = line_length
        self._counts: Counter[str] = Counter()
        self._taken: set[str] = set()
        # While it is set, every name is a short one of letters and digits.
        self.only_plain = False

    def plain(self, word: str, most: int | None = None) -> str:
        """A word and a count, such as `model2`. It takes no choice."""
        return self._unique(_PLAIN, word, most)

    def fancy(self, word: str, most: int | None = None) -> str:
        """A plain name or, less often, one with punctuation or capitals, or of the most length."""
        forms = (*_FANCY, *_FANCY_TOO)
        style = 0 if self.only_plain else self._dice.between(0, 3 * len(forms))
        if style <= 2 * len(forms) - 3 or (most is not None and most < 10):
            return self.plain(word, most)
        if style > 2 * len(forms):
            return self._unique(forms[style - 2 * len(forms) - 1], word, most)
        # A row may hold two names of this length, and some numbers.
        if style % 2 and most and most <= self._line_length // 3:
            return self._unique("{word}{count}_" + "x" * (most - len(word) - 3), word, most, most)
        return self.plain(word.upper(), most)

    def text(self, most: int | None = None) -> str:
        """Free text of one line."""
        index = self._dice.between(0, len(_PHRASES))
        room = min(most or self._line_length, self._line_length // 2)
        phrase = _PHRASES[index] if index < len(_PHRASES) else "Lorem ipsum_" * (room // 12 + 1)
        return phrase[:room].strip().ljust(min(room, len(phrase)), "x")

    def _unique(self, form: str, word: str, most: int | None, least: int = 0) -> str:
        while True:
            self._counts[word.lower()] += 1
            count = self._counts[word.lower()]
            name = form.format(word=word, count=count).ljust(least, "x")
            if most is not None and len(name) > most:
                name = _short(word, count, most)
            # A limit of one or two characters may have no name left that the file lacks.
            if name.lower() not in self._taken or count > 10_000:
                self._taken.add(name.lower())
                return name


def _short(word: str, count: int, most: int) -> str:
    if len(str(count)) < most:
        return word[: most - len(str(count))] + str(count)
    digits = (count // len(_LETTERS) ** place % len(_LETTERS) for place in range(most))
    return "".join(_LETTERS[each] for each in digits)
