"""The ends of messages on a name that stands for nothing."""

from collections.abc import Iterable

_MOST_LISTED = 24


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """The known name that is most like it, or nothing."""
    from difflib import get_close_matches

    spellings = {each.lower(): each for each in sorted(known)}
    close = get_close_matches(name.lower()[:80], spellings, n=1, cutoff=0.7)
    return f"; did you mean {spellings[close[0]]}?" if close else ""


def or_one_of(name: str, known: Iterable[str]) -> str:
    """The known name that is most like it, or else a list of them."""
    names = list(known)
    listed = ", ".join([*names[:_MOST_LISTED], *["..."] * (len(names) > _MOST_LISTED)])
    return did_you_mean(name, names) or (f"; it may be {listed}" if names else "")
