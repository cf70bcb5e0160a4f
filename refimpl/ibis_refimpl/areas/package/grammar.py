"""The productions of package models (IBIS 7.0 section 7.3). Boards share sections and forks."""

import pyparsing as pp

from ibis_refimpl.syntax.grammar import number, number_up_to, word
from ibis_refimpl.syntax.productions import (
    END,
    Grammar,
    Token,
    mark,
    production,
    shared,
    spelling,
)


@production
def section_number(g: Grammar) -> Token:
    """A number whose unit holds neither / nor =."""
    return number_up_to(g, "[!-.0-<>-~]", after="")


def _values(value: Token) -> pp.ParserElement:
    length, equals = spelling("Len", after=""), mark("=")
    per_length = pp.And([spelling("L", "R", "C", after=""), equals, value])
    return pp.And([length, equals, value, pp.ZeroOrMore(per_length), mark("/")])


@production
def section(g: Grammar) -> pp.ParserElement:
    """L, R and C come in any order, and each at most once."""
    return _values(section_number(g)).add_condition(
        lambda _, __, found: len({each.value for each in found[:-1:3]}) == len(found) // 3
    )


@production
def fork(g: Grammar) -> Token:
    """A branch goes from Fork to Endfork."""
    return spelling("Fork", "Endfork")


@production
def pin_name(g: Grammar) -> Token:
    """A word that does not start like a section. L, R and C are good names for pins."""
    like_a_section = pp.Regex(r"[^\s=]*+[ \t]*+=|[Ll][Ee][Nn][ \t]++[0-9.]|/(?!\S)")
    return Token(~like_a_section + word(g), lambda _: "name")


@production
def pin_or_section(g: Grammar) -> pp.ParserElement:
    """Each pin is followed by its sections and forks, on as many lines as they take."""
    return pp.MatchFirst([section(g), fork(g), pin_name(g)])


@shared
def refused(g: Grammar) -> pp.ParserElement:
    """How far a fault reaches: over a section, or else over its line and those that go on."""
    lines = pp.Regex(r"(?:.*[^\s/][ \t]*+\n\s*+(?=[LRClrc]\s*=|/))*+.+")
    return _values(Token(section_number(g), after="")) | Token(lines, after="")


@production
def matrix_line(g: Grammar) -> pp.ParserElement:
    """A line of a row of a full or banded matrix."""
    return pp.OneOrMore(number(g)) + END


@production
def sparse_line(g: Grammar) -> pp.ParserElement:
    """A line of a row of a sparse matrix."""
    return pp.And([word(g).labelled("pin"), number(g), END])
