"""I-V tables, ramps and waveforms: IBIS 7.0 section 6.1."""

from dataclasses import replace

from hypothesis import strategies as st

from ibis_generators.engine.faults.base import Base, Broken, members
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.faults.edits import (
    clone,
    moved,
    negated,
    with_column,
    with_rows,
    with_value,
)
from ibis_generators.output.tree import Entry, Node, member_of
from ibis_generators.values.written import Corners, Number, Slope, number

faults = Faults()

_DRIVING = ("Pulldown", "Pullup")
_CLAMPS = ("GND Clamp", "POWER Clamp")
_CURRENTS = (*_DRIVING, *_CLAMPS, "ISSO PD", "ISSO PU", "Series Current", "Series MOSFET")
_WAVEFORMS = ("Rising Waveform", "Falling Waveform")
_GOLDEN = [
    f"{kind}{id} {end}" for kind in ("", "Diff ") for id in _WAVEFORMS for end in ("Near", "Far")
]
_VOLTAGES = (*_WAVEFORMS, "GND Pulse Table", "POWER Pulse Table", *_GOLDEN)
_COMPOSITE = "Composite Current"

# It needs a [Composite Current], which no submodel has.
faults.not_general("*", "Initial Delay", "under Submodel", "I-T")


def _end_without_a_value(base: Base, table: Node, column: int) -> Broken:
    row = table.rows[base.pick([0, -1])]
    return base.changed(row, with_value(row, column, None))


@faults.add_at_each("iv-table/end-value-missing", [*_CURRENTS, "Submodel > GND Clamp"])
def no_current_at_an_end(base: Base) -> Broken:
    return _end_without_a_value(base, base.node(*_CURRENTS), 1)


@faults.add_at_each("waveform/end-value-missing", _VOLTAGES)
def no_voltage_at_an_end(base: Base) -> Broken:
    table = base.node(*_VOLTAGES)
    in_use = [each for each in (1, 2, 3) if table.rows[0].values[each] is not None]
    return _end_without_a_value(base, table, base.pick(in_use))


def _reversed(base: Base, *ids: str) -> Broken:
    """Every current of a table that conducts has the other sign."""
    table = new = base.node(*ids, where=lambda e: e.rows[0].values[1] != e.rows[-1].values[1])
    for column in (1, 2, 3):
        new = with_column(new, column, negated)
    return base.changed(table, new)


@faults.add_at_each(
    "iv-table/wrong-sign", ["Model.Model_type=Output", "Model.Model_type=Output_ECL"]
)
def driver_currents_negated(base: Base) -> Broken:
    return _reversed(base, *_DRIVING)


# Beside the other clamp, it may be the remainder of a termination.
@faults.add("iv-table/wrong-sign", having=_CLAMPS[0], without=_CLAMPS[1])
@faults.add("iv-table/wrong-sign", having=_CLAMPS[1], without=_CLAMPS[0])
def clamp_currents_negated(base: Base) -> Broken:
    return _reversed(base, *_CLAMPS)


@faults.add_at_each("ramp/not-positive", ["Model > Ramp", "Submodel > Ramp"])
def zero_or_negative_part(base: Base) -> Broken:
    entry = base.pick(members(base.node("Ramp"), "dV/dt_r", "dV/dt_f"))
    assert isinstance(entry, Entry) and isinstance(entry.value, Corners)
    slopes = {name: each for name, each in entry.value._asdict().items() if isinstance(each, Slope)}
    corner = base.pick(list(slopes))
    dv, dt, zero = slopes[corner].dv, slopes[corner].dt, number(0)
    wrong = [Slope(dv, negated(dt)), Slope(zero, dt), Slope(dv, zero)]
    if member_of(entry) == "dV/dt_r":
        wrong.append(Slope(negated(dv), dt))
    return base.changed(
        entry, with_value(entry, 0, entry.value._replace(**{corner: base.pick(wrong)}))
    )


@faults.add_at_each("waveform/time-not-increasing", [*_VOLTAGES, _COMPOSITE])
def time_stands_or_goes_back(base: Base) -> Broken:
    rows = base.node(*_VOLTAGES, _COMPOSITE).rows
    index = base.draw(st.integers(1, len(rows) - 1))
    time = base.pick(rows[:index]).value
    return base.changed(rows[index], with_value(rows[index], 0, time))


@faults.add_at_each("waveform/parameter-after-rows", [*_WAVEFORMS, "Series MOSFET"])
def parameter_moved_down(base: Base) -> Broken:
    table = base.node(*_WAVEFORMS, "Series MOSFET")
    parameter = base.pick(table.parameters)
    return base.changed(table, moved(table, parameter, after=base.pick(table.rows)), at=parameter)


@faults.add("waveform/too-many", having=_WAVEFORMS, size="least")
@faults.add("waveform/too-many", having=f"Submodel > {_WAVEFORMS[0]}", size="least")
def one_waveform_too_many(base: Base) -> Broken:
    """The twin has as many as are allowed."""
    owner = base.parent(base.node(*_WAVEFORMS))
    *_, last = tables = [each for each in owner.children if each.id in _WAVEFORMS]
    short = replace(last, content=(*last.parameters, last.rows[0], last.rows[-1]))
    allowed = [clone(short) for _ in range(base.profile.limits["waveform-tables"] - len(tables))]
    base.valid = base.valid.swap(last, [last, *allowed])
    return base.added(clone(short), after=allowed[-1])


@faults.add(
    "waveform/incomplete",
    having=f"Model > {_WAVEFORMS[0]}",
    without=["Driver Schedule", "Add Submodel", "External Model"],
)
def ends_below_its_start(base: Base) -> Broken:
    """A volt is far enough from the final level, however small the swing."""
    table = base.node(_WAVEFORMS[0])
    start, last = table.rows[0].values[1], table.rows[-1]
    assert isinstance(start, Number)
    return base.changed(last, with_value(last, 1, number(start.amount - 1, "V")), at=table)


@faults.add("waveform/no-data", having=_WAVEFORMS)
def no_rows(base: Base) -> Broken:
    table = base.node(*_WAVEFORMS)
    return base.changed(table, with_rows(table, []))


@faults.add("composite-current/no-data", having=_COMPOSITE)
def no_typical_current(base: Base) -> Broken:
    table = base.node(_COMPOSITE)
    forms = [with_rows(table, []), with_column(table, 1, lambda current: None)]
    return base.changed(table, base.pick(forms))


@faults.add("composite-current/in-submodel", having=[f"Submodel > {_WAVEFORMS[0]}", _COMPOSITE])
def current_under_a_submodel(base: Base) -> Broken:
    waveform = base.part(*_WAVEFORMS, where=lambda each: each.ancestor("Submodel"))
    waveform.make(f"[{_COMPOSITE}]")
    return base.rebuilt(waveform.all(_COMPOSITE)[0])


@faults.add_at_each(
    "initial-delay/without-table", ["Initial Delay.V-T", "Submodel > Initial Delay.V-T"]
)
def waveforms_dropped(base: Base) -> Broken:
    delay = base.node("Initial Delay", where=lambda each: each.parameter("V-T"))
    waveforms = [each for each in base.parent(delay).children if each.id in _WAVEFORMS]
    for each in members(delay, "I-T"):
        base.valid = base.valid.swap(each, [])
    return base.dropped(*waveforms, at=delay.parameter("V-T"))


@faults.add("initial-delay/without-table", having="Initial Delay.I-T")
def currents_dropped(base: Base) -> Broken:
    delay = base.node("Initial Delay", where=lambda each: each.parameter("I-T"))
    return base.dropped(*base.parent(delay).find(_COMPOSITE), at=delay.parameter("I-T"))
