"""What external models and circuits ask of a component: IBIS 7.0 section 6.3.6."""

from ibis_generators.areas.component.valid.components import use_model
from ibis_generators.areas.component.valid.pins import add_pair, add_pin, pins
from ibis_generators.areas.external.faults.units import CIRCUIT, MODEL, ports_of, with_ports
from ibis_generators.areas.external.valid.circuits import (
    CALL,
    CALLED,
    NODES,
    SIGNAL_PARAMETERS,
    new_circuit,
)
from ibis_generators.areas.external.valid.units import Unit
from ibis_generators.areas.model.valid.buffers import start_model
from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.faults.edits import renamed, with_value
from ibis_generators.engine.faults.lines import child, lines_of, new_line
from ibis_generators.engine.part import Part
from ibis_generators.output.tree import Entry, Node
from ibis_generators.values.written import number

faults = Faults()

_MAPPING, _GROUPS = "Series Pin Mapping", "Series Switch Groups"
_DRIVERS = ("Output_diff", "3-state_diff")
# Without these, each language needs converters.
_DIGITAL_LANGUAGES = [f"{MODEL}.Language={each}" for each in ("VHDL-AMS", "Verilog-AMS")]

# The second line must name pins too.
faults.not_general("circuit-call/several-signal-parameters")


@faults.add("external/diff-pin-missing", size="least")
def lone_pin_of_a_differential_model(base: Base) -> Broken:
    component = base.part("Component")
    model = use_model(component, [*_DRIVERS, "Input_diff", "I/O_diff"], paired=True)
    base.keep()
    add_pin(component, model.name)
    return base.rebuilt(pins(component)[-1])


@faults.add("external/diff-pin-models-differ", size="least")
def pair_of_two_models(base: Base) -> Broken:
    component, kind = base.part("Component"), base.pick(_DRIVERS)
    other, _ = (use_model(component, [kind], paired=True) for _ in range(2))
    base.keep()
    row, pair = pins(component)[-1], component.all("Diff Pin")[0].rows[-1]
    return base.changed(row, row.with_field("model_name", other.name), at=pair)


def _receiver(component: Part, kind: str, pads: list[str], ends: list[str]) -> Part:
    """A model whose A_to_D is across `ends`, and goes from -0.2 V to 0.2 V."""
    model = start_model(component.root, [kind], paired=kind == "Input_diff")
    unit = Unit(model.add(f"[{MODEL}]"), {"D_receive": "out"})
    for each in (*pads, *ends):
        unit.port(each)
    unit.part.set("A_to_D", "D_receive", *ends, number("-0.2", "V"), number("0.2", "V"), "Typ")
    unit.finish()
    return model.fill()


@faults.add("external/diff-pin-thresholds", without=_DIGITAL_LANGUAGES, size="least")
def vdiff_unlike_the_converter(base: Base) -> Broken:
    component, pads = base.part("Component"), ["A_signal_pos", "A_signal_neg"]
    model = _receiver(component, "Input_diff", pads, pads)
    add_pair(component, model.name, model)
    rows = component.all("Diff Pin")[0].rows
    rows[-1] = rows[-1].with_field("vdiff", number("0.2", "V"))
    base.keep()
    wrong = number(base.pick(["0.3", "0.1"]), "V")
    return base.changed(rows[-1], rows[-1].with_field("vdiff", wrong))


@faults.add("external/pseudo-differential-receiver", without=_DIGITAL_LANGUAGES, size="least")
def pair_measured_inside(base: Base) -> Broken:
    component = base.part("Component")
    model = _receiver(component, "Input", ["A_signal"], ["inner", "A_gcref"])
    add_pin(component, model.name)
    base.keep()
    add_pair(component, model.name, model)
    return base.rebuilt(component.all("Diff Pin")[0].rows[-1])


def _series_unit(base: Base, kind: str) -> Part:
    """The [External Model] of a new model of this type."""
    model = use_model(base.part("Component"), [kind], paired=False)
    model.need(f"[{MODEL}]")
    base.keep()
    return model.all(MODEL)[0]


# The first model must not be a series model.
@faults.add("external/series-mapping-missing", having="Model.Model_type=Input", size="least")
def mapping_dropped(base: Base) -> Broken:
    unit = _series_unit(base, "Series")
    return base.dropped(base.node(_MAPPING), at=unit.frozen())


@faults.add("external/switch-groups-missing", having="Model.Model_type=Series", size="least")
def switch_in_no_group(base: Base) -> Broken:
    unit = _series_unit(base, "Series_switch")
    return base.dropped(base.node(_GROUPS), base.node(_MAPPING).rows[-1], at=unit.frozen())


@faults.add("external/circuit-name-taken", having=CIRCUIT)
def circuit_named_as_a_model(base: Base) -> Broken:
    circuit, other = base.node(CIRCUIT), base.node("Model", "Submodel")
    return Broken(renamed(base.valid, str(circuit.name), str(other.name)), circuit)


@faults.add("external/circuit-not-called")
def circuit_without_a_call(base: Base) -> Broken:
    return base.rebuilt(new_circuit(base.part(".ibs")))


@faults.add("node-declarations/duplicate", having=NODES)
def node_twice(base: Base) -> Broken:
    row = base.pick(base.node(NODES).rows)
    return base.added(with_ports(row.copy(), base.pick(ports_of(row))), after=row)


@faults.add("node-declarations/pin-name", having=NODES)
def node_named_as_a_pin(base: Base) -> Broken:
    nodes = base.node(NODES)
    row, pin = base.pick(nodes.rows), base.pick(child(base.parent(nodes), "Pin").rows)
    return base.added(with_ports(row.copy(), pin.value), after=row)


def _call_line(base: Base, *names: str) -> tuple[Node, Entry]:
    call = base.node(CALL, where=lambda each: lines_of(each, *names))
    return call, base.pick(lines_of(call, *names))


@faults.add("circuit-call/several-signal-parameters", having=f"{CALL}.Diff_signal_pins")
def second_signal_parameter(base: Base) -> Broken:
    call, line = _call_line(base, "Diff_signal_pins")
    name, values = base.pick([("Signal_pin", line.values[:1]), ("Series_pins", line.values)])
    return base.added(new_line(call, name, *values), after=line)


@faults.add_at_each("circuit-call/undefined-pin", (f"{CALL}.{each}" for each in SIGNAL_PARAMETERS))
def signal_pin_misnamed(base: Base) -> Broken:
    _, line = _call_line(base, *SIGNAL_PARAMETERS)
    return base.changed(line, with_value(line, base.pick(range(len(line.values))), "none"))


@faults.add_at_each("circuit-call/same-pin", (f"{CALL}.{each}" for each in SIGNAL_PARAMETERS[1:]))
def one_pin_for_both(base: Base) -> Broken:
    _, line = _call_line(base, *SIGNAL_PARAMETERS[1:])
    return base.changed(line, with_value(line, 1, line.value))


@faults.add("circuit-call/undefined-port", having=f"{CALL}.Port_map")
def port_misnamed(base: Base) -> Broken:
    _, line = _call_line(base, "Port_map")
    return base.changed(line, line.with_field("port", "none"))


@faults.add("circuit-call/undefined-node", having=f"{CALL}.Port_map")
def node_misnamed(base: Base) -> Broken:
    _, line = _call_line(base, "Port_map")
    return base.changed(line, line.with_field("node", "none"))


@faults.add("circuit-call/pin-not-circuitcall", having=f"{CALL}.Port_map")
def called_pin_not_connected(base: Base) -> Broken:
    row = base.pick(pins(base.part(CALL).lineage[1], CALLED))
    return base.changed(row, row.with_field("model_name", "NC"))
