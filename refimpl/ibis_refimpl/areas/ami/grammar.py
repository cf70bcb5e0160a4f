"""The productions of parameter trees (IBIS 7.0 sections 10.3.2 and 10.3.4)."""

import math

import pyparsing as pp

from ibis_refimpl.syntax.grammar import exponent, mantissa
from ibis_refimpl.syntax.productions import Grammar, Token, production, shared

# Characters that may not be in the file separate words, so that each gives only its own finding.
GAP = r"(?:[^!-~]++|\|[^\n]*+)*+"


def _token(definition: pp.ParserElement, *, spaced: bool = False) -> Token:
    return Token(definition, before=GAP, after="", spaced=spaced)


def _mark(character: str) -> Token:
    return _token(pp.Literal(character))


@production
def ami_word(g: Grammar) -> pp.ParserElement:
    """Printable characters but for parentheses, the double quote and the comment character |."""
    plain = pp.Regex(r"[!#-'*-{}~]++")
    return plain + pp.ZeroOrMore(pp.Regex(r"[^\x00-~]++") + plain)


@production
def ami_string(g: Grammar) -> pp.ParserElement:
    """It has no escapes, and may span lines."""
    return '"' + pp.Regex(r'[^"]*+') + '"'


@production
def ami_leaf(g: Grammar) -> pp.ParserElement:
    """A name and its values, or a row of a Table."""
    return _mark("(") + pp.ZeroOrMore(atom(g)) + _mark(")")


@shared
def atom(g: Grammar) -> Token:
    return _token(ami_word(g) | ami_string(g))


@production
def ami_branch(g: Grammar) -> pp.ParserElement:
    """A name, and the leaves and branches below it. A .ami file is one branch."""
    leaves = _token(pp.ZeroOrMore(atom(g) | ami_leaf(g)), spaced=True)
    branch = pp.Forward()
    parts = [_mark("("), leaves, pp.ZeroOrMore(branch + leaves), pp.Suppress(_mark(")"))]
    branch <<= pp.Group(pp.And(parts), aslist=True)
    return branch


@production
def parameter_file(g: Grammar) -> pp.ParserElement:
    """Any number of trees. A comment starts with | and may stand between any two tokens."""
    return pp.ZeroOrMore(ami_branch(g)) + pp.Suppress(_token(pp.StringEnd().set_name("EOF")))


def _finite(text: str) -> float:
    if math.isinf(value := float(text)):
        raise ValueError(text)
    return value


@production
def ami_float(g: Grammar) -> Token:
    """A value of Type Float, UI or Tap. It has no scale letter and no unit."""
    return Token(mantissa(g) + pp.Opt(exponent(g)), _finite)


@production
def ami_integer(g: Grammar) -> Token:
    """A value of Type Integer. It fits 32 bits with its sign."""
    greatest = g.profile.limits["ami-integer"]

    def value(text: str) -> int:
        if not -greatest - 1 <= float(text) <= greatest:
            raise ValueError(text)
        return int(float(text))

    digits = pp.Regex("[0-9]++")
    return Token(
        pp.Regex("[+-]?") + digits + pp.Opt(pp.Regex("[eE]") + pp.Opt("+") + digits), value
    )


@production
def ami_boolean(g: Grammar) -> Token:
    """A value of Type Boolean."""
    return Token(pp.Literal("True") | "False", lambda text: text == "True")
