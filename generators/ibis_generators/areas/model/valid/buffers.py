"""[Model], its sub-parameters, its supplies and its terminators: IBIS 7.0 section 6.1.

The stages of a model: 0 has the supplies, 1 the I-V tables, and 2 what follows from these.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.areas.model.valid.electrical import (
    is_ecl,
    level,
    levels,
    supply,
)
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.output.tree import Node
from ibis_generators.values.drawing import one_in
from ibis_generators.values.quantities import between
from ibis_generators.values.written import Corners, Number, in_corner, number
from ibis_spec import Profile

features = Features()

REFERENCES = (
    "[Pullup Reference]",
    "[Pulldown Reference]",
    "[POWER Clamp Reference]",
    "[GND Clamp Reference]",
)
# The share of the supply at which each level lies, from the simplest to the other end.
_LEVELS = {"Vinl": (30, 45), "Vinh": (55, 80), "Vmeas": (50, 60), "Vt": (50, 60), "Vref": (0, 100)}


def is_paired(part: Part) -> bool:
    """Whether the pins that use a model are in [Diff Pin]."""
    return bool(part.fact("paired"))


features.in_order("Model", ["[Model Spec]"], ["[Receiver Thresholds]"], ["*"], ["[On]", "[Off]"])
features.doubtful("Model", "Model_type", "Open-drain")
_DRIVER = {"Model_type": types.ANY_DRIVERS}
features.by_data(
    "Model", "Polarity", only_if={"Model_type": (*types.ANY_DRIVERS, *types.RECEIVERS)}
)
features.by_data("Model", "Enable", only_if={"Model_type": types.SWITCHED})
features.by_data("Model", "Cref", "Rref", only_if=_DRIVER)
features.by_data("Model", "Rref_diff", "Cref_diff", only_if=_DRIVER, applies=is_paired)
features.by_data("Model", "[C Comp Corner]")
features.by_data("Model", "[TTgnd]", stage=1, needs=["[GND Clamp]"])
features.by_data("Model", "[TTpower]", stage=1, needs=["[POWER Clamp]"])
features.by_data("Model", "[Rgnd]", "[Rpower]", "[Rac]", "[Cac]", weight=3)


def new_model(
    root: Part, among: Sequence[str], *, paired: bool = False, without: Iterable[str] = ()
) -> Part:
    """Add a model of one of these types. The caller makes something use it.

    `paired` says that its pins will be in [Diff Pin], and `without` bars members from it.
    """
    model = start_model(root, among, paired=paired, without=without)
    return model.fill()


def start_model(
    root: Part, among: Sequence[str], *, paired: bool = False, without: Iterable[str] = ()
) -> Part:
    """The same, but only up to its type, supplies and thresholds. The caller must `fill` it."""
    model = root.add("[Model]", paired=paired)
    must_state = model.build.has_rule("model/threshold-missing") and not paired
    thresholds = ("Vinl", "Vinh") if must_state else ()
    if not all(model.build.plan.allows(model.id, each) for each in thresholds):
        among = [each for each in among if each not in types.RECEIVERS]
    model.settle({"Model_type": _narrowed(model, among)}, without)
    model.draw.group(lambda: _add_supplies(model))
    is_receiver = model.value("Model_type") in types.RECEIVERS
    model.draw.group(lambda: model.need(*(thresholds if is_receiver else ())))
    return model


def _add_supplies(model: Part) -> None:
    supply(model)
    has_range = model.allows("[Voltage Range]")
    if all(map(model.allows, REFERENCES)) and (not has_range or model.draw(one_in(8))):
        model.need(*REFERENCES)
    else:
        model.need("[Voltage Range]")


def _narrowed(model: Part, among: Sequence[str]) -> Sequence[str]:
    """The types that suit what is wanted under the model. A draft's own types count as buffers."""
    if {*types.SINGLE_ENDED} <= {*among}:
        choices = model.keyword.parameters["Model_type"].line.fields[0].choices
        among = [*among, *(each for each in choices if each not in types.ALL)]
    for request, able in types.BY_REQUEST.items():
        if model.build.wants(*request):
            among = [each for each in among if each in able] or among
    for mode, kinds in types.BY_MODE.items():
        if model.build.wants("Add Submodel", "mode", mode):
            return [each for each in among if each in kinds] or among
    return among


@features.add("Model", "Vinl", "Vinh", only_if={"Model_type": types.RECEIVERS})
@features.add("Model", "Vmeas", "Vt", "Vref", only_if=_DRIVER)
def voltage_level(model: Part, name: str) -> None:
    model.set(name, level(model, *_LEVELS[name]))


@features.add("Model", "[Voltage Range]", weight=0)
def voltage_range(model: Part, member: str) -> None:
    model.add(member, supply(model)).fill()


@features.add("Model", *REFERENCES)
def reference(model: Part, member: str) -> None:
    """The rails of the clamps are never inside those of the driver."""
    vcc, kind = supply(model), model.value("Model_type")
    # Both output tables of ECL hang from the upper rail.
    is_upper = member in REFERENCES[::2] or (member == REFERENCES[1] and is_ecl(model))
    is_fixed = kind in (*types.ECL, *types.SERIES)
    base = vcc if is_upper else Corners(*(each and number(0, "V") for each in vcc))
    step = 0 if is_fixed else model.draw.choice([0, 0, 1, 2])
    outward = 0.25 if member in REFERENCES[2:] else -0.05
    shift = step * outward * (1 if is_upper else -1)
    shifted = (each and number(in_corner(each, 0) + shift, "V", 15) for each in base)
    model.add(member, Corners(*shifted)).fill()


@features.add("Model", "[External Reference]", only_if={"Model_type": types.RECEIVERS})
def external_reference(model: Part, member: str) -> None:
    model.add(member, levels(model, 50, 60, "value")).fill()


@features.add("Model", "[Temperature Range]")
def temperatures(model: Part, member: str) -> None:
    """The min column is that of the slow corner: cold for bipolar, and hot for CMOS."""
    draw, form = model.draw, model.menu.children[member].argument
    typ = draw(between(25, 99))
    ends: list[Number | None] = [
        draw(between(0, -273)),
        draw(between(100, 400)),
    ]
    if form and not form.lone:
        model.add(member, typ, *ends).fill()
        return
    if model.build.since("2.1"):
        ends = draw.choice([[None, None], ends, ends[::-1], [ends[0], None], [None, ends[1]]])
    model.add(member, Corners(typ, *ends)).fill()


@features.effective("Model")
def rails_and_thresholds(model: Any, node: Node, profile: Profile) -> dict[str, Any]:
    """An upper rail is by default the supply, and a lower one 0 V. Typ stands in for NA."""
    found = {}
    if defaults := profile.tables.get("default-thresholds", {}).get(model["model_type"]):
        found = {
            name: model.get(name, each)
            for name, each in zip(("vinl", "vinh"), defaults, strict=True)
        }
    # Later texts give [Pulldown Reference] its default of 0 V for every type.
    hangs = model["model_type"] in types.ECL and any(e.name == "bird4" for e in profile.drafts)
    hanging = REFERENCES[1] if hangs else None
    for member in REFERENCES:
        key = member.strip("[]").lower().replace(" ", "_")
        rail = model.get(key) or (found["pullup_reference"] if member == hanging else None)
        rail = rail or (model["voltage_range"] if member in REFERENCES[::2] else {"typ": 0.0})
        found[key] = {e: rail["typ"] if rail.get(e) is None else rail[e] for e in Corners._fields}
    return found
