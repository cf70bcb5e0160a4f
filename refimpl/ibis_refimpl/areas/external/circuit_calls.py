"""[Circuit Call], [Node Declarations] and the names of circuits (IBIS 7.0 section 6.3)."""

from collections.abc import Iterator

from ibis_refimpl.areas.component.views import RAILS, Component, is_no_pin, pin_entries
from ibis_refimpl.areas.external.definitions import (
    calls_of,
    circuits,
    definition_of,
    lacks_port,
    ports,
)
from ibis_refimpl.areas.external.views import (
    CircuitCall,
    Definition,
    NodeDeclarations,
    circuit_calls,
    node_declarations,
)
from ibis_refimpl.areas.model.views import Buffer, all_models, models_of, submodels
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.records import Record
from ibis_refimpl.model.views import every, readable
from ibis_refimpl.model.wording import short, suggestion

_PAIRS = ("Diff_signal_pins", "Series_pins")
_SIGNALS = ("Signal_pin", *_PAIRS)


@once
def _model_names(root: Node) -> dict[str | None, Buffer]:
    return {each.name: each for each in (*submodels(root), *all_models(root)) if each.name}


@rule("external/circuit-name-taken")
def circuit_has_its_own_name(circuit: Definition) -> Iterator[Fault]:
    if other := _model_names(circuit.root).get(circuit.name):
        yield Fault(circuit, f"{other.title} of line {other.line} has the same name")


@once
def _has_stray_call(root: Node) -> bool:
    return any(each.name not in circuits(root) for each in every(root, CircuitCall))


@rule("external/circuit-not-called")
def circuit_is_called(circuit: Definition) -> Iterator[Fault]:
    document = circuit.document
    is_hidden = not circuit.name or document.hides(circuit.name) or _has_stray_call(document.root)
    if not calls_of(circuit) and not is_hidden:
        yield Fault(circuit, f"no [Circuit Call] names {circuit.title}")


@rule("node-declarations/duplicate")
def nodes_are_unique(declarations: NodeDeclarations) -> Iterator[Fault]:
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
def nodes_are_not_pins(declarations: NodeDeclarations) -> Iterator[Fault]:
    known = declarations.parent.pins
    for row in declarations.rows:
        for name in [each for each in row.value if each in known][:1]:
            message = f"{name} is the pin of line {known[name].line}, so no node may have that name"
            yield Fault(row.at_word(row.value.index(name)), message)


@once
def _nodes(component: Component) -> dict[str, None]:
    return {
        name: None
        for each in node_declarations(component)
        for row in each.rows
        for name in row.value
    }


def _signal_lines(call: CircuitCall) -> list[Record]:
    return [each for each in call.parameters if each.name in _SIGNALS and not each.hides()]


@rule("circuit-call/undefined-pin")
def signal_pins_are_pins(call: CircuitCall) -> Iterator[Fault]:
    for line in _signal_lines(call):
        absent = [field for field, name in line.values.items() if is_no_pin(call.parent, name)]
        for field in absent[:1]:
            yield Fault(line.at(field), f"{short(line[field])} is not a pin of the component")


@rule("circuit-call/same-pin")
def paired_pins_differ(call: CircuitCall) -> Iterator[Fault]:
    for line in _signal_lines(call):
        if line.name in _PAIRS and len(set(line.values.values())) == 1:
            yield Fault(line.at_word(1), f"{line.name} names pin {short(line.value)} twice")


@once
def _digital_ports(circuit: Definition) -> set[str]:
    return {each.d_port for each in circuit.converter_lines}


@rule("circuit-call/undefined-port")
def mapped_ports_exist(call: CircuitCall) -> Iterator[Fault]:
    circuit = definition_of(call)
    for line in readable(call.port_maps):
        port = line.port
        if circuit and lacks_port(circuit, port) and port not in _digital_ports(circuit):
            is_flooded = call.document.is_flooded("circuit-call/undefined-port")
            advice = "" if is_flooded else suggestion(port, ports(circuit))
            yield Fault(line.at("port"), f"{short(port)} is not a port of {circuit.title}{advice}")


@rule("circuit-call/undefined-node")
def mapped_nodes_exist(call: CircuitCall) -> Iterator[Fault]:
    component = call.parent
    for line in readable(call.port_maps):
        if (name := line.node) not in _nodes(component) and is_no_pin(component, name):
            message = f"{short(name)} is neither a pin nor a name in [Node Declarations]"
            yield Fault(line.at("node"), message)


@once
def _called(component: Component) -> dict[str, int]:
    """Each name that the calls of a component use as a pin, with the first line that does."""
    found: dict[str, int] = {}
    for call in circuit_calls(component):
        named = [(name, each.line) for each in _signal_lines(call) for name in each.values.values()]
        mapped = ((each.node, each.line) for each in readable(call.port_maps))
        for name, line in (*named, *(each for each in mapped if each[0] not in _nodes(component))):
            found.setdefault(name, line)
    return found


@rule("circuit-call/pin-not-circuitcall", "circuit-call/supply-pin-not-circuitcall")
def called_pins_say_so(component: Component) -> Iterator[Fault]:
    for name, line in _called(component).items():
        row = component.pins.get(name)
        model = row.model_name if row else None
        # Any other name is CIRCUITCALL, or has a finding of its own.
        if row and (model in (*RAILS, "NC") or models_of(component, model)):
            message = f"a call names pin {name} on line {line}, so {model} must be CIRCUITCALL"
            broken = "circuit-call/supply-pin-not-circuitcall" if model in RAILS else ""
            yield Fault(row.at("model_name"), message, broken)


@rule("circuit-call/pin-not-called")
def circuitcall_pins_are_called(component: Component) -> Iterator[Fault]:
    called, known = _called(component), component.pins
    calls = circuit_calls(component)
    if any(each not in known for each in called) or any(any(paired_pins_differ(c)) for c in calls):
        return
    nodes, hides = _nodes(component), component.document.hides
    for name, row in known.items() if "CIRCUITCALL" in pin_entries(component, "model_name") else ():
        if row.model_name == "CIRCUITCALL" and not (name in called or name in nodes or hides(name)):
            yield Fault(
                row.at("model_name"), f"no [Circuit Call] of the component names pin {name}"
            )
