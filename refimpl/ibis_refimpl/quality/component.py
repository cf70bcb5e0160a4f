"""The quality rules of components (IBIS Quality Specification 3.0, section 3)."""

import re
from collections.abc import Iterator
from math import sqrt

from ibis_refimpl.areas.component.views import (
    RAILS,
    Component,
    DiffPin,
    DiffPinList,
    Package,
    Pin,
    PinList,
)
from ibis_refimpl.areas.model.views import models_of
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import rule
from ibis_refimpl.model.tables import CORNERS
from ibis_refimpl.model.wording import all_of, plural, short
from ibis_refimpl.quality.common import SCALE_LIMITS, amount, is_power_aware
from ibis_refimpl.quality.model.devices import device

# The unit of each parasitic, and what that of a signal pin stays under.
LIMITS = {"R": ("ohm", 10.0), "L": ("H", 100e-9), "C": ("F", 100e-12)}
_MOST_DELAY, _MOST_IMPEDANCE = 300e-12, 100.0
_RANGE_TOLERANCE = 0.01
_RAIL_NAME = re.compile(r"(?P<POWER>A?V(?:DD|CC)(?:Q|IO|A)?)|(?P<GND>[AD]?GND|A?VSS[QA]?)", re.I)
_PACKAGE_MODELS = ("[Package Model]", "[Interconnect Model Group]", "[Circuit Call]")


def signal_pins(component: Component) -> list[Pin]:
    others = (*RAILS, "NC", "CIRCUITCALL", None)
    return [each for each in component.pins.values() if each.model_name not in others]


def unreasonable(letter: str, value: float) -> str | None:
    """The end of a message on a signal pin's R, L or C, if that is out of bounds."""
    unit, limit = LIMITS[letter]
    if 0 <= value < limit:
        return None
    wanted = "not be negative" if value < 0 else f"be under {amount(limit, unit)}"
    lost = "; has it lost its scale letter?" * (value >= SCALE_LIMITS.get(unit, 10 * limit))
    return f"{amount(value, unit)}, and should {wanted}{lost}"


def _parasitics(pin: Pin) -> Iterator[tuple[str, float]]:
    pairs = zip(LIMITS, (pin.r_pin, pin.l_pin, pin.c_pin), strict=True)
    return ((letter, value) for letter, value in pairs if value is not None)


@rule("quality/package-corners-missing")
def package_has_three_corners(package: Package) -> Iterator[Fault]:
    if partial := [each for each in package.parameters if each.value and None in each.value]:
        said = f"min or max is NA for {all_of(each.name for each in partial)}"
        yield Fault(partial[0], f"{said}, so the worst reflections are not simulated")


@rule("quality/package-value")
def package_is_plausible(package: Package) -> Iterator[Fault]:
    for record in package.parameters:
        for name, value in zip(CORNERS, record.value or (), strict=False):
            if value and record.name[0] in LIMITS and (why := unreasonable(record.name[0], value)):
                yield Fault(record, f"the {name} {record.name} is {why}")
                break


@rule("quality/pin-value")
def pins_are_plausible(node: PinList) -> Iterator[Fault]:
    for pin in node.rows:
        for letter, value in _parasitics(pin):
            # A supply pin may stand for a plane, so only a lost letter is sure to be wrong.
            is_exempt = pin.model_name in (*RAILS, "NC") and (letter == "R" or 0 <= value < 1e-3)
            if not is_exempt and (why := unreasonable(letter, value)):
                place = pin.at(f"{letter.lower()}_pin")
                yield Fault(place, f"{letter}_pin of pin {short(pin.pin)} is {why}")
                break


@rule("quality/pin-not-lumped")
def pins_are_short(component: Component) -> Iterator[Fault]:
    for pin in signal_pins(component):
        if pin.l_pin and pin.c_pin and not any(unreasonable(*each) for each in _parasitics(pin)):
            delay, ohms = sqrt(pin.l_pin * pin.c_pin), sqrt(pin.l_pin / pin.c_pin)
            if delay >= _MOST_DELAY or ohms >= _MOST_IMPEDANCE:
                said = f"pin {short(pin.pin)} has {amount(delay, 's')} and {amount(ohms, 'ohm')}"
                yield Fault(pin, f"{said}; they should be under 300 ps and 100 ohm")


@rule("quality/pin-outside-package")
def package_spans_its_pins(component: Component) -> Iterator[Fault]:
    package, pins = component.package, signal_pins(component)
    for record in package.parameters if package else ():
        letter, span = record.name[0], record.value
        if not span or None in span or letter not in LIMITS or unreasonable(letter, span.typ):
            continue
        low, high = min(span) * (1 - _RANGE_TOLERANCE), max(span) * (1 + _RANGE_TOLERANCE)
        values = ((pin, pin.get(f"{letter.lower()}_pin")) for pin in pins)
        sound = [(pin, x) for pin, x in values if x is not None and not unreasonable(letter, x)]
        if outside := [(pin, value) for pin, value in sound if not low <= value <= high]:
            (pin, value), unit = outside[0], LIMITS[letter][0]
            said = f"{record.name} spans {amount(min(span), unit)} to {amount(max(span), unit)}"
            such = f"such as {short(pin.pin)} with {amount(value, unit)}"
            yield Fault(record, f"{said}, and misses {plural(len(outside), 'signal pin')}, {such}")
            return


@rule("quality/pin-parasitics-missing")
def pins_have_their_own_values(component: Component) -> Iterator[Fault]:
    bare = [pin for pin in signal_pins(component) if len([*_parasitics(pin)]) < len(LIMITS)]
    if bare and all(map(component.lacks, _PACKAGE_MODELS)):
        said = f"{component.title} has no package model, and no R_pin, L_pin or C_pin"
        yield Fault(bare[0], f"{said} for {plural(len(bare), 'signal pin')}, so skew is lost")


@rule("quality/pin-rail-model")
def supplies_are_power_and_gnd(node: PinList) -> Iterator[Fault]:
    for pin in node.rows:
        found = _RAIL_NAME.fullmatch(pin.signal_name or "")
        # VSS may be a negative supply.
        if found and pin.model_name not in (found.lastgroup, "POWER", "CIRCUITCALL", None):
            said = f"pin {short(pin.pin)} is called {pin.signal_name}"
            yield Fault(pin, f"{said}, but its model is {pin.model_name}, not {found.lastgroup}")


def _model_names(node: DiffPinList, row: DiffPin) -> list[str]:
    pins = (node.parent.pins.get(each or "") for each in (row.pin, row.inv_pin))
    return [each.model_name for each in pins if each and each.model_name]


def _roles(node: DiffPinList, row: DiffPin) -> tuple[bool, bool]:
    """Whether a pair can receive, and whether it can drive."""
    devices = [device(x) for name in _model_names(node, row) for x in models_of(node, name)]
    return any(each.receives for each in devices), any(each.drives for each in devices)


@rule("quality/diff-models-differ")
def pair_has_one_model(node: DiffPinList) -> Iterator[Fault]:
    for row in node.rows:
        if len(set(names := _model_names(node, row))) > 1:
            said = f"the pair of pin {short(row.pin)} has the models {all_of(names)}"
            yield Fault(row, f"{said}; a comment should say why they differ")


@rule("quality/diff-threshold")
def receiving_pair_has_a_threshold(node: DiffPinList) -> Iterator[Fault]:
    for row in node.rows:
        if row.vdiff is not None and row.vdiff <= 0 and _roles(node, row)[0]:
            said = f"the pair of pin {short(row.pin)} receives, and its vdiff is {row.vdiff:g} V"
            yield Fault(row.at("vdiff"), f"{said}; it should be above zero")


@rule("quality/diff-delays")
def delays_suit_the_pair(node: DiffPinList) -> Iterator[Fault]:
    for row in (each for each in node.rows if not each.hides()):
        receives, drives = _roles(node, row)
        delays = (row.tdelay_typ, row.tdelay_min, row.tdelay_max)
        pair = f"the pair of pin {short(row.pin)}"
        if drives and None in delays:
            yield Fault(row, f"{pair} drives, so it should have all three delays, if only zeros")
        elif receives and not drives and set(delays) != {None}:
            yield Fault(row, f"{pair} only receives, so its delays should be NA")


@rule("quality/pin-mapping-missing")
def buffers_are_tied_to_rails(component: Component) -> Iterator[Fault]:
    if is_power_aware(component) and all(map(component.lacks, ("[Pin Mapping]", "[Circuit Call]"))):
        said = f"{component.title} has no [Pin Mapping]"
        yield Fault(component, f"{said}, so its power-aware models are tied to no supply pin")
