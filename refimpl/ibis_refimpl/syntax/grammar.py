"""The productions that all areas share: keywords, words and numbers (IBIS 7.0 section 3.2)."""

import math
import re
from collections.abc import Callable

import pyparsing as pp

from ibis_refimpl.model.numerals import Numerals
from ibis_refimpl.model.records import Slope
from ibis_refimpl.model.tables import CORNERS
from ibis_refimpl.syntax.productions import (
    END,
    LINE_END,
    WORD_END,
    Grammar,
    Token,
    either,
    mark,
    production,
    regex,
    shared,
)

_LONGEST_EXPONENT = 12


@production
def keyword(g: Grammar) -> pp.ParserElement:
    """It starts in column 1. Its letter case does not matter, nor does _ for a space."""
    part = pp.Regex(r"[^\s_\]]+")
    name = Token(part + pp.ZeroOrMore(pp.Regex("[ _]") + part), before="", after="")
    opening, closing = (Token(pp.Literal(each), before="", after="") for each in "[]")
    return opening + name + closing


@production
def word(g: Grammar) -> Token:
    return Token(pp.Regex(r"\S+"))


@production
def text(g: Grammar) -> Token:
    """The rest of the line."""
    return Token(word(g) + pp.ZeroOrMore(pp.Regex(r"\s+") + word(g)), after=LINE_END)


@production
def identifier(g: Grammar) -> Token:
    """The name of a parameter, where it stands for a number."""
    return Token(pp.Regex(r"[^\W\d]") + pp.Regex(r"\S*"))


@production
def string(g: Grammar) -> Token:
    quote = pp.Literal('"')
    return Token(quote + pp.Regex(r'[^"]*|\S*') + quote, lambda text: text[1:-1])


@shared
def na(g: Grammar) -> Token:
    return Token(pp.CaselessLiteral("NA"), lambda _: None)


@production
def integer(g: Grammar) -> Token:
    return Token(pp.Regex("[+-]?") + pp.Regex("[0-9]{1,18}"), int)


@production
def mantissa(g: Grammar) -> pp.ParserElement:
    digits = pp.Regex("[0-9]++")
    return pp.Regex("[+-]?") + (digits + pp.Opt("." + pp.Regex("[0-9]*+")) | "." + digits)


@production
def exponent(g: Grammar) -> pp.ParserElement:
    return pp.Regex("[eE]") + pp.Regex("[+-]?") + pp.Regex("[0-9]++")


def number_up_to(g: Grammar, unit: str, after: str) -> Token:
    """A number in which the characters of `unit` may follow the first letter."""
    letter = pp.Regex("[A-Za-z]")
    definition = mantissa(g) + pp.Opt(exponent(g)) + pp.Opt(letter + pp.Regex(f"{unit}*+"))
    return Token(definition, number_value(g), after=after)


@shared
def number(g: Grammar) -> Token:
    scales = ", ".join(f"{k} by 1e{v}" for k, v in g.profile.tables["scale-letters"].items())
    note = f"Its first letter multiplies it: {scales}. The rest is not read. It must fit a double."
    return g.define("number", number_up_to(g, "[!-~]", WORD_END), note)


@shared
def number_or_na(g: Grammar) -> Token:
    return either(na(g), number(g))


@production
def fraction(g: Grammar) -> Token:
    """A change of voltage over a time. Blanks may stand around the slash."""
    part = g.define("fraction_part", number_up_to(g, "[!-.0-~]", ""), "A number with no slash.")

    def slope(text: str) -> Slope:
        return Slope(*(part.value(each.strip()) for each in text.split("/")))

    return Token(part + mark("/") + part, slope, spaced=True)


@production
def table_row(g: Grammar) -> pp.ParserElement:
    """A voltage or a time, and the values of the three corners."""
    return pp.And([number(g), *map(number_or_na(g).labelled, CORNERS), END])


@shared
def numerals(g: Grammar) -> Numerals:
    scales = g.profile.tables["scale-letters"]
    return Numerals(scales, number(g).read, number(g).value, number_parts(g).fullmatch)


@shared
def number_parts(g: Grammar) -> re.Pattern[str]:
    """Parts a number into its mantissa, its exponent, its letters and what follows those."""
    parts = regex(mantissa(g)), regex(exponent(g))
    return re.compile("({})({})?+(?:([A-Za-z]++)([!-~]++)?+)?+".format(*parts))


@shared
def number_value(g: Grammar) -> Callable[[str], float]:
    """A function from a number to its value in SI units."""
    scales, match = g.profile.tables["scale-letters"], number_parts(g).fullmatch

    def value(text: str) -> float:
        if not (parts := match(text)):
            raise ValueError(text)
        digits, power, letters, _ = parts.groups()
        scale = scales.get(letters[0], 0) if letters else 0
        if power and len(power) > _LONGEST_EXPONENT:
            found: float = float(digits + power) * 10.0**scale
        else:
            # Shifting the exponent keeps 1.1n and 1.1e-9 the same number; multiplying would not.
            found = float(f"{digits}e{scale + int(power[1:]) if power else scale}")
        if not math.isfinite(found):
            raise ValueError(text)
        return found

    return value
