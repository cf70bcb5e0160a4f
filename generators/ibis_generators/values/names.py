"""Names and text. No two names of an example are the same, even in another letter case."""

import string
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from hypothesis import strategies as st

from ibis_generators.values.drawing import Draw

ALPHANUMERIC = string.ascii_letters + string.digits
# It lacks the comment character, and what parts the words of some line: = " ( and ).
PUNCTUATED = ALPHANUMERIC + "_-+./#<>[]!$%&*:;?@^~{}\\,'`"
_PRINTABLE = PUNCTUATED + ' ="()'
# Text that looks like something else.
_PHRASES = ("x", "2.5 V, 8 mA (slow)", "see [Model] and [End]", "R_load = 50", "NA")
# The words of free-form bodies, and those that faults use for what is not defined.
_TAKEN = (
    "na",
    "none",
    "bogus",
    "probe",
    "fork",
    "endfork",
    "len",
    "pin",
    "node",
    "on",
    "off",
    "effective",
)
_UNPUNCTUATED = ContextVar("unpunctuated", default=False)
_UNDISPUTED_LENGTH = 15


@contextmanager
def unpunctuated() -> Iterator[None]:
    """Names and free text are then short words of letters, digits and `_`, beyond dispute."""
    token = _UNPUNCTUATED.set(True)
    try:
        yield
    finally:
        _UNPUNCTUATED.reset(token)


@cache
def words(most: int, alphabet: str = PUNCTUATED) -> st.SearchStrategy[str]:
    """Words of any length, and often of the most. None starts as a keyword does."""
    sizes = (st.text(alphabet, min_size=least, max_size=most) for least in (1, most))
    return st.one_of(*sizes).map(lambda word: "x" + word[1:] if word[0] == "[" else word)


@cache
def texts(most: int) -> st.SearchStrategy[str]:
    """Free text of one line, with no blank at either end."""
    phrases = st.sampled_from(_PHRASES).map(lambda text: text[:most])
    free = words(most, _PRINTABLE).map(lambda text: text.strip().lstrip("[ ").rjust(len(text), "x"))
    return (phrases | free).map(_as_allowed)


def _as_allowed(text: str) -> str:
    if not _UNPUNCTUATED.get():
        return text.strip()
    return "t" + "".join(each for each in text[1:_UNDISPUTED_LENGTH] if each in ALPHANUMERIC)


class Names:
    """`reserved` are words that would not be taken for names."""

    def __init__(self, draw: Draw, line_length: int, reserved: Collection[str]) -> None:
        self._draw = draw
        self._line_length = line_length
        self._counts: Counter[str] = Counter()
        self._taken = {*_TAKEN, *reserved}
        # While it is set, every name is a short one of letters and digits.
        self.only_plain = False

    def drawn(self, word: str, most: int | None = None, alphabet: str = PUNCTUATED) -> str:
        """Any name. It shrinks to a plain one. Without a limit, a line has room for five."""
        if self.only_plain or not self._draw(st.booleans()):
            return self.plain(word, most)
        if _UNPUNCTUATED.get():
            alphabet = "".join(each for each in alphabet if each in ALPHANUMERIC + "_")
            most = min(most or _UNDISPUTED_LENGTH, _UNDISPUTED_LENGTH)
        name = self._draw(words(most or self._line_length // 5, alphabet))
        if name.lower() in self._taken:
            return self.plain(word, most)
        self._taken.add(name.lower())
        return name

    def text(self, most: int | None = None) -> str:
        """Free text that leaves room on its line for a keyword or a name."""
        return self._draw(texts(min(most or 200, self._line_length // 2)))

    def plain(self, word: str, most: int | None = None) -> str:
        """A word and a count, such as `model2`. It takes no choice."""
        while True:
            self._counts[word.lower()] += 1
            count = self._counts[word.lower()]
            name = f"{word}{count}"
            if most is not None and len(name) > most:
                name = _short(word, count, most)
            # A limit of one or two characters may have no name left that the file lacks.
            if name.lower() not in self._taken or count > 10_000:
                self._taken.add(name.lower())
                return name


def _short(word: str, count: int, most: int) -> str:
    if len(str(count)) < most:
        return word[: most - len(str(count))] + str(count)
    return "".join(string.ascii_lowercase[count // 26**place % 26] for place in range(most))
