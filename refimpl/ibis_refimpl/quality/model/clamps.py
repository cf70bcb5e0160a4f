"""What the clamp tables carry between the rails, and what they share (items 5.3.10 to 5.3.12)."""

from collections.abc import Iterator
from math import isclose

from ibis_refimpl.areas.model import electrical
from ibis_refimpl.areas.model.circuit import Branch
from ibis_refimpl.areas.model.views import Model
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.tables import CORNERS
from ibis_refimpl.quality.common import amount
from ibis_refimpl.quality.model.devices import DRIVING, device, mark, name_of

_LEAKAGE = 1e-6
# A termination to a rail misses zero there by rounding, and by no more than this share.
_ROUNDING = 0.02
_STEPS = 10
_LEAST_TERMINATION = 1e-4


@once
def _sweeps(model: Model) -> list[tuple[str, list[tuple[float, float]]]]:
    """For each corner: the pad voltage and the sum of the clamps, from rail to rail."""
    own, found = device(model), []
    for corner, name in enumerate(() if own.is_ecl or own.is_stage else CORNERS):
        circuit, rails = own.circuit("off", corner), own.rails(corner)
        tables = filter(None, (model.gnd_clamp, model.power_clamp))
        # A typ column on another corner's supply misses zero through no fault of the data.
        if (
            circuit
            and circuit.branches
            and rails
            and all(electrical.curves(x)[corner] for x in tables)
        ):
            low, high = rails
            pads = [low + (high - low) * step / _STEPS for step in range(_STEPS + 1)]
            found.append((name, [(each, circuit.current(each)) for each in pads]))
    return found


def _size(point: tuple[float, float]) -> float:
    return abs(point[1])


def _clamp_at(model: Model, pad: float, corner: str) -> Node:
    """The clamp that carries more."""

    def current(table: Node) -> float:
        branch = electrical.branch(table, CORNERS.index(corner))
        return abs(branch.current(pad)) if branch else 0.0

    return max(filter(None, (model.gnd_clamp, model.power_clamp)), key=current)


def _never_rests(points: list[tuple[float, float]]) -> bool:
    least, most = min(map(_size, points)), max(map(_size, points))
    is_one_way = len({current > 0 for _, current in points}) == 1
    return is_one_way and least > max(_LEAKAGE, _ROUNDING * most)


@rule("quality/clamp-leakage")
def clamps_rest_somewhere(model: Model) -> Iterator[Fault]:
    for name, points in _sweeps(model):
        if _never_rests(points):
            pad, current = min(points, key=_size)
            said = f"the clamps of {model.name} carry at least {amount(abs(current), 'A')} ({name})"
            message = f"{said} at every voltage between the rails, which no termination does"
            yield Fault(
                mark(_clamp_at(model, pad, name), model, (pad, current), is_off=True), message
            )
            return


@rule("quality/clamp-conducts")
def clamps_are_off_between_the_rails(model: Model) -> Iterator[Fault]:
    sweeps = _sweeps(model)
    if model.model_type == "Terminator" or any(_never_rests(each) for _, each in sweeps):
        return
    for name, points in sweeps:
        if _size(point := max(points, key=_size)) > _LEAKAGE:
            at = f"{amount(point[1], 'A')} at {amount(point[0], 'V')} ({name})"
            said = f"the clamps of {model.name} carry {at}, which is a leak or a termination"
            place = mark(_clamp_at(model, point[0], name), model, point, is_off=True)
            yield Fault(place, f"{said}; a comment should describe a termination")
            return


@rule("quality/counted-twice")
def no_current_is_counted_twice(model: Model) -> Iterator[Fault]:
    faults = (fault for corner in range(len(CORNERS)) for fault in _doubled(model, corner))
    if fault := next(faults, None):
        yield fault


def _doubled(model: Model, corner: int) -> Iterator[Fault]:
    own = device(model)
    clamps, rails = own.circuit("off", corner), own.rails(corner)
    if not clamps or not rails or own.is_ecl:
        return
    (low, high), supply = rails, rails[1] - rails[0]
    if model.power_clamp and len(clamps.branches) == 2:
        ground, power = clamps.branches
        for shares in ((0.2, 0.8), (-0.9, -0.7), (1.7, 1.9)):
            pads = [low + share * supply for share in shares]
            if all(_are_alike(ground, power, each) for each in pads):
                yield _twice(model.power_clamp, power, pads[0], "[GND Clamp]", corner)
    for state, pad in zip(DRIVING, (low - 0.9 * supply, high + 0.9 * supply), strict=True):
        table, diode = own.driver(state), clamps.current(pad)
        if table and (driver := electrical.branch(table, corner)):
            # Its transistor alone carries about as much past the rail as it does between them.
            most = max(abs(driver.current(each)) for each in rails)
            rest = driver.current(pad) - diode
            if abs(diode) > 4 * most > 0 and abs(rest) < 2 * most:
                yield _twice(table, driver, pad, "the clamps", corner)


def _are_alike(one: Branch, other: Branch, pad: float) -> bool:
    current = one.current(pad)
    return abs(current) > _LEAST_TERMINATION and isclose(current, other.current(pad), rel_tol=0.02)


def _twice(table: Node, branch: Branch, pad: float, other: str, corner: int) -> Fault:
    point = (branch.sign * (pad - branch.reference), branch.current(pad))
    at = f"{amount(point[1], 'A')} with the pad at {amount(pad, 'V')} ({CORNERS[corner]})"
    said = f"{name_of(table)} repeats the current of {other}, {at}"
    return Fault(mark(table, table, point), f"{said}; a simulator adds the two")
