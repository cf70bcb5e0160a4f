"""The productions of a board's [Path Description] (IBIS 7.0 section 8.2)."""

import pyparsing as pp

from ibis_refimpl.areas.package.grammar import fork, section
from ibis_refimpl.syntax.grammar import word
from ibis_refimpl.syntax.productions import END, Grammar, Token, production, spelling

# An argument is on the line of its sub-parameter, and has no = before it.
_ARGUMENT_FOLLOWS = r"(?=[ \t]++[^\s=])"


@production
def path_pin(g: Grammar) -> pp.ParserElement:
    """A pin of the board itself."""
    return spelling("Pin", after=_ARGUMENT_FOLLOWS) + word(g)


@production
def path_node(g: Grammar) -> pp.ParserElement:
    """A pin of a part: its reference designator, a period and the pin's name."""
    return spelling("Node", after=_ARGUMENT_FOLLOWS) + Token(pp.Regex(r"[^\s.]++") + "." + word(g))


@production
def path_step(g: Grammar) -> pp.ParserElement:
    return pp.MatchFirst([path_node(g), section(g), fork(g), path_pin(g), spelling("NC")])


@production
def path_line(g: Grammar) -> pp.ParserElement:
    """A section ends on the line on which it starts."""
    return pp.OneOrMore(path_step(g)) + END
