"""Whether a waveform's end points agree with the I-V tables (IBIS 7.0 section 6.1)."""

from collections.abc import Iterator
from typing import NamedTuple

from ibis_refimpl.areas.model import electrical
from ibis_refimpl.areas.model.circuit import Circuit, Load
from ibis_refimpl.areas.model.electrical import REFERENCES
from ibis_refimpl.areas.model.views import Buffer, IVTable, Model, Waveform
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.tables import CORNERS
from ibis_refimpl.model.views import Member, child
from ibis_refimpl.model.wording import all_of

# With any of these, other currents than those of the model's own tables set the levels.
_OTHER_SOURCES = (Model.driver_schedule, Model.added_submodels, child(Node, "External Model"))
_INCOMPLETE = "waveform/incomplete"


class _Tolerance(NamedTuple):
    share_of_swing: float
    least_volts: float

    def volts(self, swing: float) -> float:
        return max(self.share_of_swing * swing, self.least_volts)


_NEAR = _Tolerance(0.05, 0.01)
_FAR = _Tolerance(0.3, 0.1)


@once
def _can_be_judged(model: Buffer) -> bool:
    return (
        # This comes first, so that a fragment with no Model_type lists the rule as not applied.
        has_clear_tables(model)
        and model.model_type is not None
        and all(map(model.lacks, _OTHER_SOURCES))
        and bool(model.pulldown or model.pullup)
    )


@once
def has_clear_tables(model: Buffer) -> bool:
    """Whether no I-V table is repeated, hidden by a fault, or of the wrong sign."""
    tables = [table for id in REFERENCES for table in model.all(id)]
    is_plain = all(len(model.all(id)) == 1 or model.lacks(f"[{id}]") for id in REFERENCES)
    return is_plain and not any(map(electrical.has_wrong_sign, tables))


def fixture(waveform: Waveform, corner: int) -> Load | None:
    """What loads the pad at DC. None if a fault leaves that in doubt."""
    ohms, typ = waveform.r_fixture, waveform.v_fixture
    if waveform.hides() or not ohms or typ is None or not (ohms := ohms + (waveform.r_dut or 0.0)):
        return None
    volts = (typ, waveform.v_fixture_min, waveform.v_fixture_max)[corner]
    return Load(typ if volts is None else volts, ohms)


@rule("waveform/off-load-line", _INCOMPLETE)
def ends_lie_on_the_load_line(waveform: Waveform) -> Iterator[Fault]:
    if waveform.table and _can_be_judged(waveform.parent):
        faults = [each for corner in range(3) for each in _misses(waveform, corner)]
        yield from ([each for each in faults if each.rule == _INCOMPLETE] or faults)[:1]


def _misses(waveform: Waveform, corner: int) -> Iterator[Fault]:
    model, table = waveform.parent, waveform.table
    assert table is not None
    start, end = table.first[corner + 1], table.last[corner + 1]
    if start is None or end is None or not (load := fixture(waveform, corner)):
        return
    drivers = (Buffer.pulldown, Buffer.pullup)[:: 1 if waveform.id == "Rising Waveform" else -1]
    circuits = _circuits(model)[corner][:: 1 if waveform.id == "Rising Waveform" else -1]
    near = _NEAR.volts(abs(end - start))
    ends = zip(("starts", "ends"), (start, end), drivers, circuits, strict=True)
    for verb, volts, driver, circuit in ends:
        if circuit is None or circuit.has_level_near(load, volts, near):
            continue
        levels = [each.level(load) if each is not None else None for each in circuits]
        level = levels[verb == "ends"]
        tables = [each for each in (driver(model), model.gnd_clamp, model.power_clamp) if each]
        source = all_of(["its fixture", *(each.title for each in tables)])
        found = "no DC level" if level is None else f"{round(level, 6) + 0.0:.4g} V"
        said = f"the {CORNERS[corner]} column of {waveform.title} {verb} at {volts:.4g} V"
        message = f"{said}, but {source} {'give' if tables else 'gives'} {found}"
        first, last = levels
        if level is None or first is None or last is None or not _is_stated(waveform, corner):
            yield Fault(waveform, message)
            continue
        # The text does not say on which side of R_dut the waveform is taken.
        drop = abs((level - load.volts) * (waveform.r_dut or 0.0) / load.ohms)
        slack = _FAR.volts(max(abs(end - start), abs(last - first))) + drop
        # A level beyond the rows of the table that drives rests on extrapolation.
        low, high = circuit.branches[-1].span if driver(model) else (level, level)
        is_far = abs(volts - level) > slack and not circuit.has_level_near(load, volts, slack)
        yield Fault(waveform, message, _INCOMPLETE if is_far and low <= level <= high else "")


def _is_stated(waveform: Waveform, corner: int) -> bool:
    """Whether the file gives all that sets the levels of a corner, so that it can be wrong."""
    tables = [table for id in REFERENCES for table in waveform.parent.all(id)]
    volts = (waveform.v_fixture, waveform.v_fixture_min, waveform.v_fixture_max)[corner]
    return (
        waveform.profile.holds(_INCOMPLETE)
        and (volts is not None or waveform.v_fixture == 0)
        and all(electrical.curves(each)[corner] for each in tables)
    )


@once
def _circuits(model: Buffer) -> list[list[Circuit | None]]:
    """For each corner: the buffer as it drives low, and high."""
    drivers = (Buffer.pulldown, Buffer.pullup)
    return [[_circuit(model, each, corner) for each in drivers] for corner in range(3)]


def _circuit(model: Buffer, driver: Member[IVTable | None], corner: int) -> Circuit | None:
    clamps, table = electrical.clamps(model, corner), driver(model)
    if clamps is None or table is None:
        return None if clamps is None else Circuit(tuple(clamps))
    driving = electrical.branch(table, corner)
    return Circuit((*clamps, driving)) if driving else None
