"""Input thresholds and overshoot limits (section 5.2)."""

from collections.abc import Iterator
from itertools import islice
from math import isclose

from ibis_refimpl.areas.model.views import Model
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import rule
from ibis_refimpl.model.records import Corners
from ibis_refimpl.model.tables import CORNERS
from ibis_refimpl.model.wording import all_of
from ibis_refimpl.quality.common import amount
from ibis_refimpl.quality.model.devices import Device, Setting, device, mark, own_setting
from ibis_refimpl.quality.model.timing import EDGES

# The first of each pair is not above the second.
_ORDER = (
    ("Vinl", "Vinh"),
    ("Vinl-", "Vinl+"),
    ("Vinh-", "Vinh+"),
    ("Vinl-", "Vinh-"),
    ("Vinl+", "Vinh+"),
    ("Vinl", "Pulse_high"),
    ("Pulse_low", "Vinh"),
    ("S_overshoot_low", "S_overshoot_high"),
    ("S_overshoot_high", "D_overshoot_high"),
    ("D_overshoot_low", "S_overshoot_low"),
)
_RECEIVER_ORDER = (
    ("Vth_min", "Vth"),
    ("Vth", "Vth_max"),
    ("Vinl_ac", "Vinl_dc"),
    ("Vinl_dc", "Vinh_dc"),
    ("Vinh_dc", "Vinh_ac"),
    ("Vcross_low", "Vcross_high"),
    ("Vdiff_dc", "Vdiff_ac"),
)
_HYSTERESIS = ("Vinl-", "Vinl+", "Vinh-", "Vinh+")
_OFFSETS = ("Vinl_ac", "Vinl_dc", "Vinh_dc", "Vinh_ac")
_FOLLOWERS = ("Vinl", "Vinh", *_HYSTERESIS, "S_overshoot_high", "D_overshoot_high", "Vmeas", "Vref")
_SUPPLIES = {
    "Power_clamp_ref": "POWER Clamp",
    "Gnd_clamp_ref": "GND Clamp",
    "Pullup_ref": "Pullup",
    "Pulldown_ref": "Pulldown",
}


def _above(model: Model, low: Setting | None, high: Setting | None) -> Iterator[Fault]:
    """The first corner in which the one that should be lower is higher."""
    for corner, name in enumerate(CORNERS):
        if low and high and low.values[corner] > high.values[corner]:
            said = f"the {name} {low} of {model.name}, {amount(low.values[corner], 'V')},"
            yield Fault(low.record, f"{said} is above {high}, {amount(high.values[corner], 'V')}")
            return


@rule("quality/threshold-order")
def thresholds_are_in_order(model: Model) -> Iterator[Fault]:
    own, receiver = device(model), model.receiver_thresholds
    for low, high in _ORDER:
        yield from _above(model, own.setting(low), own.setting(high))
    for low, high in _RECEIVER_ORDER if receiver else ():
        yield from _above(model, own_setting(receiver, low), own_setting(receiver, high))


def _absolute(model: Model) -> Setting | None:
    """An offset from Vth that is on the wrong side of it, as an absolute level is."""
    offsets = filter(None, (own_setting(model.receiver_thresholds, each) for each in _OFFSETS))
    return next((x for x in offsets if x.values.typ * (1 if "Vinl" in str(x) else -1) > 0), None)


@rule("quality/threshold-not-offset")
def receiver_levels_are_offsets(model: Model) -> Iterator[Fault]:
    if level := _absolute(model):
        said = f"{level} of {model.name} is {amount(level.values.typ, 'V')}"
        sign = "negative" if level.values.typ > 0 else "positive"
        yield Fault(level.record, f"{said}, but it is an offset from Vth, and so {sign}")


def _thresholds(own: Device) -> list[Setting]:
    """The levels at which an input switches, from the keyword that overrides the others."""
    receiver = own.model.receiver_thresholds
    if own.is_only_paired:
        found = [own_setting(receiver, each) for each in ("Vcross_low", "Vcross_high")]
    elif centre := own_setting(receiver, "Vth"):
        levels = [centre.values.typ + each for each in _shifts(own)]
        offsets = filter(None, (own_setting(receiver, each) for each in _OFFSETS))
        return [centre._replace(values=Corners(*levels))] + [
            each._replace(values=Corners(*(level + each.values.typ for level in levels)))
            for each in offsets
        ]
    elif not all(found := [own.setting(each) for each in _HYSTERESIS]):
        found = [own.setting("Vinl"), own.setting("Vinh")]
    return [each for each in found if each]


def _shifts(own: Device) -> list[float]:
    """How far Vth moves with its supply in each corner."""
    receiver = own.model.receiver_thresholds
    gain = own_setting(receiver, "Threshold_sensitivity")
    name = receiver.value("Reference_supply") if receiver else None
    supply = own.references[_SUPPLIES[name]] if name in _SUPPLIES else None
    if name == "Ext_ref" and (external := own.model.external_reference):
        supply = external.filled()
    return [gain.values.typ * (v - supply.typ) for v in supply] if gain and supply else [0.0] * 3


@rule("quality/threshold-outside-supply")
def thresholds_are_within_the_rails(model: Model) -> Iterator[Fault]:
    own = device(model)
    yield from islice(_outside(own) if own.receives and not _absolute(model) else (), 1)


def _outside(own: Device) -> Iterator[Fault]:
    for each in _thresholds(own):
        for corner, name in enumerate(CORNERS):
            level, rails = each.values[corner], own.rails(corner)
            if rails and not rails[0] <= level <= rails[1]:
                what = f"Vth + {each}" if str(each) in _OFFSETS else each
                said = f"the {name} {what} of {own.model.name} is {amount(level, 'V')}"
                supply = " to ".join(amount(rail, "V") for rail in rails)
                place = mark(each.record, own.model, (level, 0.0), is_off=True)
                yield Fault(place, f"{said}, outside its supply of {supply}")


@rule("quality/threshold-mismatch")
def model_and_spec_agree(model: Model) -> Iterator[Fault]:
    for name in ("Vinl", "Vinh"):
        plain, spec = own_setting(model, name), own_setting(model.model_spec, name)
        if (
            plain
            and spec
            and not any(isclose(plain.values.typ, v, rel_tol=0.01) for v in spec.values)
        ):
            said = f"{name} of {model.name} is {amount(plain.values.typ, 'V')}"
            given = all_of(dict.fromkeys(amount(each, "V") for each in spec.values))
            yield Fault(plain.record, f"{said}, but [Model Spec] gives {given}")
            return


@rule("quality/vmeas-outside-thresholds")
def vmeas_is_between_the_thresholds(model: Model) -> Iterator[Fault]:
    own = device(model)
    if not own.receives or not own.drives or own.is_only_paired:
        return
    names = ("Vinl+", "Vinh-") if all(map(own.setting, _HYSTERESIS)) else ("Vinl", "Vinh")
    low, high = map(own.setting, names)
    if any(_above(model, low, high)):
        return
    # Two edges with levels of their own are timed near the rails, as in PCI.
    vmeas = own.setting("Vmeas") if not own_setting(model.model_spec, f"Vmeas_{EDGES[0]}") else None
    for fault in islice((*_above(model, vmeas, high), *_above(model, low, vmeas)), 1):
        assert vmeas
        yield Fault(vmeas.record, f"{fault.message}; Vmeas of an I/O lies between its thresholds")


@rule("quality/spec-against-supply")
def limits_follow_the_supply(model: Model) -> Iterator[Fault]:
    own = device(model)
    low, high = own.rails(1), own.rails(2)
    if not model.model_spec or not low or not high or high[1] <= low[1]:
        return
    settings = filter(None, (own_setting(model.model_spec, each) for each in _FOLLOWERS))
    if against := [each for each in settings if each.values.min > each.values.max]:
        said = f"in [Model Spec] of {model.name}, min is above max for {all_of(map(str, against))}"
        yield Fault(against[0].record, f"{said}, though the supply is lower there")


@rule("quality/overshoot-missing")
def receiver_has_overshoot_limits(model: Model) -> Iterator[Fault]:
    own = device(model)
    sides = {"S_overshoot_high": "D_overshoot_area_h", "S_overshoot_low": "D_overshoot_area_l"}
    absent = [name for name, area in sides.items() if not (own.setting(name) or own.setting(area))]
    if absent and own.receives and "Model Spec" in model.profile.keywords:
        yield Fault(model, f"{model.title} has no {all_of(absent)} in [Model Spec]")


@rule("quality/overshoot-inside-supply")
def overshoot_lies_past_the_rails(model: Model) -> Iterator[Fault]:
    own = device(model)
    for name, side, sign in (("S_overshoot_low", 0, -1), ("S_overshoot_high", 1, 1)):
        limit = own.setting(name)
        for corner, column in enumerate(CORNERS if limit and not own.is_ecl else ()):
            rails = own.rails(corner)
            if limit and rails and sign * (limit.values[corner] - rails[side]) < -1e-6:
                said = f"the {column} {name} of {model.name} is {amount(limit.values[corner], 'V')}"
                yield Fault(limit.record, f"{said}, so a pad at its {rails[side]:g} V rail fails")
                return
