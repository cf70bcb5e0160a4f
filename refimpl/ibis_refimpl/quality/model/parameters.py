"""Capacitance, temperature, supplies and selectors (sections 4 and 5.1)."""

from collections.abc import Iterator
from math import isclose

from ibis_refimpl.areas.model.views import Model, all_models
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.records import Corners
from ibis_refimpl.model.tables import CORNERS
from ibis_refimpl.model.wording import all_of, short
from ibis_refimpl.quality.common import amount
from ibis_refimpl.quality.model.devices import device, device_of, name_of, own_setting

_PARTS = {
    "C_comp_pullup": "Pullup",
    "C_comp_pulldown": "Pulldown",
    "C_comp_power_clamp": "POWER Clamp",
    "C_comp_gnd_clamp": "GND Clamp",
}
_MOST_CAPACITANCE = 20e-12
_SUM_TOLERANCE = 0.02
# Degrees Celsius. No die is used outside of these, and a figure in kelvins is above them.
_COLDEST, _HOTTEST = -200, 250
_SUPPLY_SPREAD = 0.105
PASSIVE_TYPES = ("Terminator", "Series", "Series_switch")


def _title(node: Node) -> str:
    return node.title if isinstance(node, Model) else name_of(node)


@rule("quality/c-comp-value")
def capacitance_is_plausible(node: Node) -> Iterator[Fault]:
    own = device_of(node)
    if not own or own.is_stage or own.model.model_type in PASSIVE_TYPES:
        return
    parts = list(filter(None, (own_setting(node, each) for each in _PARTS)))
    for group in filter(None, (list(filter(None, [own_setting(node, "C_comp")])), parts)):
        for corner, name in enumerate(CORNERS):
            values = [each.values[corner] for each in group]
            total, what = sum(values), " + ".join(map(str, group))
            said = f"the {name} {what} of {own.model.name} is {amount(total, 'F')}"
            if min(values) < 0 or (total == 0 and not own.is_replaced):
                wrong = "has a negative part" if total > 0 else "should be above zero"
                yield Fault(group[0].record, f"{said}, and {wrong}")
                return
            if total > _MOST_CAPACITANCE:
                yield Fault(group[0].record, f"{said}; more than 20 pF needs a reason in [Notes]")
                return


@rule("quality/c-comp-sum")
def parts_add_up(node: Node) -> Iterator[Fault]:
    whole = own_setting(node, "C_comp")
    parts = list(filter(None, (own_setting(node, each) for each in _PARTS)))
    for corner, name in enumerate(CORNERS):
        total = sum(each.values[corner] for each in parts)
        if whole and parts and not isclose(total, whole.values[corner], rel_tol=_SUM_TOLERANCE):
            said = f"the {name} C_comp of {_title(node)} is {amount(whole.values[corner], 'F')}"
            yield Fault(whole.record, f"{said}, but its parts add up to {amount(total, 'F')}")
            return


@rule("quality/c-comp-parts")
def parts_suit_the_tables(node: Node) -> Iterator[Fault]:
    own = device_of(node)
    parts = list(filter(None, (own_setting(node, each) for each in _PARTS)))
    has = [name for name, id in _PARTS.items() if own and own.model.child(id)]
    if parts and has and node.lacks(Model.c_comp) and not any(str(each) in has for each in parts):
        said = f"{_title(node)} gives its capacitance only as {all_of(map(str, parts))}"
        yield Fault(parts[0].record, f"{said}, but its tables are those of {all_of(has)}")


@rule("quality/temperature-missing")
def model_has_temperatures(model: Model) -> Iterator[Fault]:
    is_known = "Temperature Range" in model.profile.keywords
    if is_known and model.lacks("[Temperature Range]"):
        yield Fault(model, f"{model.title} has no [Temperature Range]")


@rule("quality/temperature-value")
def temperatures_are_plausible(node: Node) -> Iterator[Fault]:
    if not isinstance(node.name, Corners):
        return
    typ, *others = degrees = node.name.filled()
    said = f"{name_of(node)} is {', '.join(f'{each:g}' for each in degrees)}"
    if min(degrees) < _COLDEST or max(degrees) > _HOTTEST:
        yield Fault(node, f"{said}, which are not the degrees Celsius of a working die")
    elif not min(others) <= typ <= max(others):
        yield Fault(node, f"{said}; typ comes first, and lies between the other two")


@rule("quality/supply-reversed")
def high_rail_is_above_the_low(model: Model) -> Iterator[Fault]:
    own = device(model)
    for upper, lower in (
        () if own.is_ecl else (("Pullup", "Pulldown"), ("POWER Clamp", "GND Clamp"))
    ):
        high, low = own.references[upper], own.references[lower]
        for corner, name in enumerate(CORNERS if model.child(upper) and model.child(lower) else ()):
            if high and low and high[corner] <= low[corner]:
                said = f"the {name} reference of [{upper}] in {model.name} is {high[corner]:g} V"
                yield Fault(model, f"{said}, not above the {low[corner]:g} V of [{lower}]")
                return


def _supply(model: Model) -> Node | None:
    """The keyword that gives its Vcc."""
    found = model.child("Pullup Reference") or model.child("Voltage Range")
    return found if found and isinstance(found.name, Corners) and found.name.typ else None


def _range(supply: Node) -> str:
    volts = supply.name.filled()
    return f"{volts.min:g} to {volts.max:g} V"


@rule("quality/supply-spread")
def supply_has_one_nominal_voltage(model: Model) -> Iterator[Fault]:
    if supply := _supply(model):
        volts = supply.name.filled()
        if max(abs(each / volts.typ - 1) for each in volts) > _SUPPLY_SPREAD:
            said = f"{name_of(supply)} runs from {_range(supply)}"
            yield Fault(supply, f"{said}, more than 10% from its typ {volts.typ:g} V")


@once
def _first_supplies(root: Node) -> dict[float, Node]:
    """The first supply of each nominal voltage that has both its other corners."""
    supplies = (_supply(each) for each in reversed(all_models(root)))
    return {each.name.typ: each for each in supplies if each and None not in each.name}


@rule("quality/supply-inconsistent")
def like_supplies_have_like_corners(model: Model) -> Iterator[Fault]:
    supply = _supply(model)
    if supply and None not in supply.name:
        first = _first_supplies(model.document.root)[supply.name.typ]
        if not all(
            isclose(a, b, rel_tol=0.005) for a, b in zip(first.name, supply.name, strict=True)
        ):
            said = f"{name_of(supply)} runs from {_range(supply)}"
            yield Fault(
                supply, f"{said}, but {name_of(first)}, of the same typ, from {_range(first)}"
            )


@rule("quality/selector-description")
def descriptions_tell_models_apart(selector: Node) -> Iterator[Fault]:
    seen: dict[str, str] = {}
    for row in selector.rows:
        text, name = " ".join(row.get("description", "").lower().split()), row.value
        if text and name and (text == name.lower() or seen.setdefault(text, name) != name):
            same = "its own name" if text == name.lower() else f"that of {seen[text]}"
            yield Fault(row, f"the description of {short(name)} is {same}, so it helps no choice")
            return
