"""[Bus Label], [Die Supply Pads] and [PDN Domain]: IBIS 7.0 section 5, Draft 27 and BIRD198."""

from typing import Any, NamedTuple

from hypothesis import strategies as st

from ibis_generators.areas.component.valid.pins import SUPPLIES, add_supply_pin, pins
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.output.tree import Node, member_of
from ibis_generators.values.drawing import one_in
from ibis_generators.values.written import Value
from ibis_spec import Profile

features = Features()


features.any_order(rows=["Bus Label", "Die Supply Pads"], siblings=["PDN Domain"])
# The order of the terminals says which port each is.
features.in_order("PDN Domain", ["Bus_label"], ["Signal_name"])
features.by_data("PDN Model", "C_pdn", "R_pdn", "R_leak", weight=0)
features.by_data("PDN Domain", "Bus_label", "Signal_name", weight=0)


class Rail(NamedTuple):
    """A POWER or GND signal. A pin or pad that no keyword gives a label has the label ""."""

    signal: str
    # The label of each pin, and of each die pad.
    pins: dict[str, str]
    pads: dict[str, str]
    # The labels of [Bus Label].
    declared: list[str]

    @property
    def labels(self) -> list[str]:
        return _distinct([*self.pins.values(), *self.declared, *self.pads.values()])

    @property
    def pin_labels(self) -> list[str]:
        return _distinct(list(self.pins.values()))


def _distinct(labels: list[str]) -> list[str]:
    return list(dict.fromkeys(filter(None, labels)))


def rails(component: Part, least: int = 0) -> list[Rail]:
    """The rails of a component, which is given further ones until it has `least`."""
    while len({row["signal_name"] for row in pins(component, *SUPPLIES)}) < least:
        add_supply_pin(component, "POWER" if pins(component, "GND") else "GND", new_signal=True)
    found: dict[Value, Rail] = {}
    for row in pins(component, *SUPPLIES):
        signal = str(row["signal_name"])
        label = component.facts.get("labels", {}).get(row.value, "")
        found.setdefault(signal, Rail(signal, {}, {}, [])).pins[str(row.value)] = label
    for row in (row for each in component.all("Bus Label") for row in each.rows):
        found[row["signal_name"]].declared.append(str(row.value))
    for pad, (signal, label) in component.facts.get("pads", {}).items():
        found[signal].pads[pad] = label
    return list(found.values())


def is_own_label(part: Part, rail: Rail) -> bool:
    """Whether the name of a signal is also the label of all its pins and pads."""
    return part.profile.tables["rails"]["signals_are_labels"] and not rail.labels


@features.add("Component", "[Bus Label]", stage=3)
def bus_label(component: Part, member: str) -> None:
    part, draw = component.add(member), component.draw

    def add() -> None:
        rail = draw.choice(rails(component, 1))
        known = [each for each in rail.pin_labels if each not in rail.declared]
        if len(known) and draw(st.booleans()):
            part.row(draw.choice(known), rail.signal)
        else:
            part.row(signal_name=rail.signal)

    draw.repeat(add, 4, least=1)
    part.fill()


@features.add("Component", "[Die Supply Pads]", stage=4)
def die_supply_pads(component: Part, member: str) -> None:
    """In Draft 27 the second column is a signal or a label, and has no heading."""
    part, draw, names = component.add(member), component.draw, component.build.names
    assert part.keyword.rows
    has_label_column = any(each.name == "bus_label" for each in part.keyword.rows.line.fields)
    part.headings = part.keyword.headings if has_label_column else ()

    def add() -> None:
        rail, pad = draw.choice(rails(component, 1)), names.drawn("pad", 20)
        label = draw.choice(["", *rail.labels])
        if not has_label_column:
            part.row(pad, label or rail.signal)
        elif label or part.wants("bus_label") or draw(one_in(3)):
            label = label or names.drawn("bus", 15)
            part.row(pad, rail.signal, label)
        else:
            part.row(pad, rail.signal, width=2)
        component.facts.setdefault("pads", {})[pad] = rail.signal, label

    draw.repeat(add, 4, least=1)
    part.fill()


@features.add("Component", "[PDN Domain]", stage=6)
def pdn_domain(component: Part, member: str) -> None:
    """It joins two rails, or two buses of one rail that have pins of their own."""
    part, draw = component.add(member), component.draw
    first, second = draw(st.permutations(rails(component, 2)))[:2]
    can_split = len(first.pin_labels) > 1 and not part.wants("Signal_name")
    if can_split and part.allows("Bus_label") and draw(st.booleans()):
        for label in first.pin_labels[:2]:
            part.set("Bus_label", label)
    else:
        _pdn_terminal(part, first)
        _pdn_terminal(part, second)
    part.fill()


def _pdn_terminal(domain: Part, rail: Rail) -> None:
    draw, plan = domain.draw, domain.build.plan
    kinds = [each for each in ("Signal_name", "Bus_label") if plan.allows(domain.id, each)]
    kind = draw.choice([each for each in kinds if domain.wants(each)] or kinds)
    is_label = kind == "Bus_label" and rail.labels
    domain.set(kind, draw.choice(rail.labels) if is_label else rail.signal)


@features.effective("PDN Domain")
def pdn_ports(values: Any, node: Node, profile: Profile) -> dict[str, Any]:
    return {
        "ports": [{"qualifier": member_of(e).lower(), "name": e.value} for e in node.parameters]
    }
