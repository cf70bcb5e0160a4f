"""The productions of what follows Parameters and Converter_Parameters (IBIS 7.0 section 6.3)."""

from typing import NamedTuple

import pyparsing as pp

from ibis_refimpl.syntax.grammar import number_up_to
from ibis_refimpl.syntax.productions import END, Grammar, Token, mark, production


class Reference(NamedTuple):
    """`file.par(Root(Model_Specific(Name)))`."""

    file: str
    steps: tuple[str, ...]


def _reference(text: str) -> Reference:
    # A file's name may have parentheses too, so the closing ones tell where it ends.
    opening = text.rstrip(") \t")
    depth = text.count(")", len(opening))
    file, *steps = (each.strip() for each in opening.rsplit("(", depth))
    is_file = len(file.split()) == 1 and file.count("(") <= file.count(")")
    if not is_file or depth != len(steps) or any(")" in each or not each for each in steps):
        raise ValueError(text)
    return Reference(file, tuple(steps))


@production
def parameter_reference(g: Grammar) -> Token:
    """A file, and the branches that lead to a parameter in it. Each ( has its )."""
    file, name = (Token(pp.Regex(each), after="") for each in (r'[^\s"]{1,1024}', r'[^\s()"]++'))
    definition = file + pp.OneOrMore(mark("(") + name) + pp.OneOrMore(mark(")"))
    return Token(definition, _reference, after=r"\Z", spaced=True)


@production
def parameter_name(g: Grammar) -> Token:
    return Token(pp.Regex(r'[^\s="]++'), after="")


@production
def parameter_number(g: Grammar) -> Token:
    """A number whose unit holds no parenthesis, = or double quote."""
    return number_up_to(g, "[!#-'*-<>-~]", after=r"\Z")


@production
def converter_parameter(g: Grammar) -> pp.ParserElement:
    """What follows Converter_Parameters."""
    return parameter_name(g) + mark("=") + (parameter_number(g) | parameter_reference(g)) + END


@production
def parameter_list(g: Grammar) -> pp.ParserElement:
    """What follows Parameters: one name and its value, or names alone."""
    words = pp.CaselessLiteral("True") | pp.CaselessLiteral("False")
    boolean = Token(words, lambda text: text.lower() == "true", after=r"\Z")
    string = Token('"' + pp.Regex(r'[^"]*+') + '"', lambda text: text[1:-1])
    value = pp.MatchFirst([parameter_number(g), boolean, string, parameter_reference(g)])
    name = parameter_name(g)
    return name + (mark("=") + value | pp.ZeroOrMore(name)) + END
