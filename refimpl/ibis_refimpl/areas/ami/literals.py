"""The values of each AMI Type (IBIS 7.0 §10.3.4)."""

from contextlib import suppress
from typing import NamedTuple

from ibis_refimpl.areas.ami.branches import Atom, Problem
from ibis_refimpl.areas.ami.grammar import ami_boolean, ami_float, ami_integer
from ibis_refimpl.syntax.grammar import numerals
from ibis_refimpl.syntax.productions import Grammar

Scalar = bool | int | float | str

_TOKENS = {"Boolean": ami_boolean, "Integer": ami_integer}


class Value(NamedTuple):
    value: Scalar
    atom: Atom

    @property
    def number(self) -> float:
        return float(self.value)


def is_number(g: Grammar, text: str) -> bool:
    return text == text.strip() and ami_float(g).regex.fullmatch(text) is not None


def read_value(g: Grammar, atom: Atom, type_name: str) -> Value:
    """The value of an atom of this Type. Raises `Problem` if it has none."""
    if type_name == "String" and atom.quoted:
        return Value(atom.text, atom)
    if type_name != "String" and not atom.quoted:
        with suppress(ValueError):
            return Value(_TOKENS.get(type_name, ami_float)(g).read(atom.text), atom)
    message = f"{atom} is not of Type {type_name}: {_why_not(g, atom, type_name)}"
    raise Problem("ami-parameter/bad-value", atom, message)


def _why_not(g: Grammar, atom: Atom, type_name: str) -> str:
    text, greatest = atom.text, g.profile.limits["ami-integer"]
    if type_name == "String":
        return "a string stands in double quotes"
    if atom.quoted:
        return "only a String stands in double quotes"
    if type_name == "Boolean":
        return "write True or False"
    if not is_number(g, text):
        scaled = numerals(g).parts(text) and text[-1].isalpha()
        return "scale letters and units are not allowed" if scaled else "it is no number"
    if not ami_float(g).takes(text):
        return "it is too large"
    if not ami_integer(g).regex.fullmatch(text):
        return "an integer has no decimal point and no negative exponent"
    return f"it is outside {-greatest - 1} to {greatest}"
