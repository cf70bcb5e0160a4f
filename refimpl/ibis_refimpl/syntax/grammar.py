"""The syntax of keyword lines, sub-parameters, numbers and rows."""

from functools import lru_cache
from typing import NamedTuple

import pyparsing as pp

# The block path for tables is built from the same patterns.
MANTISSA = r"[+-]?+(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)"
EXPONENT = r"[eE][+-]?+[0-9]++"
LETTERS = r"[A-Za-z]*+"


_WORD_END = pp.NotAny(pp.Regex(r"\S").leave_whitespace()).leave_whitespace()
_REST = pp.Regex(r".*")

NUMBER = pp.Regex(rf"(?P<mantissa>{MANTISSA})(?P<exponent>{EXPONENT})?+(?P<letters>{LETTERS})")
_WHOLE_NUMBER = NUMBER + _WORD_END
NA = pp.CaselessLiteral("NA")
TABLE_ROW = (NUMBER + _WORD_END + ((NUMBER | NA) + _WORD_END) * 3).parse_with_tabs()

_KEYWORD = (
    (
        pp.Opt(pp.White(" \t"))("indent")
        + pp.Opt("[")("opening")
        + pp.Opt(pp.CharsNotIn("]"))("name")
        + pp.Opt("]")("closing")
    )
    .leave_whitespace()
    .parse_with_tabs()
)
_PARAMETER = (
    pp.Opt(pp.Regex(r"[^\s=]+"))("name") + pp.Opt("=")("equals") + _REST("rest")
).parse_with_tabs()
_FRACTION = pp.Combine(pp.Regex(r"[^\s/]+") + "/" + pp.Regex(r"[^\s/]+"), adjacent=False)
_WORD = pp.Regex(r"\S+")
_FRACTIONS = (pp.ZeroOrMore(_FRACTION + _WORD_END | _WORD)).parse_with_tabs()
_QUOTED_WORDS = (pp.ZeroOrMore(pp.Regex(r'"[^"]*"(?!\S)') | _WORD)).parse_with_tabs()


class KeywordHead(NamedTuple):
    indent: int
    name: str
    has_opening: bool
    has_closing: bool


class ParameterLine(NamedTuple):
    name: str
    has_equals: bool
    rest: str


class Numeral(NamedTuple):
    mantissa: str
    exponent: str
    letters: str


@lru_cache(maxsize=1024)
def keyword_head(text: str) -> KeywordHead:
    """A keyword's line up to its closing bracket."""
    parts = dict(_KEYWORD.parse_string(text))
    indent = len(parts.get("indent", ""))
    return KeywordHead(indent, parts.get("name", ""), "opening" in parts, "closing" in parts)


@lru_cache(maxsize=4096)
def parameter_line(text: str) -> ParameterLine:
    parts = dict(_PARAMETER.parse_string(text))
    return ParameterLine(parts.get("name", ""), "equals" in parts, parts.get("rest", ""))


@lru_cache(maxsize=4096)
def numeral(word: str) -> Numeral | None:
    """The parts of a number, or None if the word is not one."""
    try:
        parts = dict(_WHOLE_NUMBER.parse_string(word))
    except pp.ParseException:
        return None
    return Numeral(parts["mantissa"], parts.get("exponent") or "", parts.get("letters", ""))


def table_row(text: str) -> list[str] | None:
    """The four entries of a numeric table's row, or None if the line is not such a row."""
    try:
        return list(TABLE_ROW.parse_string(text, parse_all=True))
    except pp.ParseException:
        return None


@lru_cache(maxsize=256)
def fractions(text: str) -> tuple[str, ...]:
    """The words of a ramp. Blanks around a slash do not part them."""
    return tuple(_FRACTIONS.parse_string(text))


def quoted_words(text: str) -> list[str]:
    """The words of a line on which a string in double quotes is one word."""
    return list(_QUOTED_WORDS.parse_string(text))
