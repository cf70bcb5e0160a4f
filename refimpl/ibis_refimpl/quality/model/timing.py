"""The timing test load: whether it is there, and whether the driver switches into it (5.6)."""

import math
from collections.abc import Iterator

from ibis_refimpl.areas.ami.views import algorithmic_models
from ibis_refimpl.areas.model.circuit import pair_levels
from ibis_refimpl.areas.model.views import Model
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import rule
from ibis_refimpl.model.tables import CORNERS
from ibis_refimpl.quality.common import amount
from ibis_refimpl.quality.model.devices import DRIVING, Device, device, into, mark

EDGES = ("rising", "falling")
# Levels nearer than this are one level.
_LEAST_VOLTS = 1e-3


def _is_timed(own: Device) -> bool:
    """Whether Vmeas counts. A pair is timed where its two sides cross."""
    return own.drives and not own.is_only_paired and not own.is_stage


@rule("quality/test-load-missing")
def driver_has_a_test_load(model: Model) -> Iterator[Fault]:
    own = device(model)
    is_timed_so = "Vmeas" in model.keyword.parameters and model.lacks(algorithmic_models)
    if not _is_timed(own) or not is_timed_so or model.hides():
        return
    absent = [] if own.setting("Vmeas", "rising") else ["Vmeas"]
    if not own.setting("Rref", "rising") and not own.setting("Cref", "rising"):
        absent.append("test load (Cref or Rref)")
    elif not own.setting("Rref", "rising") and not own.is_push_pull:
        absent.append("Rref to pull its pad the other way")
    if absent:
        said = f"{model.title} has no {' and no '.join(absent)}"
        yield Fault(model, f"{said}, so a flight time cannot be tied to its data sheet")


def _pulled_the_wrong_way(own: Device) -> Iterator[Fault]:
    for edge in () if own.is_push_pull or not _is_timed(own) else EDGES:
        vref, vmeas = own.setting("Vref", edge), own.setting("Vmeas", edge)
        for corner, name in enumerate(CORNERS):
            if vref and vmeas and own.setting("Rref", edge):
                pull, level = vref.values[corner], vmeas.values[corner]
                if pull >= level if own.sources else pull <= level:
                    side = "below" if own.sources else "above"
                    said = f"the {name} {vref} of {own.model.name} is {amount(pull, 'V')}"
                    needs = f"a model of type {own.model.model_type} needs it {side} {vmeas}"
                    yield Fault(vref.record, f"{said}, but {needs}, {amount(level, 'V')}")


@rule("quality/vref-wrong-side")
def load_pulls_against_the_driver(model: Model) -> Iterator[Fault]:
    if fault := next(_pulled_the_wrong_way(device(model)), None):
        yield fault


@rule("quality/vmeas-unreachable")
def driver_crosses_vmeas(model: Model) -> Iterator[Fault]:
    own = device(model)
    if _is_timed(own) and not own.is_replaced and not any(_pulled_the_wrong_way(own)):
        faults = (_unreached(own, edge, corner) for corner in range(3) for edge in EDGES)
        if fault := next(filter(None, faults), None):
            yield fault


def _unreached(own: Device, edge: str, corner: int) -> Fault | None:
    vmeas, load = own.setting("Vmeas", edge), own.test_load(edge, corner)
    if not vmeas or not load or (math.isinf(load.ohms) and not own.is_push_pull):
        return None
    level = vmeas.values[corner]
    # An edge with a load of its own must start on one side of Vmeas, and end on the other.
    for state, sign in zip(DRIVING, (1, -1), strict=True):
        circuit = own.whole_circuit(state, corner)
        if circuit and sign * (circuit.current(level) - load.current(level)) <= 0:
            pad = circuit.level(load)
            if pad is not None and sign * (pad - level) >= 0:
                said = f"{into(load)}, the {CORNERS[corner]} {state} level of {own.model.name}"
                never = f"so it never crosses {vmeas} = {amount(level, 'V')}"
                place = mark(vmeas.record, own.model, *((v, load.current(v)) for v in (pad, level)))
                return Fault(place, f"{said} is {amount(pad, 'V')}, {never}")
    return None


@rule("quality/pair-does-not-switch")
def pair_crosses_into_its_load(model: Model) -> Iterator[Fault]:
    own = device(model)
    between = own.setting("Rref_diff")
    if not own.is_paired or not own.drives or own.is_replaced:
        return
    for corner, name in enumerate(CORNERS if between or own.setting("Rref", "rising") else ()):
        low, high = (own.whole_circuit(state, corner) for state in DRIVING)
        load, ohms = own.test_load("rising", corner), between.values[corner] if between else 1e12
        levels = pair_levels(high, low, load, ohms) if low and high and load and ohms > 0 else None
        if levels and high and low and levels[0] - levels[1] < _LEAST_VOLTS:
            said = f"into its test load, the {name} high side of a pair of {model.name} is at"
            message = f"{said} {amount(levels[0], 'V')} and the low at {amount(levels[1], 'V')}"
            points = [(v, each.current(v)) for v, each in zip(levels, (high, low), strict=True)]
            yield Fault(mark(model, model, *points), f"{message}, so the two never cross")
            return


@rule("quality/vmeas-fixed")
def vmeas_follows_the_supply(model: Model) -> Iterator[Fault]:
    own = device(model)
    vmeas, rails = own.setting("Vmeas"), [own.rails(corner) for corner in range(3)]
    middles = [sum(each) / 2 for each in rails if each]
    if not vmeas or len(set(middles)) < 2 or not _is_timed(own) or not own.is_push_pull:
        return
    spec = model.profile.keywords.get("Model Spec")
    is_fixed = len(set(vmeas.values)) == 1 and spec and "Vmeas" in spec.parameters
    if is_fixed and math.isclose(vmeas.values.typ, middles[0], rel_tol=0.005):
        said = f"Vmeas of {model.name} is half the typ supply in every corner"
        yield Fault(vmeas.record, f"{said}; if it follows the supply, give it in [Model Spec]")
