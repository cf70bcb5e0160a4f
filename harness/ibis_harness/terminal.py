"""Makes text fit to show in a terminal."""

import re
import textwrap

MOST_OUTPUT = 4000
# C0 and C1 controls but for tab and line feed, bidirectional overrides, lone surrogates, and the
# two other characters that XML cannot hold.
_UNSAFE = "[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"


def printable(text: str) -> str:
    """Return the text with each character that could steer a terminal written as an escape."""
    if text.isprintable():
        return text
    return re.sub(_UNSAFE, lambda match: ascii(match[0])[1:-1], text)


def wrapped(text: str, first: str = "", rest: str = "") -> str:
    """Return the text in lines that start with these, and break in no rule's id and no path."""
    wrapper = textwrap.TextWrapper(100, first, rest, break_long_words=False, break_on_hyphens=False)
    return wrapper.fill(text)


def shorten(text: str, most: int = MOST_OUTPUT) -> str:
    """Cut the middle out of a long text: the cause of a failure is at its start or its end."""
    if len(text) <= most:
        return text
    half = most // 2
    return f"{text[:half]} [... {len(text) - 2 * half} characters left out ...] {text[-half:]}"
