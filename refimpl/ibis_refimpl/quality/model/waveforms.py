"""The V-T tables (section 5.4)."""

from collections.abc import Iterator

from ibis_refimpl.areas.model.load_line import ends_lie_on_the_load_line, fixture
from ibis_refimpl.areas.model.views import Model, Waveform
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.wording import plural
from ibis_refimpl.quality.common import amount
from ibis_refimpl.quality.model import shapes
from ibis_refimpl.quality.model.devices import (
    columns,
    device,
    device_of,
    ends,
    mark,
    mark_row,
    name_of,
)

_LEAST_POINTS = 10
# An edge begins and ends this share of its swing from its two levels.
_EDGE = 0.02
# A table is still moving if it goes this share of its swing in the last twentieth of its time.
_DRIFT, _TAIL = 0.01, 0.05
_IDLE = 0.75
_LEVEL_TOLERANCE, _LEAST_VOLTS = 0.02, 0.005


@rule("quality/waveforms-missing")
def driver_has_enough_waveforms(model: Model) -> Iterator[Fault]:
    own = device(model)
    if not own.drives or own.is_replaced or "Rising Waveform" not in model.profile.keywords:
        return
    wanted = 2 if own.is_push_pull and not own.is_paired else 1
    edges = (model.rising_waveforms, model.falling_waveforms)
    rising, falling = (len({each.v_fixture for each in edge}) for edge in edges)
    if min(rising, falling) < wanted:
        has = f"rising waveforms for {plural(rising, 'fixture voltage')}, and falling for {falling}"
        has = has if rising or falling else "no waveforms"
        needs = "one to each rail for each edge" if wanted == 2 else "one for each edge"
        yield Fault(model, f"{model.title} has {has}; it should have {needs}")


@rule("quality/waveform-coarse")
def edge_has_enough_points(waveform: Waveform) -> Iterator[Fault]:
    for _, name, (times, volts, _) in columns(waveform):
        first, last = shapes.reaching(volts, _EDGE) - 1, shapes.reaching(volts, 1 - _EDGE)
        if abs(volts[-1] - volts[0]) > _LEAST_VOLTS and last - first + 1 < _LEAST_POINTS:
            said = f"the {name} edge of {name_of(waveform)} has {last - first + 1} points"
            place = mark(waveform, waveform, *((times[at], volts[at]) for at in (first, last)))
            yield Fault(place, f"{said}, and should have at least {_LEAST_POINTS}")
            return


@rule("quality/waveform-not-settled")
def waveform_settles(waveform: Waveform) -> Iterator[Fault]:
    for _, name, curve in columns(waveform):
        times, volts, _ = curve
        drift = shapes.drift(times, volts, -1, _TAIL)
        if drift > max(_DRIFT * abs(volts[-1] - volts[0]), _LEAST_VOLTS):
            said = f"the {name} column of {name_of(waveform)} moves by {amount(drift, 'V')}"
            message = f"{said} in the last {_TAIL:.0%} of its time; let it run to its DC level"
            yield Fault(mark_row(waveform, curve, -1), message)
            return


@rule("quality/waveform-too-long")
def waveforms_are_mostly_edge(model: Model) -> Iterator[Fault]:
    found = [(each, curve) for each in device(model).waveforms for *_, curve in columns(each)]
    if not found:
        return
    needed = max(times[_settled(volts)] - times[0] for _, (times, volts, _) in found)
    waveform, (times, volts, _) = max(found, key=lambda each: each[1][0][-1] - each[1][0][0])
    if 0 < needed < (1 - _IDLE) * (length := times[-1] - times[0]):
        said = f"the waveforms of {model.name} settle within {amount(needed, 's')}"
        message = f"{said}, but run for {amount(length, 's')}, which a shorter bit would cut off"
        place = mark(waveform, waveform, (times[0] + needed, volts[-1]), (times[-1], volts[-1]))
        yield Fault(place, message)


def _settled(volts: list[float]) -> int:
    return shapes.settling(volts, _DRIFT * abs(volts[-1] - volts[0]))


@once
def _misses(waveform: Waveform) -> tuple[bool, Fault] | None:
    """The first end that is off its DC level, and whether that level is the fixture's rail."""
    own = device_of(waveform)
    if not own or own.is_replaced or any(ends_lie_on_the_load_line(waveform)):
        return None
    for corner, name, curve in columns(waveform):
        load, volts = fixture(waveform, corner), curve.currents
        slack = max(_LEVEL_TOLERANCE * abs(volts[-1] - volts[0]), _LEAST_VOLTS)
        for index, verb, state in ends(waveform) if load else ():
            # The text does not say whether waveforms are taken with the submodels.
            either = (own.circuit(state, corner), own.whole_circuit(state, corner))
            circuits = [each for each in either if each]
            assert load
            if not circuits or any(c.has_level_near(load, volts[index], slack) for c in circuits):
                continue
            if (level := circuits[0].level(load)) is not None:
                at_rail = abs(level - load.volts) < _LEAST_VOLTS
                said = f"the {name} column of {name_of(waveform)} {verb} at"
                source = "V_fixture is" if at_rail else "its fixture and the I-V tables give"
                message = f"{said} {amount(volts[index], 'V')}, but {source} {amount(level, 'V')}"
                place = mark_row(waveform, curve, index, (curve.voltages[index], level))
                return at_rail, Fault(place, message)
    return None


@rule("quality/waveform-off-rail")
def ends_match_the_fixture(waveform: Waveform) -> Iterator[Fault]:
    if (miss := _misses(waveform)) and miss[0]:
        yield miss[1]


@rule("quality/waveform-off-load-line")
def ends_match_the_tables(waveform: Waveform) -> Iterator[Fault]:
    if (miss := _misses(waveform)) and not miss[0]:
        yield miss[1]
