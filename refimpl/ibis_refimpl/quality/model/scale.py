"""Values that have lost their scale letter, and so are a thousand times too large or more."""

from collections.abc import Iterator

from ibis_refimpl.areas.model import electrical
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import rule
from ibis_refimpl.model.records import Corners, Record, Slope
from ibis_refimpl.quality.common import SCALE_LIMITS, amount
from ibis_refimpl.quality.model import shapes
from ibis_refimpl.quality.model.devices import columns, hosts_of, mark_row, name_of
from ibis_refimpl.quality.model.parameters import PASSIVE_TYPES

# The unit of a sub-parameter, a field or a keyword's argument, by how its name starts.
_UNITS = {
    "F": (
        *("c_comp", "cref", "c_fixture", "c_dut", "c1_", "c2_", "cac", "c series", "c_pdn"),
        *("cpd", "c_heatsink"),
    ),
    "H": ("l_fixture", "l_dut", "ls_", "l series", "lc series"),
    "s": (
        *("td", "tslew", "tt", "d_overshoot_time", "pulse_time", "off_delay"),
        *("rise_o", "fall_o", "v-t", "i-t"),
    ),
    "V": (
        *("vin", "vth", "vmeas", "vref", "vdiff", "vcross", "vds", "v_", "s_overshoot"),
        *("d_overshoot_high", "d_overshoot_low", "d_overshoot_ampl", "pulse_high", "pulse_low"),
        *("voltage range", "pullup ref", "pulldown ref", "power clamp ref", "gnd clamp ref"),
        *("external ref", "weak_v"),
    ),
    "A": ("weak_i",),
}
# Past the rails a clamp is a diode with little resistance, whose table may go far.
_MOST_CLAMP_CURRENT = 100.0


def _unit(name: str) -> str | None:
    return next((unit for unit in _UNITS if name.lower().startswith(_UNITS[unit])), None)


def _named(node: Node) -> Iterator[tuple[Record, str, object]]:
    if node.argument:
        yield node.argument, node.keyword.name, node.argument.value
    yield from ((each, each.name, each.value) for each in node.parameters)
    yield from ((row, *each) for row in node.rows for each in row.values.items())


def _quantities(name: str, value: object) -> Iterator[tuple[float, str]]:
    for each in value if isinstance(value, Corners) else (value,):
        if isinstance(each, Slope):
            yield each.dt, "s"
        elif isinstance(each, float) and (unit := _unit(name)):
            yield each, unit


@rule("quality/scale-letter-lost")
def values_have_their_scale(node: Node) -> Iterator[Fault]:
    for record, name, value in _named(node):
        # That of a buffer has a tighter limit, and a rule of its own.
        if name.startswith("C_comp") and electrical.owner(node).model_type not in PASSIVE_TYPES:
            continue
        for number, unit in _quantities(name, value):
            if abs(number) >= SCALE_LIMITS[unit]:
                yield Fault(record, f"{name} has {number:g} {unit}; has it lost its scale letter?")
                break


@rule("quality/time-too-large")
def times_have_their_scale(table: Node) -> Iterator[Fault]:
    curve = electrical.curves(table)[0]
    if curve and curve.voltages[-1] >= SCALE_LIMITS["s"]:
        said = f"{name_of(table)} runs to {curve.voltages[-1]:g} s"
        yield Fault(mark_row(table, curve, -1), f"{said}; have its times lost their scale letter?")


@rule("quality/current-too-large")
def currents_have_their_scale(table: Node) -> Iterator[Fault]:
    rails = next((each.rails(0) for each in hosts_of(table)), None)
    is_timed = table.id == "Composite Current"
    for _, name, curve in columns(table):
        volts, amps, _ = curve
        parts = [(amps, SCALE_LIMITS["A"] if is_timed else _MOST_CLAMP_CURRENT)]
        if rails and not is_timed and not table.id.startswith("Series"):
            parts.append((shapes.within(volts, amps, 0, rails[1] - rails[0])[1], SCALE_LIMITS["A"]))
        for values, limit in parts:
            if values and abs(most := max(max(values), min(values), key=abs)) > limit:
                said = f"the {name} column of {name_of(table)} reaches {amount(most, 'A')}"
                why = "has it lost its scale letter, or a diode its series resistance?"
                yield Fault(mark_row(table, curve, amps.index(most)), f"{said}; {why}")
                return
