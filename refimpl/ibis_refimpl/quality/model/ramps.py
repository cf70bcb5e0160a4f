"""[Ramp] against the I-V tables and the waveforms (section 5.5)."""

from collections.abc import Iterator
from math import isclose
from typing import NamedTuple

from ibis_refimpl.areas.model import electrical
from ibis_refimpl.areas.model.circuit import Load
from ibis_refimpl.areas.model.load_line import fixture
from ibis_refimpl.areas.model.views import Ramp
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.records import Record, Slope
from ibis_refimpl.model.tables import CORNERS
from ibis_refimpl.quality.common import amount
from ibis_refimpl.quality.model import shapes
from ibis_refimpl.quality.model.devices import (
    Device,
    device_of,
    into,
    is_rising,
    mark,
    name_of,
)

_START, _END = 0.2, 0.8
_DV_TOLERANCE, _DT_TOLERANCE, _ORDER_TOLERANCE = 0.05, 0.1, 0.1
_ECL_TERMINATION = 2.0
# A fixture is overlooked if its time constant is below this share of dt.
_SMALL_FIXTURE = 0.1


class _Entry(NamedTuple):
    record: Record
    rises: bool
    corner: int
    slope: Slope

    def __str__(self) -> str:
        return f"{CORNERS[self.corner]} {self.record.name}"


def _entries(ramp: Ramp, record: Record | None) -> list[_Entry]:
    slopes = enumerate(record.value) if record and record.value else ()
    return [
        _Entry(record, record is ramp.dv_dt_r, corner, Slope(abs(each.dv), each.dt))
        for corner, each in slopes
        if record and each and each.dt > 0
    ]


def _resistance(ramp: Ramp) -> float:
    default: float = ramp.profile.tables["defaults"]["r_load"]
    return default if ramp.r_load is None else ramp.r_load


def _terminations(own: Device, entry: _Entry) -> list[float]:
    """The voltages that the load may go to (IBIS 7.0 section 9, item 3), the usual one first."""
    high, low = own.references["Pullup"], own.references["Pulldown"]
    if not high or not low:
        return []
    if own.is_push_pull:
        usual = (low if entry.rises else high)[entry.corner]
    elif own.is_ecl:
        usual = high[entry.corner] - _ECL_TERMINATION
    else:
        usual = (high if own.sinks else low)[entry.corner]
    if own.is_push_pull and not own.is_paired:
        return [usual]
    # The maker may suggest another, which the file shows only in its other loads.
    loads = [fixture(each, entry.corner) for each in own.waveforms]
    vref = own.setting("Vref")
    others = [each.volts for each in loads if each] + ([vref.values[entry.corner]] if vref else [])
    return list(dict.fromkeys([usual, *others]))


def _swings(own: Device, entry: _Entry, ohms: float) -> Iterator[tuple[Load, float, float]]:
    """Each load that the entry may be for, with its low and high level."""
    drivers = filter(None, (own.model.pulldown, own.model.pullup))
    if ohms > 0 and all(electrical.curves(each)[entry.corner] for each in drivers):
        for load in (Load(each, ohms) for each in _terminations(own, entry)):
            if levels := own.levels(load, entry.corner):
                yield load, *levels


def _fits(own: Device, entry: _Entry, ohms: float) -> bool | None:
    """None if the tables do not tell."""
    fits = None
    for _, low, high in _swings(own, entry, ohms):
        wanted = (_END - _START) * abs(high - low)
        if fits := abs(entry.slope.dv - wanted) <= _DV_TOLERANCE * wanted:
            break
    return fits


@once
def _misfits(ramp: Ramp) -> list[_Entry]:
    own = device_of(ramp)
    if not own or not own.drives or own.is_replaced:
        return []
    entries = _entries(ramp, ramp.dv_dt_r) + _entries(ramp, ramp.dv_dt_f)
    return [each for each in entries if _fits(own, each, _resistance(ramp)) is False]


@once
def _unstated_load(ramp: Ramp) -> float | None:
    """Another resistance of the model into which every dV is right, if there is no R_load."""
    own = device_of(ramp)
    if not own or ramp.r_load is not None or not _misfits(ramp):
        return None
    rref = own.setting("Rref")
    others = [each.r_fixture for each in own.waveforms] + [rref and rref.values.typ]
    entries = _entries(ramp, ramp.dv_dt_r) + _entries(ramp, ramp.dv_dt_f)
    candidates = dict.fromkeys(each for each in others if each)
    return next((r for r in candidates if all(_fits(own, each, r) for each in entries)), None)


@rule("quality/ramp-load-missing")
def ramp_states_its_load(ramp: Ramp) -> Iterator[Fault]:
    if ohms := _unstated_load(ramp):
        said = f"the swings of {name_of(ramp)} are those into {amount(ohms, 'ohm')}"
        yield Fault(ramp, f"{said}, not {_resistance(ramp):g} ohm; add R_load = {ohms:g}")


@rule("quality/ramp-dv")
def swing_matches_the_tables(ramp: Ramp) -> Iterator[Fault]:
    own = device_of(ramp)
    if own and _misfits(ramp) and not _unstated_load(ramp):
        entry, *others = _misfits(ramp)
        load, low, high = next(_swings(own, entry, _resistance(ramp)))
        said = f"the {entry} of {own.model.name} has dV = {amount(entry.slope.dv, 'V')}"
        wanted = amount((_END - _START) * abs(high - low), "V")
        message = f"{said}, but 60% of the swing of the I-V tables {into(load)} is {wanted}"
        points = [(each, load.current(each)) for each in (low, high)]
        yield Fault(mark(entry.record, own.model, *points), message + _more(len(others)))


def _more(count: int) -> str:
    return f" (and {count} more of its values)" if count else ""


@rule("quality/ramp-dt")
def time_matches_the_waveforms(ramp: Ramp) -> Iterator[Fault]:
    own = device_of(ramp)
    if not own or _unstated_load(ramp):
        return
    entries = _entries(ramp, ramp.dv_dt_r) + _entries(ramp, ramp.dv_dt_f)
    found = [fault for each in entries if (fault := _mistimed(own, each, _resistance(ramp)))]
    if found:
        yield found[0]._replace(message=found[0].message + _more(len(found) - 1))


def _mistimed(own: Device, entry: _Entry, ohms: float) -> Fault | None:
    fault, terminations = None, _terminations(own, entry)
    for waveform in (each for each in own.waveforms if is_rising(each) == entry.rises):
        load, curve = fixture(waveform, entry.corner), electrical.curves(waveform)[entry.corner]
        if not load or not curve or not isclose(waveform.r_fixture or 0, ohms, rel_tol=0.01):
            continue
        farads = (waveform.c_fixture or 0.0) + (waveform.c_dut or 0.0)
        henries = (waveform.l_fixture or 0.0) + (waveform.l_dut or 0.0)
        is_slowed = ohms <= 0 or ohms * farads + henries / ohms > _SMALL_FIXTURE * entry.slope.dt
        if is_slowed or not any(isclose(load.volts, v, abs_tol=0.01) for v in terminations):
            continue
        points = [shapes.crossing(curve.voltages, curve.currents, each) for each in (_START, _END)]
        time = points[1][0] - points[0][0]
        if abs(entry.slope.dt - time) <= _DT_TOLERANCE * time:
            return None
        said = f"the {entry} of {own.model.name} has dt = {amount(entry.slope.dt, 's')}"
        takes = f"{waveform.title} of line {waveform.line} takes {amount(time, 's')}"
        place = mark(entry.record, waveform, *points)
        fault = fault or Fault(place, f"{said}, but {takes} from 20% to 80%")
    return fault


@rule("quality/ramp-corner-order")
def min_is_the_slow_corner(ramp: Ramp) -> Iterator[Fault]:
    for record in (ramp.dv_dt_r, ramp.dv_dt_f):
        slopes = {each.corner: each.slope for each in _entries(ramp, record)}
        slow, fast = slopes.get(1), slopes.get(2)
        if not record or not slow or not fast or slow.dv < fast.dv or slow.dt > fast.dt:
            continue
        if slow.dv * fast.dt > (1 + _ORDER_TOLERANCE) * fast.dv * slow.dt:
            said = f"the min {record.name} of {name_of(ramp)} swings further and faster"
            yield Fault(record, f"{said} than max; the order is typ, min, max")
            return
