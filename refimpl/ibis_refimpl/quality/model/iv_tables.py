"""The I-V tables, alone and summed (items 5.3.1 to 5.3.9, 5.3.13, 5.3.14 and 5.7.2 to 5.7.4)."""

from collections.abc import Iterator

from ibis_refimpl.areas.model import electrical
from ibis_refimpl.areas.model.circuit import Branch, Curve
from ibis_refimpl.areas.model.iv_tables import SPANS, voltages_span_the_supply
from ibis_refimpl.areas.model.views import Model
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import rule
from ibis_refimpl.model.tables import CORNERS
from ibis_refimpl.model.wording import all_of
from ibis_refimpl.quality.common import amount
from ibis_refimpl.quality.model import shapes
from ibis_refimpl.quality.model.devices import (
    DRIVING,
    Device,
    State,
    columns,
    device,
    device_of,
    hosts_of,
    mark,
    mark_row,
    name_of,
)

# Currents below this are no part of a signal.
_SMALL = 1e-5
# The corners of a calibrated driver overlap, in any order.
_ORDER_TOLERANCE = 0.2
_SPAN_TOLERANCE = 0.1
_OFFSET_TOLERANCE = 0.02
_FALL_TOLERANCE = 0.05
_STAIR_HEIGHT, _LEAST_STAIRS = 0.01, 3
_BEND_TOLERANCE = 0.1


def _supply(table: Node) -> float | None:
    """The typ voltage between the rails, over which a table is in use."""
    rails = next((each.rails(0) for each in hosts_of(table)), None)
    return rails[1] - rails[0] if rails else None


def _strength(curve: Curve, supply: float) -> float:
    """The mean size of the current between the rails."""
    return sum(abs(curve.at(supply * step / 10)) for step in range(1, 10)) / 9


@rule("quality/driver-table-missing")
def driver_has_its_tables(model: Model) -> Iterator[Fault]:
    own = device(model)
    needed = {"Pulldown": own.sinks, "Pullup": own.sources}
    absent = [f"[{id}]" for id in needed if needed[id] and _carries_nothing(model, id)]
    # One side of a current-mode pair, or one stage of a schedule, may only ever sink or source.
    is_one_sided = len(absent) == 1 and own.sinks and own.sources
    if absent and not own.is_replaced and not (is_one_sided and _is_terminated(own)):
        said = f"{model.title} is of type {model.model_type}"
        yield Fault(model, f"{said}, but has no current in {all_of(absent)} to drive with")


def _carries_nothing(model: Model, id: str) -> bool:
    table = model.child(id)
    curve = electrical.curves(table)[0] if table else None
    return model.lacks(f"[{id}]") or bool(curve and not any(curve.currents))


def _is_terminated(own: Device) -> bool:
    clamps, rails = own.circuit("off", 0), own.rails(0)
    is_loaded = clamps and rails and abs(clamps.current(sum(rails) / 2)) > _SMALL
    return bool(own.is_paired or own.is_stage or is_loaded)


@rule("quality/iv-corner-order")
def min_is_weakest(table: Node) -> Iterator[Fault]:
    supply, curves = _supply(table), electrical.curves(table)
    if supply is None or any(each.is_ecl for each in hosts_of(table)):
        return
    found = [(CORNERS[at], each) for at in (1, 0, 2) if (each := curves[at])]
    sizes = [_strength(each, supply) for _, each in found]
    for weak, strong in ((0, -1), (0, 1), (-2, -1)) if len(found) > 1 else ():
        if sizes[weak] > max(sizes[strong] * (1 + _ORDER_TOLERANCE), 10 * _SMALL):
            points = [(supply / 2, found[each][1].at(supply / 2)) for each in (weak, strong)]
            said = f"the {found[weak][0]} column of {name_of(table)} carries more current"
            means = f"{amount(sizes[weak], 'A')} against {amount(sizes[strong], 'A')} on average"
            message = f"{said} than {found[strong][0]}, {means}; the order is typ, min, max"
            yield Fault(mark(table, table, *points), message)
            return


@rule("quality/iv-span")
def table_spans_the_supply(table: Node) -> Iterator[Fault]:
    host = next(iter(hosts_of(table)), None)
    if not host or host.is_ecl or any(voltages_span_the_supply(table)):
        return
    supply = host.references["POWER Clamp" if table.id in electrical.CLAMPS else "Pullup"]
    if supply and supply.typ > 0:
        yield from _short_of(table, supply.typ)


@rule("quality/ecl-span")
def ecl_table_spans_the_supply(table: Node) -> Iterator[Fault]:
    own = device_of(table)
    if own and own.is_ecl:
        supplies = [each.typ for each in own.references.values() if each]
        if supplies and (supply := max(supplies) - min(supplies)):
            yield from _short_of(table, supply)


def _short_of(table: Node, supply: float) -> Iterator[Fault]:
    low, high = (supply * each for each in SPANS[table.id])
    if curve := electrical.curves(table)[0]:
        first, last = curve.voltages[0] + 0.0, curve.voltages[-1] + 0.0
        if max(first - low, high - last) > _SPAN_TOLERANCE * supply:
            end = 0 if first - low > high - last else -1
            said = f"{name_of(table)} reaches from {first:g} to {last:g} V"
            place = mark(table, table, (curve.voltages[end], curve.currents[end]))
            yield Fault(place, f"{said}, and should reach from {low:g} to {high:g} V")


def _in_use(table: Node) -> Iterator[tuple[str, Curve, int, list[float], list[float]]]:
    """For each column: its name, its curve, and the index and the points of its part in use.

    That of a clamp is its knee and any termination, and that of another table is between the rails.
    """
    supply = _supply(table)
    for _, name, curve in columns(table) if supply else ():
        assert supply
        low = -supply if table.id in electrical.CLAMPS or table.id.startswith("ISSO") else 0.0
        volts, currents = shapes.within(curve.voltages, curve.currents, low, supply)
        if len(volts) > 2 and max(currents) - min(currents) > _SMALL:
            yield name, curve, curve.voltages.index(volts[0]), volts, currents


@rule("quality/iv-stair-steps")
def table_has_no_stairs(table: Node) -> Iterator[Fault]:
    for name, curve, first, _, currents in _in_use(table):
        steps = shapes.stairs(currents, _STAIR_HEIGHT * (max(currents) - min(currents)))
        if len(steps) >= _LEAST_STAIRS:
            said = f"the {name} column of {name_of(table)} stays level and then jumps"
            message = f"{said}, {len(steps)} times; give its currents more digits"
            yield Fault(mark_row(table, curve, first + steps[0]), message)
            return


@rule("quality/iv-coarse")
def table_has_enough_points(table: Node) -> Iterator[Fault]:
    for name, curve, first, volts, currents in _in_use(table):
        index, offset = shapes.sharpest_bend(volts, currents)
        if offset > _BEND_TOLERANCE * (max(currents) - min(currents)):
            said = f"the {name} column of {name_of(table)} bends sharply at {volts[index]:g} V"
            yield Fault(mark_row(table, curve, first + index), f"{said}; add points there")
            return


@rule("quality/iv-not-through-zero")
def driver_rests_at_its_rail(table: Node) -> Iterator[Fault]:
    hosts, supply = hosts_of(table), _supply(table)
    if not supply or any(each.is_ecl or each.is_paired for each in hosts):
        return
    for corner, name, curve in columns(table):
        offset, slack = curve.at(0), max(_OFFSET_TOLERANCE * _strength(curve, supply), _SMALL)
        # It may cancel a termination in the clamps that is off while it drives.
        own, clamps = device_of(table), electrical.clamps(electrical.owner(table), corner)
        rail = own.references[table.id] if own else None
        cancelled = sum(each.current(rail[corner]) for each in clamps) if rail and clamps else 0.0
        if min(abs(offset), abs(offset + cancelled)) > slack:
            said = f"the {name} column of {name_of(table)} carries {amount(offset, 'A')} at 0 V"
            message = f"{said}, where a driver that swings to its rail carries none"
            yield Fault(mark(table, table, (0, offset)), message)
            return


def _rises(branch: Branch) -> bool:
    currents = branch.curve.currents
    return currents == sorted(currents, reverse=branch.sign < 0)


@rule("quality/iv-sum-not-monotonic")
def sum_is_monotonic(model: Model) -> Iterator[Fault]:
    own = device(model)
    states: list[State] = [each for each in DRIVING if own.driver(each)]
    for state in ["off", *states]:
        faults = (_fall(own, state, corner) for corner in range(len(CORNERS)))
        if fault := next(filter(None, faults), None):
            yield fault
            if state == "off":
                return


def _fall(own: Device, state: State, corner: int) -> Fault | None:
    circuit, rails = own.circuit(state, corner), own.rails(corner)
    if not circuit or not rails or all(map(_rises, circuit.branches)):
        return None
    # Past the end of a table that is still conducting, the sum is only a guess.
    spans = [each.span for each in circuit.branches]
    low, high = spans[-1] if state != "off" else (min(spans)[0], max(each[1] for each in spans))
    reach = (rails[1] - rails[0]) / 2
    pads = circuit.knots(max(low, rails[0] - reach), min(high, rails[1] + reach))
    currents = circuit.currents(pads)
    # A wiggle in the clamps alone is measured against the least current that moves a signal.
    scale = max(*(abs(circuit.current(each)) for each in rails), 100 * _SMALL)
    top, bottom, share = shapes.greatest_fall(currents, scale)
    if share <= _FALL_TOLERANCE or pads[0] >= pads[-1]:
        return None
    driver = own.driver(state)
    table = driver or own.model.gnd_clamp or own.model.power_clamp
    assert table
    summed = f"{name_of(driver)} and the clamps" if driver else f"the clamps of {own.model.name}"
    points = [(pads[each], currents[each]) for each in (top, bottom)]
    start, end = (f"{amount(current, 'A')} at {amount(pad, 'V')}" for pad, current in points)
    said = f"the summed {CORNERS[corner]} current of {summed} falls from {start} to {end}"
    return Fault(
        mark(table, own.model, *points, is_off=not driver),
        f"{said}, which is a negative resistance",
    )
