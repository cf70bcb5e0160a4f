"""Views of a definition: an [External Model] or an [External Circuit]."""

import re
from typing import NamedTuple

from ibis_refimpl.areas.component.views import model_type, parent
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.functions import once
from ibis_refimpl.model.records import Record, Word

CONVERTERS = ("D_to_A", "A_to_D")
DIFFERENTIAL_PORTS = ("A_signal_pos", "A_signal_neg")

_WORD = re.compile(r"\S+")


class Language(NamedTuple):
    name: str
    syntax: str
    analog: bool
    parameters: bool


@once
def language(definition: Node) -> Language | None:
    """None if Language is absent or wrong."""
    name = definition.value("Language")
    entry = definition.profile.tables["external-languages"].get(name)
    return Language(name, **entry) if entry else None


def is_analog(definition: Node) -> bool:
    spoken = language(definition)
    return spoken is not None and spoken.analog


def is_digital(definition: Node) -> bool:
    spoken = language(definition)
    return spoken is not None and not spoken.analog


def is_model(definition: Node) -> bool:
    return definition.id == "External Model"


def sound(node: Node, name: str) -> list[Record]:
    """The lines of a sub-parameter that could be read whole."""
    return [each for each in node.parameters_named(name) if not each.broken]


def is_whole(node: Node, name: str) -> bool:
    """Whether no fault hides a line of a sub-parameter."""
    is_broken = any(each.broken for each in node.parameters_named(name))
    return not is_broken and name not in node.suspects


@once
def reserved_ports(root: Node) -> dict[str, str]:
    """The reserved ports by their names in lower case."""
    table = root.profile.tables["reserved-ports"]
    return {name.lower(): name for name in (*table["digital"], *table["analog"])}


def spelled(definition: Node, port: str) -> str:
    """A port's name as the standard writes it. The ports of a circuit are the author's to name."""
    known = reserved_ports(definition.document.root) if is_model(definition) else {}
    return known.get(port.lower(), port)


@once
def port_lines(definition: Node) -> list[list[Word]]:
    """The names on each Ports line, as they are written."""
    return [
        [
            Word(each[0], line.line, each.start() + 1)
            for each in _WORD.finditer(line.text, line.offset)
        ]
        for line in sound(definition, "Ports")
    ]


@once
def ports(definition: Node) -> dict[str, Word]:
    """Where each port is first listed."""
    found: dict[str, Word] = {}
    for word in (each for line in port_lines(definition) for each in line):
        found.setdefault(spelled(definition, word.text), word)
    return found


def lacks_port(definition: Node, name: str) -> bool:
    """Whether Ports surely does not list a name."""
    listed = ports(definition)
    return bool(listed) and name not in listed and name not in definition.document.shadow


def required_ports(definition: Node) -> list[str]:
    """The reserved ports that the Model_type needs, if that can be told."""
    if not is_model(definition) or has_wrong_type(definition):
        return []
    needed: dict[str | None, list[str]] = definition.profile.tables["required-ports"]
    return needed.get(model_type(parent(definition)), [])


def is_differential(model: Node) -> bool:
    return (model_type(model) or "").endswith("_diff")


def has_wrong_type(external: Node) -> bool:
    """Whether an [External Model] has differential ports and a single-ended Model_type."""
    model = parent(external)
    is_single_ended = model_type(model) is not None and not is_differential(model)
    return is_single_ended and any(each in ports(external) for each in DIFFERENTIAL_PORTS)


@once
def converters(definition: Node) -> list[Record]:
    """The converter lines that can be judged, in file order."""
    lines = () if is_digital(definition) else definition.parameters
    return [each for each in lines if each.name in CONVERTERS and not each.broken]


def analog_ports(definition: Node, converter: Record) -> tuple[str, str]:
    return spelled(definition, converter["port1"]), spelled(definition, converter["port2"])


def corner_of(converter: Record) -> str:
    return str(converter.get("corner_name", "Typ"))


@once
def circuits(root: Node) -> dict[str, Node]:
    """The first [External Circuit] of each name."""
    return {each.name: each for each in reversed(root.all("External Circuit")) if each.name}


@once
def _calls(root: Node) -> dict[str | None, list[Node]]:
    found: dict[str | None, list[Node]] = {}
    for call in root.document.nodes("Circuit Call"):
        found.setdefault(call.name, []).append(call)
    return found


def calls_of(definition: Node) -> list[Node]:
    return _calls(definition.document.root).get(definition.name, []) if definition.name else []


def definition_of(node: Node) -> Node | None:
    """The circuit that a [Circuit Call] names; for a definition, itself."""
    return circuits(node.document.root).get(node.name) if node.id == "Circuit Call" else node
