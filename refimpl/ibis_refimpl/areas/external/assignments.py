"""Reads the lines of Parameters and Converter_Parameters."""

from collections.abc import Iterator
from typing import NamedTuple

from ibis_refimpl.areas.external.definitions import definition_of, language
from ibis_refimpl.areas.external.grammar import Reference, converter_parameter, parameter_list
from ibis_refimpl.areas.external.views import Parameterized
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import once
from ibis_refimpl.model.records import Record
from ibis_refimpl.model.views import readable
from ibis_refimpl.model.wording import short
from ibis_refimpl.syntax.productions import Lexeme, grammar, parse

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
_PRODUCTIONS = {PARAMETERS: parameter_list, CONVERTER_PARAMETERS: converter_parameter}

Literal = float | bool | str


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


def takes_parameters(node: Parameterized) -> bool:
    definition = definition_of(node)
    spoken = language(definition) if definition else None
    return spoken is None or spoken.parameters


@once
def assignments(node: Parameterized) -> Assignments:
    """Those of a definition or of a [Circuit Call], in file order."""
    found = Assignments([], [], set())
    listed = readable(node.parameter_lines) if takes_parameters(node) else []
    for record in sorted(
        listed + readable(node.converter_parameter_lines), key=lambda each: each.line
    ):
        if "=" in record.value and node.profile.holds(TOO_NEW):
            message = f"in IBIS {node.profile.version}, Parameters lists names and gives no value"
            found.faults.append(Fault(record, message, TOO_NEW))
            continue
        match parse(_PRODUCTIONS[record.name](grammar(node.profile)), record.value):
            case None:
                found.faults.append(
                    Fault(record.at_word(0), _why_refused(record), SYNTAX[record.name])
                )
                found.hidden.update(record.value.replace("=", " ").split())
            case [name, Lexeme("="), value]:
                found.faults.extend(_doubts(node, record, value))
                found.lines.append(Assignment(record, (name.text,), value.value))
            case [*names]:
                found.lines.append(Assignment(record, tuple(each.text for each in names)))
    return found


def _why_refused(record: Record) -> str:
    before, equals, text = record.value.partition("=")
    names = before.split()
    if not names or '"' in before:
        return f"in {record.name}, a value comes after a name and ="
    if not equals:
        return f"the converter parameter {short(names[0])} needs = and a value"
    if len(names) > 1:
        return f"a {record.name} line with = has one name, not {len(names)}"
    wanted = f"{_FORMS[record.name]} or a reference such as file.par(Root(Model_Specific(Name)))"
    return f"after = stands {short(text.strip()) or 'nothing'}, which is not {wanted}"


def _doubts(node: Parameterized, record: Record, found: Lexeme) -> Iterator[Fault]:
    text = found.text
    if isinstance(found.value, bool) and text != text.title():
        yield Fault(record, f"the standard writes {text} as {text.title()}", "syntax/letter-case")
    for rule, message in (
        node.document.numerals.doubts(text) if isinstance(found.value, float) else ()
    ):
        yield Fault(record, message, rule)
