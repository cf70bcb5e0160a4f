"""ISSO tables and [Composite Current] (sections 5.7 and 5.8)."""

from collections.abc import Iterator

from ibis_refimpl.areas.model import electrical
from ibis_refimpl.areas.model.circuit import Curve
from ibis_refimpl.areas.model.load_line import fixture
from ibis_refimpl.areas.model.views import Model, Waveform
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.wording import all_of
from ibis_refimpl.quality.common import amount, is_power_aware
from ibis_refimpl.quality.model import shapes
from ibis_refimpl.quality.model.devices import (
    Device,
    State,
    columns,
    device,
    device_of,
    ends,
    mark,
    mark_row,
    name_of,
)

# Each is a share of the greatest current of the column, but for that of time.
_ZERO_TOLERANCE, _LEVEL_TOLERANCE, _TIME_TOLERANCE = 0.01, 0.05, 0.01
_DRIFT, _END = 0.02, 0.02
_LEAST_CURRENT = 1e-5


@rule("quality/isso-missing")
def driver_has_isso_tables(model: Model) -> Iterator[Fault]:
    own = device(model)
    needed = {"[ISSO PD]": own.sinks, "[ISSO PU]": own.sources}
    absent = [name for name in needed if needed[name] and model.lacks(name)]
    if absent and is_power_aware(model) and not own.is_replaced:
        yield Fault(model, f"{model.title} lacks {all_of(absent)}, so it ignores supply noise")


@rule("quality/isso-not-zero")
def isso_ends_at_zero(table: Node) -> Iterator[Fault]:
    own = device_of(table)
    high, low = (own and own.references[each] for each in ("Pullup", "Pulldown"))
    for corner, name, curve in columns(table):
        if high and low and (supply := high[corner] - low[corner]) > 0:
            full, rest = curve.at(0), curve.at(supply)
            # A max supply lies past the table's end, where heading for zero must be enough.
            last = curve.currents[-1]
            is_spent = supply > curve.voltages[-1] and rest * last <= last * last / 2
            if not is_spent and abs(rest) > max(_ZERO_TOLERANCE * abs(full), 1e-6):
                said = f"the {name} column of {name_of(table)} carries {amount(rest, 'A')}"
                message = f"{said} at {amount(supply, 'V')}, which leaves the buffer no supply"
                yield Fault(mark(table, table, (supply, rest)), message)
                return


@rule("quality/composite-missing")
def waveforms_have_currents(model: Model) -> Iterator[Fault]:
    bare = [each for each in device(model).waveforms if each.lacks(Waveform.composite_current)]
    if bare and is_power_aware(model):
        first = min(bare, key=lambda each: each.line)
        said = f"{name_of(first)} has no [Composite Current]"
        yield Fault(first, f"{said}, so the current of its supply is not known")


def _currents(waveform: Waveform) -> Iterator[tuple[Node, int, str, Curve]]:
    if table := waveform.composite_current:
        yield from ((table, *each) for each in columns(table))


@once
def _peaks(table: Node) -> dict[int, float]:
    return {at: max(max(each.currents), -min(each.currents)) for at, _, each in columns(table)}


@rule("quality/composite-time-range")
def current_covers_its_waveform(waveform: Waveform) -> Iterator[Fault]:
    table, edge = waveform.composite_current, electrical.curves(waveform)[0]
    if edge and table and (curve := electrical.curves(table)[0]):
        times, wanted = curve.voltages, edge.voltages
        for end in (0, -1):
            if abs(times[end] - wanted[end]) > _TIME_TOLERANCE * (wanted[-1] - wanted[0]):
                spans = [f"{amount(t[0], 's')} to {amount(t[-1], 's')}" for t in (times, wanted)]
                message = f"{name_of(table)} runs from {spans[0]}, and its waveform from {spans[1]}"
                yield Fault(mark_row(table, curve, end), message)
                return


@rule("quality/composite-not-aligned")
def current_moves_with_the_edge(waveform: Waveform) -> Iterator[Fault]:
    for table, corner, name, curve in _currents(waveform):
        edge = electrical.curves(waveform)[corner]
        times, amps, _ = curve
        if not edge or (whole := max(amps) - min(amps)) < _LEAST_CURRENT:
            continue
        start, end = (shapes.crossing(edge.voltages, edge.currents, at)[0] for at in (0.05, 0.95))
        # The peak may be the pre-driver's, so any real change during the edge will do.
        during = [*shapes.within(times, amps, start, end)[1], curve.at(start), curve.at(end)]
        if max(during) - min(during) < _LEVEL_TOLERANCE * whole:
            when = f"from {amount(start, 's')} to {amount(end, 's')}"
            said = (
                f"the {name} column of {name_of(table)} barely moves while the pad switches, {when}"
            )
            place = mark(table, table, *((each, curve.at(each)) for each in (start, end)))
            yield Fault(place, f"{said}; the two tables must share their time axis")
            return


@rule("quality/composite-not-flat")
def current_rests_at_both_ends(waveform: Waveform) -> Iterator[Fault]:
    for table, corner, name, curve in _currents(waveform):
        for end, word in ((0, "first"), (-1, "last")):
            drift = shapes.drift(curve.voltages, curve.currents, end, _END)
            if drift > max(_DRIFT * _peaks(table)[corner], _LEAST_CURRENT):
                said = f"the {name} column of {name_of(table)} moves by {amount(drift, 'A')}"
                message = f"{said} in the {word} {_END:.0%} of its time, so some of it is cut off"
                yield Fault(mark_row(table, curve, end), message)
                return


def _supplied(own: Device, state: State, corner: int, pad: float) -> tuple[float, ...]:
    """The current of the pullup's rail: with that of the power clamp, and without.

    Last, that of the whole pad, as a driver's table may cancel a termination that is off as it
    drives.
    """
    tables = (own.model.power_clamp, own.driver(state) if state == "high" or own.is_ecl else None)
    branches = (table and electrical.branch(table, corner) for table in tables)
    clamp, driver = (-each.current(pad) if each else 0.0 for each in branches)
    circuit = own.circuit(state, corner) if state == "high" or own.is_ecl else None
    return driver + clamp, driver, -circuit.current(pad) if circuit else 0.0


@once
def _misses(waveform: Waveform) -> tuple[bool, Fault] | None:
    """The first end that is off its DC current, and whether that is zero into a grounded load."""
    own = device_of(waveform)
    for table, corner, name, curve in _currents(waveform):
        load = fixture(waveform, corner)
        for index, verb, state in ends(waveform):
            circuit = own.circuit(state, corner) if own and not own.is_replaced else None
            if not own or not load or not circuit or (pad := circuit.level(load)) is None:
                continue
            wanted, actual = _supplied(own, state, corner, pad), curve.currents[index]
            is_zero = state == "low" and load.volts == 0 and abs(wanted[0]) < _LEAST_CURRENT
            share = _ZERO_TOLERANCE if is_zero else _LEVEL_TOLERANCE
            slack = max(share * _peaks(table)[corner], _LEAST_CURRENT)
            _, nearest = min((abs(actual - each), each) for each in wanted)
            if abs(actual - nearest) > slack:
                said = f"the {name} column of {name_of(table)} {verb} at {amount(actual, 'A')}"
                why = f"the I-V tables draw {amount(nearest, 'A')} from the supply"
                why = "a low output into a grounded fixture draws none" if is_zero else why
                place = mark_row(table, curve, index, (curve.voltages[index], nearest))
                return is_zero, Fault(place, f"{said}, but {why}")
    return None


@rule("quality/composite-not-zero")
def grounded_fixture_draws_nothing(waveform: Waveform) -> Iterator[Fault]:
    if (miss := _misses(waveform)) and miss[0]:
        yield miss[1]


@rule("quality/composite-off-load-line")
def ends_match_the_tables(waveform: Waveform) -> Iterator[Fault]:
    if (miss := _misses(waveform)) and not miss[0]:
        yield miss[1]
