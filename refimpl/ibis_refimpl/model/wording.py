"""Pieces of messages."""

from collections.abc import Iterable
from itertools import islice

_MOST_SHOWN = 8
_MOST_COMPARED = 500
_LONGEST_QUOTED = 60


def one_of(names: Iterable[str]) -> str:
    """`A, B or C`."""
    *others, last = names
    return f"{', '.join(others)} or {last}" if others else last


def all_of(names: Iterable[str]) -> str:
    """`A, B and C`, cut short if there are many."""
    names = list(names)
    if len(names) > _MOST_SHOWN:
        names[_MOST_SHOWN - 1 :] = [f"{len(names) - _MOST_SHOWN + 1} more"]
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last


def plural(count: int, noun: str, nouns: str = "") -> str:
    """`1 row`, `2 rows`."""
    return f"{count} {noun if count == 1 else nouns or noun + 's'}"


def short(text: str | None) -> str:
    """Text from a file, cut to a length that suits a message. A faulty name is None, and empty."""
    text = (text or "").strip()
    return text if len(text) <= _LONGEST_QUOTED else text[: _LONGEST_QUOTED - 3] + "..."


def closest(name: str, known: Iterable[str | None]) -> str | None:
    """The known name that a misspelled one most likely means."""
    from difflib import get_close_matches

    spellings = {each.lower(): each for each in islice(filter(None, known), _MOST_COMPARED)}
    word = name.lower()[:60]
    # Only its own characters can match, which rules out most names at little cost.
    own = word.encode(errors="replace")
    encoded = ((each, each.encode(errors="replace")) for each in spellings)
    alike = [
        each
        for each, data in encoded
        if 5 * (len(data) - len(data.translate(None, own))) >= 2 * (len(each) + len(word))
    ]
    close = get_close_matches(word, sorted(alike), n=1, cutoff=0.8)
    return spellings[close[0]] if close else None


def suggestion(name: str, known: Iterable[str | None]) -> str:
    """The end of a message on an unknown name: the known name that is most like it, if any."""
    close = closest(name, known)
    return f"; did you mean {close}?" if close else ""
