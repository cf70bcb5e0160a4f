"""Reads the lines of Parameters and Converter_Parameters."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import pyparsing as pp

from ibis_refimpl.areas.external.definitions import definition_of, language, sound
from ibis_refimpl.model.numerals import tail_doubt, without_tail
from ibis_refimpl.plugin import Fault, Node, Record, once, short

PARAMETERS = "Parameters"
CONVERTER_PARAMETERS = "Converter_Parameters"
TOO_NEW = "external/parameter-value-too-new"
SYNTAX = {
    PARAMETERS: "external/parameter-syntax",
    CONVERTER_PARAMETERS: "external/converter-parameter-syntax",
}

_FORMS = {
    PARAMETERS: "a number, True, False, a string in double quotes",
    CONVERTER_PARAMETERS: "a number",
}
_BOOLEANS = {"true": True, "false": False}
_STRING = re.compile(r'"[^"]*"')
_NO_TAIL = re.compile(r'[()="]')
_STEP = re.compile(r'[^\s()"]+')

Literal = float | bool | str


class Reference(NamedTuple):
    """`file.par(Root(Model_Specific(Name)))`."""

    file: str
    steps: tuple[str, ...]


class Assignment(NamedTuple):
    record: Record
    names: tuple[str, ...]
    # None if the line only lists names.
    value: Literal | Reference | None = None


class Assignments(NamedTuple):
    lines: list[Assignment]
    faults: list[Fault]
    # The words of the Converter_Parameters lines that could not be read.
    hidden: set[str]

    def of(self, name: str) -> list[Assignment]:
        return [each for each in self.lines if each.record.name == name]


class _Unreadable(Exception):
    """A message, and the rule if it is not the one on syntax."""


def takes_parameters(node: Node) -> bool:
    definition = definition_of(node)
    spoken = language(definition) if definition else None
    return spoken is None or spoken.parameters


@once
def assignments(node: Node) -> Assignments:
    """Those of a definition or of a [Circuit Call], in file order."""
    found = Assignments([], [], set())
    listed = sound(node, PARAMETERS) if takes_parameters(node) else []
    for record in sorted(listed + sound(node, CONVERTER_PARAMETERS), key=lambda each: each.line):
        if "=" in record.value and node.profile.holds(TOO_NEW):
            message = f"in IBIS {node.profile.version}, Parameters lists names and gives no value"
            found.faults.append(Fault(record, message, TOO_NEW))
            continue
        try:
            names, text = _split(record)
            value = None if text is None else _value(node, record, text)
        except _Unreadable as error:
            found.faults.append(Fault(record.at_word(0), str(error), SYNTAX[record.name]))
            found.hidden.update(record.value.replace("=", " ").split())
        else:
            found.faults.extend(_doubts(node, record, text or ""))
            found.lines.append(Assignment(record, names, value))
    return found


@cache
def _grammar() -> pp.ParserElement:
    names = pp.Group(pp.OneOrMore(pp.Regex(r'[^\s="]+')))
    return (names + pp.Opt(pp.Suppress("=") + pp.Regex(r".*"), None)).parse_with_tabs()


def _split(record: Record) -> tuple[tuple[str, ...], str | None]:
    """The names of a line, and what follows its `=` if it has one."""
    try:
        names, text = _grammar().parse_string(record.value, parse_all=True)
    except pp.ParseException:
        raise _Unreadable(f"in {record.name}, a value comes after a name and =") from None
    if text is None and record.name == CONVERTER_PARAMETERS:
        raise _Unreadable(f"the converter parameter {short(names[0])} needs = and a value")
    if text is not None and len(names) > 1:
        raise _Unreadable(f"a {record.name} line with = has one name, not {len(names)}")
    return tuple(names), text


def _value(node: Node, record: Record, text: str) -> Literal | Reference:
    if (number := node.document.numerals.read(_number_in(text))) is not None:
        return number
    if record.name == PARAMETERS and text.lower() in _BOOLEANS:
        return _BOOLEANS[text.lower()]
    if record.name == PARAMETERS and _STRING.fullmatch(text):
        return text[1:-1]
    if reference := _reference(text):
        return reference
    wanted = f"{_FORMS[record.name]} or a reference such as file.par(Root(Model_Specific(Name)))"
    raise _Unreadable(f"after = stands {short(text) or 'nothing'}, which is not {wanted}")


def _number_in(text: str) -> str:
    """The text less the tail of its unit, unless that may be a reference or a second value."""
    return text if _NO_TAIL.search(text) else without_tail(text)


def _reference(text: str) -> Reference | None:
    # A file's name may have parentheses too, so the closing ones tell where it ends.
    opening = text.rstrip(") \t")
    depth = text.count(")", len(opening))
    file, *steps = (each.strip() for each in opening.rsplit("(", depth))
    is_file = len(file.split()) == 1 and '"' not in file and file.count("(") <= file.count(")")
    fits = is_file and 0 < depth == len(steps) and all(map(_STEP.fullmatch, steps))
    return Reference(file, tuple(steps)) if fits else None


def _doubts(node: Node, record: Record, text: str) -> Iterator[Fault]:
    if text.lower() in _BOOLEANS and text != text.title():
        yield Fault(record, f"the standard writes {text} as {text.title()}", "syntax/letter-case")
    if (number := _number_in(text)) != text and (doubt := tail_doubt(text)):
        yield Fault(record, doubt, "number/text-after-unit")
    if number and (doubt := node.document.numerals.doubt(number)):
        yield Fault(record, doubt, "number/not-a-scale-letter")
