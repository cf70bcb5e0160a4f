"""[External Circuit], [Circuit Call] and [Node Declarations]: IBIS 7.0 section 6.3.6."""

from typing import NamedTuple

from hypothesis import strategies as st

from ibis_generators.areas.component.valid.pins import add_pin, pins
from ibis_generators.areas.external.valid.assignments import assign
from ibis_generators.areas.external.valid.units import POLARITY, THRESHOLDS, Unit, mode_of
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.values.drawing import one_in

features = Features()

CIRCUIT, CALL, NODES = "External Circuit", "Circuit Call", "Node Declarations"
CALLED = "CIRCUITCALL"
_VALUES = ("Parameters", "Converter_Parameters")


class _Purpose(NamedTuple):
    # The sub-parameter by which a call says where the tool's stimulus comes out.
    stimulated: str
    signals: int
    digital: tuple[str, ...]


_PURPOSES = (
    _Purpose("", 2, ()),
    _Purpose("", 1, ("D_receive",)),
    _Purpose("Signal_pin", 1, ("D_drive",)),
    _Purpose("Signal_pin", 1, ("D_drive", "D_enable", "D_receive")),
    _Purpose("Diff_signal_pins", 2, ("D_drive",)),
    _Purpose("Diff_signal_pins", 2, ("D_drive", "D_enable", "D_receive")),
    _Purpose("Series_pins", 2, ("D_switch",)),
)
SIGNAL_PARAMETERS = ("Signal_pin", "Diff_signal_pins", "Series_pins")

features.by_data(CALL, *SIGNAL_PARAMETERS, *_VALUES, "Port_map", weight=0)
features.any_order(rows=[NODES], siblings=[CIRCUIT, CALL])
# The text does not say that these may name a pin that is listed only later.
features.in_order("Component", ["[Pin]"], [f"[{NODES}]", f"[{CALL}]"])


def _may_call(component: Part) -> bool:
    """[Merged Pins] needs [Pin Mapping], which a component with a call cannot have."""
    return component.wants(f"[{CALL}]") or not component.build.wants("Merged Pins")


@features.add("Component", f"[{CALL}]", provides=[CIRCUIT], applies=_may_call)
def circuit_call(component: Part, member: str) -> None:
    """It calls a new circuit, or now and then one that has a call already."""
    root, draw = component.root, component.draw
    known = [] if component.build.requests else root.all(CIRCUIT)
    add_call(
        component,
        draw.choice(known) if len(known) and draw(st.booleans()) else new_circuit(root),
    )


def new_circuit(root: Part) -> Part:
    """Add a circuit. The caller must call it."""
    part, draw, build = root.add(f"[{CIRCUIT}]"), root.draw, root.build
    purpose = draw.choice(_purposes(part))
    digital = {each: mode_of(each) for each in purpose.digital}
    draw.repeat(
        lambda: digital.update({build.names.plain("D_own"): draw.choice(["in", "out"])}),
        part.leeway(1),
    )
    unit = Unit(part, digital, [each for each in _VALUES if build.wants(CALL, each)])
    signals = [unit.port(build.names.drawn("io", 12)) for _ in range(purpose.signals)]
    if unit.is_analog and digital:
        reference = draw.choice([None, "A_gnd"]) or build.names.plain("ref")
        for port, mode in digital.items():
            if mode == "in":
                unit.drive(port, reference)
            elif port == "D_receive" and not draw(one_in(3)):
                unit.receive(port, [*signals, reference][:2], THRESHOLDS)
            else:
                unit.receive(port, [build.names.plain("out"), reference], THRESHOLDS)
    draw.repeat(
        lambda: unit.port(draw.choice(["vcc", "vss", "A_puref", "A_pdref"])),
        part.leeway(2),
    )
    unit.finish()
    part.facts.update(unit=unit, signals=signals, stimulated=purpose.stimulated)
    return part


def _purposes(circuit: Part) -> list[_Purpose]:
    """Those that give most of what `having` asks for."""
    build = circuit.build

    def merit(purpose: _Purpose) -> int:
        modes = {*map(mode_of, purpose.digital)}
        offered = {
            (CALL, purpose.stimulated): purpose.stimulated,
            (CIRCUIT, "D_to_A"): "in" in modes,
            (CIRCUIT, "A_to_D"): "out" in modes,
            (CIRCUIT, POLARITY): "D_drive" in purpose.digital,
            (CIRCUIT, "Converter_Parameters"): modes,
            (CALL, "Converter_Parameters"): modes,
        }
        return sum(build.wants(*request) for request, is_offered in offered.items() if is_offered)

    merits = {each: merit(each) for each in _PURPOSES if build.plan.allows(CALL, each.stimulated)}
    return [each for each in merits if merits[each] == max(merits.values())]


def add_call(component: Part, circuit: Part) -> Part:
    call, draw = component.add(f"[{CALL}]", circuit.name, circuit=circuit.facts), component.draw
    unit, signals, stimulated = (circuit.facts[each] for each in ("unit", "signals", "stimulated"))
    absent = [each for each in _VALUES if not unit.declared[each]]
    call.settle(without=[*absent, *(each for each in SIGNAL_PARAMETERS if each != stimulated)])
    can_map = call.allows("Port_map")
    pads = [add_pin(component, CALLED) for _ in signals] if stimulated or can_map else []
    if stimulated:
        call.set(stimulated, *pads)
    for member in _VALUES:
        if call.now_and_then(member, 3):
            _override(call, member, unit)
    if can_map:
        for port, pad in zip(signals, pads, strict=True):
            call.set("Port_map", port, pad)
        others = [e for e in dict.fromkeys([*unit.ports, *unit.digital]) if e not in signals]
        # The tool itself connects the reserved ports that take its stimulus.
        left = [e for e in others if e not in ("D_drive", "D_enable", "D_switch")]

        def map_port() -> None:
            port = left.pop(draw(st.integers(0, len(left) - 1)))
            if node := _node(component, is_digital=port in unit.digital):
                call.set("Port_map", port, node)

        draw.repeat(map_port, call.leeway(min(len(left), 3)))
    return call.fill()


def _override(call: Part, member: str, unit: Unit) -> None:
    declared = unit.declared[member]
    for name in call.draw.some(list(declared), 2):
        if member == "Parameters" and call.draw(one_in(4)):
            call.set(member, name)
        else:
            assign(call, member, name, declared[name])


def _node(component: Part, *, is_digital: bool) -> str | None:
    """A node of the die or, for an analog port, perhaps a pad."""
    draw = component.draw
    if not (is_digital or draw(st.booleans())):
        if draw(st.booleans()):
            return add_pin(component, CALLED)
        return str(draw.choice(pins(component, CALLED)).value)
    if not (component.has(f"[{NODES}]") or component.allows(f"[{NODES}]")):
        return None
    nodes = component.facts.setdefault("digital nodes" if is_digital else "analog nodes", [])
    if not nodes or draw(st.booleans()):
        nodes += _declare_nodes(component)
    return str(draw.choice(nodes))


@features.add("Component", f"[{NODES}]")
def node_declarations(component: Part, member: str) -> None:
    component.facts.setdefault("analog nodes", []).extend(_declare_nodes(component))


def _declare_nodes(component: Part) -> list[str]:
    """Add a line of new nodes."""
    part = component.child(NODES) or component.add(f"[{NODES}]").fill()
    names = [component.build.names.drawn("node", 12)]
    part.draw.repeat(lambda: names.append(component.build.names.drawn("node", 12)), part.leeway(3))
    part.row(tuple(names))
    return names
