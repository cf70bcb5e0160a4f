"""The productions of [Series Switch Groups] (IBIS 7.0 section 5)."""

import pyparsing as pp

from ibis_refimpl.syntax.productions import Grammar, Token, mark, production, shared, spelling

STATES = ("On", "Off")
_NAME = r"[^\s/]++"


def _groups(starts: tuple[str, ...]) -> pp.ParserElement:
    next_state = rf"(?!(?:{'|'.join(starts)})(?![^\s/]))" if starts else ""
    gap = rf"[ \t]*+(?:\n\s*+{next_state})?+"
    return pp.ZeroOrMore(Token(pp.Regex(_NAME), before=gap, after="").labelled("group"))


@production
def switch_state(g: Grammar, starts: tuple[str, ...] = STATES) -> pp.ParserElement:
    """It may span lines. On or Off at the start of one is the next state, unless it is a group."""
    return spelling(*STATES, after=r"(?![^\s/])") + _groups(starts) + mark("/")


@shared
def state_or_refused(g: Grammar, starts: tuple[str, ...]) -> pp.ParserElement:
    refused = Token(pp.Regex(_NAME), after="") + _groups(starts) + pp.Opt(mark("/")) | mark("/")
    return (switch_state(g, starts) | refused("refused")).parse_with_tabs()
