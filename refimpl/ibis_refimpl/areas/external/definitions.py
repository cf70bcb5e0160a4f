"""What rules want to know of a definition: an [External Model] or an [External Circuit]."""

from typing import NamedTuple

from ibis_refimpl.areas.external.views import (
    CircuitCall,
    Converter,
    Definition,
    ExternalCircuit,
    ExternalModel,
    Parameterized,
    external_circuits,
)
from ibis_refimpl.areas.model.views import Model
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.functions import once
from ibis_refimpl.model.records import WORD, Word
from ibis_refimpl.model.views import by_name, every, readable

CONVERTERS = (Definition.d_to_a, Definition.a_to_d)
DIFFERENTIAL_PORTS = ("A_signal_pos", "A_signal_neg")


class Language(NamedTuple):
    name: str
    syntax: str
    analog: bool
    parameters: bool


@once
def language(definition: Definition) -> Language | None:
    """None if Language is absent or wrong."""
    name = definition.language
    entry = definition.profile.tables["external-languages"].get(name)
    return Language(name, **entry) if name and entry else None


def is_analog(definition: Definition) -> bool:
    spoken = language(definition)
    return spoken is not None and spoken.analog


def is_digital(definition: Definition) -> bool:
    spoken = language(definition)
    return spoken is not None and not spoken.analog


def is_model(definition: Node) -> bool:
    return isinstance(definition, ExternalModel)


def is_whole(node: Parameterized, name: str) -> bool:
    """Whether no fault hides a line of a sub-parameter."""
    is_broken = any(each.hides() for each in node.parameters_named(name))
    return not is_broken and not node.hides(name)


@once
def reserved_ports(root: Node) -> dict[str, str]:
    """The reserved ports by their names in lower case."""
    table = root.profile.tables["reserved-ports"]
    return {name.lower(): name for name in (*table["digital"], *table["analog"])}


def spelled(definition: Definition, port: str) -> str:
    """A port's name as the standard writes it. The ports of a circuit are the author's to name."""
    known = reserved_ports(definition.root) if is_model(definition) else {}
    return known.get(port.lower(), port)


@once
def port_lines(definition: Definition) -> list[list[Word]]:
    """The names on each Ports line, as they are written."""
    return [
        [
            Word(each[0], line.line, each.start() + 1)
            for each in WORD.finditer(line.text, line.offset)
        ]
        for line in readable(definition.port_lines)
    ]


@once
def ports(definition: Definition) -> dict[str, Word]:
    """Where each port is first listed."""
    found: dict[str, Word] = {}
    for word in (each for line in port_lines(definition) for each in line):
        found.setdefault(spelled(definition, word.text), word)
    return found


def lacks_port(definition: Definition, name: str) -> bool:
    """Whether Ports surely does not list a name."""
    listed = ports(definition)
    return bool(listed) and name not in listed and not definition.document.hides(name)


def required_ports(definition: Definition) -> list[str]:
    """The reserved ports that the Model_type needs, if that can be told."""
    if not isinstance(definition, ExternalModel) or has_wrong_type(definition):
        return []
    needed: dict[str | None, list[str]] = definition.profile.tables["required-ports"]
    return needed.get(definition.parent.model_type, [])


def is_differential(model: Model) -> bool:
    return (model.model_type or "").endswith("_diff")


def has_wrong_type(external: ExternalModel) -> bool:
    """Whether an [External Model] has differential ports and a single-ended Model_type."""
    model = external.parent
    is_single_ended = model.model_type is not None and not is_differential(model)
    return is_single_ended and any(each in ports(external) for each in DIFFERENTIAL_PORTS)


@once
def converters(definition: Definition) -> list[Converter]:
    """The converter lines that can be judged, in file order."""
    return [] if is_digital(definition) else readable(definition.converter_lines)


def analog_ports(definition: Definition, converter: Converter) -> tuple[str, str]:
    return spelled(definition, converter.port1), spelled(definition, converter.port2)


@once
def circuits(root: Node) -> dict[str | None, ExternalCircuit]:
    """The first [External Circuit] of each name."""
    return by_name(external_circuits(root))


@once
def _calls(root: Node) -> dict[str | None, list[CircuitCall]]:
    found: dict[str | None, list[CircuitCall]] = {}
    for call in every(root, CircuitCall):
        found.setdefault(call.name, []).append(call)
    return found


def calls_of(definition: Definition) -> list[CircuitCall]:
    return _calls(definition.root).get(definition.name, []) if definition.name else []


def definition_of(node: Parameterized) -> Definition | None:
    """The circuit that a [Circuit Call] names; for a definition, itself."""
    return node if isinstance(node, Definition) else circuits(node.root).get(node.name)
