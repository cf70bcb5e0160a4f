"""[Circuit Call], [Node Declarations] and the names of circuits (IBIS 7.0 section 6.3)."""

from collections.abc import Iterator

from ibis_refimpl.areas.component.views import RAILS, is_no_pin, models_of, parent, pins
from ibis_refimpl.areas.external.definitions import (
    calls_of,
    circuits,
    definition_of,
    lacks_port,
    ports,
    sound,
)
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.records import Record
from ibis_refimpl.model.wording import short, suggestion

_PAIRS = ("Diff_signal_pins", "Series_pins")
_SIGNALS = ("Signal_pin", *_PAIRS)


@once
def _model_names(root: Node) -> dict[str, Node]:
    return {each.name: each for each in root.all("Submodel") + root.all("Model") if each.name}


@rule("external/circuit-name-taken")
def circuit_has_its_own_name(circuit: Node) -> Iterator[Fault]:
    if other := _model_names(circuit.document.root).get(circuit.name):
        yield Fault(circuit, f"{other.title} of line {other.line} has the same name")


@once
def _has_stray_call(root: Node) -> bool:
    return any(each.name not in circuits(root) for each in root.document.nodes("Circuit Call"))


@rule("external/circuit-not-called")
def circuit_is_called(circuit: Node) -> Iterator[Fault]:
    document = circuit.document
    is_hidden = (
        not circuit.name or circuit.name in document.shadow or _has_stray_call(document.root)
    )
    if not calls_of(circuit) and not is_hidden:
        yield Fault(circuit, f"no [Circuit Call] names {circuit.title}")


@rule("node-declarations/duplicate")
def nodes_are_unique(declarations: Node) -> Iterator[Fault]:
    lines: dict[str, int] = {}
    for row in declarations.rows:
        again = []
        for index, name in enumerate(row.value):
            if name in lines:
                again.append((index, name))
            lines.setdefault(name, row.line)
        for index, name in again[:1]:
            message = f"the node {short(name)} is already declared on line {lines[name]}"
            yield Fault(row.at_word(index), message)


@rule("node-declarations/pin-name")
def nodes_are_not_pins(declarations: Node) -> Iterator[Fault]:
    known = pins(parent(declarations))
    for row in declarations.rows:
        for name in [each for each in row.value if each in known][:1]:
            message = f"{name} is the pin of line {known[name].line}, so no node may have that name"
            yield Fault(row.at_word(row.value.index(name)), message)


@once
def _nodes(component: Node) -> dict[str, None]:
    return {name: None for row in component.rows_of("Node Declarations") for name in row.value}


def _signal_lines(call: Node) -> list[Record]:
    return [each for each in call.parameters if each.name in _SIGNALS and not each.broken]


@rule("circuit-call/undefined-pin")
def signal_pins_are_pins(call: Node) -> Iterator[Fault]:
    for line in _signal_lines(call):
        absent = [field for field, name in line.values.items() if is_no_pin(parent(call), name)]
        for field in absent[:1]:
            yield Fault(line.at(field), f"{short(line[field])} is not a pin of the component")


@rule("circuit-call/same-pin")
def paired_pins_differ(call: Node) -> Iterator[Fault]:
    for line in _signal_lines(call):
        if line.name in _PAIRS and len(set(line.values.values())) == 1:
            yield Fault(line.at_word(1), f"{line.name} names pin {short(line.value)} twice")


@once
def _digital_ports(circuit: Node) -> set[str]:
    return {each["d_port"] for each in circuit.parameters if "d_port" in each}


@rule("circuit-call/undefined-port")
def mapped_ports_exist(call: Node) -> Iterator[Fault]:
    circuit = definition_of(call)
    for line in sound(call, "Port_map"):
        port = line["port"]
        if circuit and lacks_port(circuit, port) and port not in _digital_ports(circuit):
            is_flooded = call.document.is_flooded("circuit-call/undefined-port")
            advice = "" if is_flooded else suggestion(port, ports(circuit))
            yield Fault(line.at("port"), f"{short(port)} is not a port of {circuit.title}{advice}")


@rule("circuit-call/undefined-node")
def mapped_nodes_exist(call: Node) -> Iterator[Fault]:
    component = parent(call)
    for line in sound(call, "Port_map"):
        if (name := line["node"]) not in _nodes(component) and is_no_pin(component, name):
            message = f"{short(name)} is neither a pin nor a name in [Node Declarations]"
            yield Fault(line.at("node"), message)


@once
def _called(component: Node) -> dict[str, int]:
    """Each name that the calls of a component use as a pin, with the first line that does."""
    found: dict[str, int] = {}
    for call in component.all("Circuit Call"):
        named = [(name, each.line) for each in _signal_lines(call) for name in each.values.values()]
        mapped = ((each["node"], each.line) for each in sound(call, "Port_map"))
        for name, line in (*named, *(each for each in mapped if each[0] not in _nodes(component))):
            found.setdefault(name, line)
    return found


@rule("circuit-call/pin-not-circuitcall", "circuit-call/supply-pin-not-circuitcall")
def called_pins_say_so(component: Node) -> Iterator[Fault]:
    for name, line in _called(component).items():
        row = pins(component).get(name)
        model = row.get("model_name") if row else None
        # Any other name is CIRCUITCALL, or has a finding of its own.
        if row and (model in (*RAILS, "NC") or models_of(component, model)):
            message = f"a call names pin {name} on line {line}, so {model} must be CIRCUITCALL"
            broken = "circuit-call/supply-pin-not-circuitcall" if model in RAILS else ""
            yield Fault(row.at("model_name"), message, broken)


@rule("circuit-call/pin-not-called")
def circuitcall_pins_are_called(component: Node) -> Iterator[Fault]:
    called, known = _called(component), pins(component)
    calls = component.all("Circuit Call")
    if any(each not in known for each in called) or any(any(paired_pins_differ(c)) for c in calls):
        return
    elsewhere = (called, _nodes(component), component.document.shadow)
    for name, row in known.items():
        if row.get("model_name") == "CIRCUITCALL" and all(name not in each for each in elsewhere):
            yield Fault(
                row.at("model_name"), f"no [Circuit Call] of the component names pin {name}"
            )
