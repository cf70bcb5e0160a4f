"""Parameters and Converter_Parameters, in definitions and in calls (IBIS 7.0 section 6.3)."""

from collections.abc import Iterator
from typing import Any

from ibis_refimpl.areas.external.assignments import (
    PARAMETERS,
    SYNTAX,
    TOO_NEW,
    assignments,
    takes_parameters,
)
from ibis_refimpl.areas.external.definitions import definition_of
from ibis_refimpl.areas.external.grammar import converter_parameter, parameter_list
from ibis_refimpl.areas.external.sources import Source, sources
from ibis_refimpl.areas.external.trees import lookups
from ibis_refimpl.areas.external.values import values
from ibis_refimpl.areas.external.views import Corner, Parameterized
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import effective, rule
from ibis_refimpl.model.records import Record
from ibis_refimpl.model.wording import short
from ibis_refimpl.syntax.productions import reads

_NOT_IN_SUBCIRCUIT = "external/parameter-not-in-subcircuit"
_NOT_PASSABLE = "external/parameter-not-passable"
_NOT_IN_SOURCE = "external/parameter-not-in-source"


@rule("external/parameters-with-spice")
def spice_takes_no_parameters(node: Parameterized) -> Iterator[Fault]:
    if (lines := node.parameter_lines) and not takes_parameters(node):
        yield Fault(lines[0], "a SPICE circuit takes no Parameters")


@rule(*SYNTAX.values(), TOO_NEW)
@reads(parameter_list, converter_parameter)
def lines_are_well_formed(node: Parameterized) -> Iterator[Fault]:
    yield from assignments(node).faults


@rule("external/parameter-redefined")
def parameter_has_one_value(node: Parameterized) -> Iterator[Fault]:
    lines: dict[tuple[str, str], int] = {}
    for record, names, _ in (each for each in assignments(node).lines if each.value is not None):
        if (first := lines.setdefault((record.name, names[0]), record.line)) != record.line:
            yield Fault(record.at_word(0), f"{short(names[0])} already has a value on line {first}")


@rule(_NOT_IN_SUBCIRCUIT, _NOT_PASSABLE, _NOT_IN_SOURCE)
def circuit_has_the_parameters(node: Parameterized) -> Iterator[Fault]:
    definition = definition_of(node)
    # More Corner lines than three are a fault, and need not multiply the work.
    corners = sources(definition)[:3] if definition else []
    for record, names, _ in assignments(node).of(PARAMETERS):
        found = [
            fault for name in names for each in corners if (fault := _absent(record, name, *each))
        ]
        yield from sorted(found, key=lambda each: each.rule != _NOT_IN_SUBCIRCUIT)[:1]


def _absent(record: Record, name: str, corner: Corner, source: Source) -> Fault | None:
    file, circuit = short(corner.file_reference), corner.circuit_name
    if source.syntax != "spice":
        message = f"{short(name)} does not occur in {file}"
        return Fault(record, message, _NOT_IN_SOURCE) if source.lacks_word(name) else None
    subcircuit = source.subcircuit(circuit)
    if subcircuit is None or name.lower() in subcircuit.parameters:
        return None
    message = f"the line .subckt {short(circuit)} of {file} has no parameter {short(name)}"
    return Fault(record, message, _NOT_IN_SUBCIRCUIT if source.lacks_word(name) else _NOT_PASSABLE)


@rule(
    "external/parameter-not-found",
    "external/parameter-file-kind",
    "external/parameter-file-syntax",
    "external/parameter-file-branches",
    "external/parameter-file-usage",
    "external/parameter-usage",
    "external/parameter-format",
    "external/converter-parameter-type",
)
def references_name_parameters(node: Parameterized) -> Iterator[Fault]:
    yield from lookups(node).faults


@effective("External Model", "External Circuit", "Circuit Call")
def values_in_effect(node: Parameterized) -> dict[str, Any]:
    inherited = values(definition_of(node) or node)
    merged = {kind.lower(): inherited[kind] | own for kind, own in values(node).items()}
    return {
        kind: known
        for kind, given in merged.items()
        if (known := {name: value for name, value in given.items() if value is not None})
    }
