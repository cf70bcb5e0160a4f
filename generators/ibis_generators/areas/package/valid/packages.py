"""Package models, in a .ibs or .pkg file, and their merged pins: IBIS 7.0 sections 5 and 7.

The stages of a definition: 0 gives it sections, 1 merged pins, and 2 lists its pins.
"""

from itertools import cycle

from hypothesis import strategies as st

from ibis_generators.areas.component.valid.components import SideFile
from ibis_generators.areas.component.valid.pins import (
    SUPPLIES,
    add_pin,
    add_supply_pin,
    are_judged,
    pins,
)
from ibis_generators.areas.package.valid import sections
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.values.drawing import one_in

features = Features()

_DEFINITION = "Define Package Model"
_SECTIONS = "[Number Of Sections]"
# How many pins are drawn one by one, and how many more a large package has.
_MOST_PINS, _MANY_PINS = 7, 40
# For a model that no component uses. Some look like the words of a section, or like numbers.
_PIN_NAMES = ("1", "2", "10", "A1", "a1", "AB123", "L", "C", "R")
_FILE = SideFile(features, "package file", ".pkg", "[Package Model]", stage=2)

features.in_order("Component", ["[Package Model]"], ["[Alternate Package Models]"])
features.in_order(
    _DEFINITION,
    ["[Manufacturer]", "[OEM]", "[Description]"],
    [_SECTIONS, "[Number Of Pins]"],
    ["[Pin Numbers]"],
    ["[Merged Pins]"],
    ["[Model Data]"],
)
features.any_order(rows=["Alternate Package Models"], siblings=[_DEFINITION, "Merged Pins"])
features.by_data(_DEFINITION, "[Manufacturer]", "[OEM]", "[Description]", stage=-1, weight=0)


def _can_define(part: Part) -> bool:
    return part.build.plan.allows(_DEFINITION) and part.build.plan.is_feasible(_DEFINITION)


@features.add("Component", "[Package Model]", stage=2, provides=[_DEFINITION], applies=_can_define)
def package_model(component: Part, member: str) -> None:
    part = component.add(member, _name(component))
    _define_for(component, part.name)
    part.fill()


@features.add("Component", "[Alternate Package Models]", stage=2, needs=["[Package Model]"])
def alternates(component: Part, member: str) -> None:
    part = component.add(member)

    def add() -> None:
        _define_for(component, str(part.row(_name(component)).value))

    component.draw.repeat(add, 2, least=1)
    if component.draw(one_in(4)):
        part.row(component.value("[Package Model]"))
    part.fill()


@features.add(".pkg", f"[{_DEFINITION}]")
def unused_definition(root: Part, member: str) -> None:
    _define(root, _name(root), root.draw.some(_PIN_NAMES, _MOST_PINS))


def _name(part: Part) -> str:
    names = part.build.names
    if part.draw(one_in(5)):
        return names.plain("package") + " 8-pin QFN"
    return names.drawn("package", 40)


def _define_for(component: Part, name: str) -> None:
    """Define a package model for some of the pins of a component."""
    draw = component.draw

    def add() -> None:
        kind = draw.choice(["NC", *SUPPLIES])
        (add_pin if kind == "NC" else add_supply_pin)(component, kind)

    draw.repeat(add, _MOST_PINS - len(pins(component)))
    listed = draw.some([str(row.value) for row in pins(component)], _MOST_PINS)
    if component.leeway(1) and draw(one_in(12)):
        draw.bulk(lambda: listed.append(add_pin(component, "NC")), draw(st.integers(1, _MANY_PINS)))
    if are_judged(component.profile):
        # Two pins of one bus, of which one is listed.
        kind, bus = draw.choice(SUPPLIES), component.build.names.plain("bus")
        listed.append(add_pin(component, kind, bus, bus))
        add_pin(component, kind, bus, bus)
    if _FILE.is_chosen(component):
        root = component.build.file(_FILE.kind)
        _define(root, name, listed, component)
        root.fill()
    else:
        _define(component.root, name, listed, component)


def define_matrices(root: Part, format: str) -> Part:
    """Add an unused package model of two pins or more, whose matrices all have one format."""
    listed = [*root.draw.some(_PIN_NAMES, 3), "Z9"]
    return root.add(f"[{_DEFINITION}]", pins=listed, component=None, formats=[format]).fill()


def _define(root: Part, name: str, listed: list[str], component: Part | None = None) -> None:
    part = root.add(f"[{_DEFINITION}]", name, pins=listed, component=component)
    if part.allows(_SECTIONS) and not (
        part.allows("[Model Data]") and part.draw(st.integers(0, 2))
    ):
        part.make(_SECTIONS)
    part.fill()


@features.add(_DEFINITION, _SECTIONS, weight=0)
def stubs(definition: Part, member: str) -> None:
    """The count is a limit, which no pin has to reach."""
    draw, facts = definition.draw, definition.facts
    found = [sections.stub(definition) for _ in facts["pins"][:_MOST_PINS]]
    facts["stubs"] = dict(zip(facts["pins"], cycle(found)))
    longest = max(map(sections.count, facts["stubs"].values()))
    definition.add(member, longest + draw(one_in(4))).fill()


@features.add(_DEFINITION, "[Number Of Pins]", stage=2, weight=0)
def pin_count(definition: Part, member: str) -> None:
    definition.add(member, len(definition.facts["pins"])).fill()


@features.add(_DEFINITION, "[Pin Numbers]", stage=2, weight=0)
def pin_numbers(definition: Part, member: str) -> None:
    part, stubs = definition.add(member), definition.facts.get("stubs")
    if stubs:
        part.body = [{"pin": pin, "sections": stub} for pin, stub in stubs.items()]
        sections.write_stubs(part, stubs)
    else:
        part.body = [{"pin": pin} for pin in definition.facts["pins"]]
        for pin in definition.facts["pins"]:
            part.line(pin)
    part.fill()


def _can_merge(definition: Part) -> bool:
    component = definition.facts["component"]
    return not component or component.has("[Pin Mapping]") or component.allows("[Pin Mapping]")


@features.add(_DEFINITION, "[Merged Pins]", stage=1, applies=_can_merge)
def merged_pins(definition: Part, member: str) -> None:
    """One listed pin stands for several of its bus that are not listed."""
    draw, names, component = definition.draw, definition.build.names, definition.facts["component"]
    if component:
        component.need("[Pin Mapping]")
        kind = draw.choice(SUPPLIES)
        peer = add_supply_pin(component, kind)
        signal = next(str(row["signal_name"]) for row in pins(component) if row.value == peer)
        label = component.facts["labels"].get(peer) or names.plain("bus")

    def new_pin() -> str:
        return add_pin(component, kind, signal, label) if component else names.plain("M", 5)

    merging, merged = new_pin(), [new_pin()]
    draw.repeat(lambda: merged.append(new_pin()), 3)
    definition.facts["pins"].append(merging)
    part = definition.add(member, merging)
    part.body = {"pins": merged}
    first = len(merged) - draw(st.integers(0, len(merged) - 1))
    for line in filter(None, (merged[:first], merged[first:])):
        part.line(*line)
    part.fill()
