"""The values of each AMI Type (IBIS 7.0 §10.3.4)."""

import math
import re
from typing import Final, NamedTuple

from ibis_refimpl.areas.ami.grammar import Atom, Problem

Scalar = bool | int | float | str

_FLOAT: Final = re.compile(r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?")
_INTEGER: Final = re.compile(r"[+-]?[0-9]++(?:[eE]\+?[0-9]++)?")


class Value(NamedTuple):
    value: Scalar
    atom: Atom

    @property
    def number(self) -> float:
        return float(self.value)


def is_number(text: str) -> bool:
    return _FLOAT.fullmatch(text) is not None


def read_value(atom: Atom, type_name: str, greatest_integer: int) -> Value:
    """The value of an atom of this Type. Raises `Problem` if it has none."""
    try:
        return Value(_convert(atom, type_name, greatest_integer), atom)
    except ValueError as reason:
        message = f"{atom} is not of Type {type_name}: {reason}"
        raise Problem("ami-parameter/bad-value", atom, message) from None


def _convert(atom: Atom, type_name: str, greatest_integer: int) -> Scalar:
    if type_name == "String":
        if not atom.quoted:
            raise ValueError("a string stands in double quotes")
        return atom.text
    if atom.quoted:
        raise ValueError("only a String stands in double quotes")
    if type_name == "Boolean":
        if atom.text not in ("True", "False"):
            raise ValueError("write True or False")
        return atom.text == "True"
    number = _float(atom.text)
    return _integer(atom.text, number, greatest_integer) if type_name == "Integer" else number


def _float(text: str) -> float:
    if not is_number(text):
        scaled = _FLOAT.match(text) and text[-1].isalpha()
        raise ValueError("scale letters and units are not allowed" if scaled else "it is no number")
    if math.isinf(number := float(text)):
        raise ValueError("it is too large")
    return number


def _integer(text: str, number: float, greatest: int) -> int:
    if not _INTEGER.fullmatch(text):
        raise ValueError("an integer has no decimal point and no negative exponent")
    if not -greatest - 1 <= number <= greatest:
        raise ValueError(f"it is outside {-greatest - 1} to {greatest}")
    return int(number)
