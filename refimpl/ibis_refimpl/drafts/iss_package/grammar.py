"""The productions of the lines of a package."""

import pyparsing as pp

from ibis_refimpl.syntax.grammar import word
from ibis_refimpl.syntax.productions import END, Grammar, Token, production, shared, spelling

FILE, SUBCKT, ARGUMENTS = "ISS_Package_File", "ISS_Package_Subckt", "ISS_Package_Arguments"
# What follows the first word of each kind of line.
ENTRIES = {
    FILE: ["a file"],
    SUBCKT: ["a name"],
    ARGUMENTS: [],
    "Port": ["a number", "a pin or pad"],
    "Parameter": ["a name", "a value"],
}


@shared
def entry(g: Grammar) -> Token:
    return Token('"' + pp.Regex(r'[^"\n]*+') + '"' | word(g))


@production
def iss_line(g: Grammar) -> pp.ParserElement:
    """A Port takes an iss_port_number and an iss_port. The value of a Parameter is a number or
    an iss_ami_name."""
    kinds = (
        pp.And([spelling(kind), *(entry(g) for _ in each), END]) for kind, each in ENTRIES.items()
    )
    return pp.MatchFirst(kinds)


@production
def iss_port_number(g: Grammar) -> Token:
    digits = pp.Regex("[0]*+") + pp.Regex("[1-9]") + pp.Regex("[0-9]{0,17}")
    return Token(pp.Opt("+") + digits, lambda text: int(text.lstrip("+0")))


@production
def iss_port(g: Grammar) -> Token:
    """A pin or its pad by name, one of the pin's own pair, or one of a victim or an aggressor."""
    polarity, channel = pp.Regex("[PNpn]"), pp.Regex("[Vv]") | pp.Regex("[0-9]{1,9}")
    form = "." + pp.Regex(".+") | polarity | pp.Regex("[HLhl]") + polarity + channel
    return Token((pp.CaselessLiteral("Pin") | pp.CaselessLiteral("Pad")) + form)


@production
def iss_ami_name(g: Grammar) -> Token:
    """The value of a parameter of the pin's .ami file."""
    name = "(" + pp.Regex("[^()]++") + ")"
    return Token(pp.CaselessLiteral("AMI") + name, lambda text: text[4:-1])
