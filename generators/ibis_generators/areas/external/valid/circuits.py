"""[External Circuit], [Circuit Call] and [Node Declarations]: IBIS 7.0 section 6.3.6."""

from typing import NamedTuple

from ibis_generators.areas.component.valid.pins import add_pin, pins
from ibis_generators.areas.external.valid.assignments import assign
from ibis_generators.areas.external.valid.units import POLARITY, THRESHOLDS, Unit, mode_of
from ibis_generators.engine.choices import leeway, now_and_then, some
from ibis_generators.engine.features import any_order, by_data, feature, in_order
from ibis_generators.engine.part import Part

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

by_data(CALL, *SIGNAL_PARAMETERS, *_VALUES, "Port_map", weight=0)
any_order(rows=[NODES], siblings=[CIRCUIT, CALL])
# The text does not say that these may name a pin that is listed only later.
in_order("Component", ["[Pin]"], [f"[{NODES}]", f"[{CALL}]"])


def _may_call(component: Part) -> bool:
    """[Merged Pins] needs [Pin Mapping], which a component with a call cannot have."""
    return component.wants(f"[{CALL}]") or not component.build.wants("Merged Pins")


@feature("Component", f"[{CALL}]", provides=[CIRCUIT], applies=_may_call)
def circuit_call(component: Part, member: str) -> None:
    """It calls a new circuit, or now and then one that has a call already."""
    root, dice = component.root, component.dice
    known = [] if component.build.wishes else root.all(CIRCUIT)
    add_call(component, dice.pick(known) if known and dice.one_in(2) else new_circuit(root))


def new_circuit(root: Part) -> Part:
    """Add a circuit. The caller must call it."""
    part, dice, build = root.add(f"[{CIRCUIT}]"), root.dice, root.build
    purpose = dice.pick(_purposes(part))
    digital = {each: mode_of(each) for each in purpose.digital}
    dice.repeat(
        lambda: digital.update({build.names.plain("D_own"): dice.pick(["in", "out"])}),
        leeway(part, 1),
    )
    unit = Unit(part, digital, [each for each in _VALUES if build.wants(CALL, each)])
    signals = [unit.port(build.names.fancy("io", 12)) for _ in range(purpose.signals)]
    if unit.is_analog and digital:
        reference = dice.pick([None, "A_gnd"]) or build.names.plain("ref")
        for port, mode in digital.items():
            if mode == "in":
                unit.drive(port, reference)
            elif port == "D_receive" and not dice.one_in(3):
                unit.receive(port, [*signals, reference][:2], THRESHOLDS)
            else:
                unit.receive(port, [build.names.plain("out"), reference], THRESHOLDS)
    dice.repeat(lambda: unit.port(dice.pick(["vcc", "vss", "A_puref", "A_pdref"])), leeway(part, 2))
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
        return sum(build.wants(*wish) for wish, is_offered in offered.items() if is_offered)

    merits = {each: merit(each) for each in _PURPOSES if build.plan.allows(CALL, each.stimulated)}
    return [each for each in merits if merits[each] == max(merits.values())]


def add_call(component: Part, circuit: Part) -> Part:
    call, dice = component.add(f"[{CALL}]", circuit.name), component.dice
    unit, signals, stimulated = (circuit.facts[each] for each in ("unit", "signals", "stimulated"))
    absent = [each for each in _VALUES if not unit.declared[each]]
    call.settle(without=[*absent, *(each for each in SIGNAL_PARAMETERS if each != stimulated)])
    can_map = call.allows("Port_map")
    pads = [add_pin(component, CALLED) for _ in signals] if stimulated or can_map else []
    if stimulated:
        call.set(stimulated, *pads)
    for member in _VALUES:
        if now_and_then(call, member, 3):
            _override(call, member, unit)
    if can_map:
        for port, pad in zip(signals, pads, strict=True):
            call.set("Port_map", port, pad)
        others = [e for e in dict.fromkeys([*unit.ports, *unit.digital]) if e not in signals]
        # The tool itself connects the reserved ports that take its stimulus.
        left = [e for e in others if e not in ("D_drive", "D_enable", "D_switch")]

        def map_port() -> None:
            port = left.pop(dice.between(0, len(left) - 1))
            if node := _node(component, is_digital=port in unit.digital):
                call.set("Port_map", port, node)

        dice.repeat(map_port, leeway(call, min(len(left), 3)))
    return call.fill()


def _override(call: Part, member: str, unit: Unit) -> None:
    declared = unit.declared[member]
    for name in some(call.dice, list(declared), 2):
        if member == "Parameters" and call.dice.one_in(4):
            call.set(member, name)
        else:
            assign(call, member, name, declared[name])


def _node(component: Part, *, is_digital: bool) -> str | None:
    """A node of the die or, for an analog port, perhaps a pad."""
    dice = component.dice
    if not (is_digital or dice.one_in(2)):
        if dice.one_in(2):
            return add_pin(component, CALLED)
        return str(dice.pick(pins(component, CALLED)).value)
    if not (component.has(f"[{NODES}]") or component.allows(f"[{NODES}]")):
        return None
    nodes = component.facts.setdefault("digital nodes" if is_digital else "analog nodes", [])
    if not nodes or dice.one_in(2):
        nodes += _declare_nodes(component)
    return str(dice.pick(nodes))


@feature("Component", f"[{NODES}]")
def node_declarations(component: Part, member: str) -> None:
    component.facts.setdefault("analog nodes", []).extend(_declare_nodes(component))


def _declare_nodes(component: Part) -> list[str]:
    """Add a line of new nodes."""
    part = component.child(NODES) or component.add(f"[{NODES}]").fill()
    names = [component.build.names.fancy("node", 12)]
    part.dice.repeat(lambda: names.append(component.build.names.fancy("node", 12)), leeway(part, 3))
    part.row(tuple(names))
    return names
