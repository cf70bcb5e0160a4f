"""[Bus Label], [Die Supply Pads] and [PDN Domain]: IBIS 7.0 section 5, Draft 27 and BIRD198."""

from typing import NamedTuple

from ibis_generators.areas.component.valid.pins import SUPPLIES, add_supply_pin, pins
from ibis_generators.engine.features import any_order, by_data, feature, in_order
from ibis_generators.engine.part import Part
from ibis_generators.values import quantities
from ibis_generators.values.written import Corners, Value, number

_PDN_VALUES = {
    "C_pdn": ("1e-9", "200e-9", "0.5e-9", "F"),
    "R_pdn": ("5e-3", "80e-3", "0.5e-3", "Ohm"),
    "R_leak": ("10e3", "300e3", "1e3", "Ohm"),
}

any_order(rows=["Bus Label", "Die Supply Pads"], siblings=["PDN Domain"])
# The order of the terminals says which port each is.
in_order("PDN Domain", ["Bus_label"], ["Signal_name"])
by_data("PDN Domain", "Bus_label", "Signal_name", weight=0)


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


@feature("Component", "[Bus Label]", stage=3)
def bus_label(component: Part, member: str) -> None:
    part, dice = component.add(member), component.dice

    def add() -> None:
        rail = dice.pick(rails(component, 1))
        known = [each for each in rail.pin_labels if each not in rail.declared]
        if known and dice.one_in(2):
            part.row(dice.pick(known), rail.signal)
        else:
            part.row(signal_name=rail.signal)

    add()
    dice.repeat(add, 3)
    part.fill()


@feature("Component", "[Die Supply Pads]", stage=4)
def die_supply_pads(component: Part, member: str) -> None:
    """In Draft 27 the second column is a signal or a label, and has no heading."""
    part, dice, names = component.add(member), component.dice, component.build.names
    assert part.keyword.rows
    has_label_column = any(each.name == "bus_label" for each in part.keyword.rows.line.fields)
    part.headings = part.keyword.headings if has_label_column else ()

    def add() -> None:
        rail, pad = dice.pick(rails(component, 1)), names.fancy("pad", 20)
        label = dice.pick(["", *rail.labels])
        if not has_label_column:
            part.row(pad, label or rail.signal)
        elif label or part.wants("bus_label") or dice.one_in(3):
            label = label or names.fancy("bus", 15)
            part.row(pad, rail.signal, label)
        else:
            part.row(pad, rail.signal, width=2)
        component.facts.setdefault("pads", {})[pad] = rail.signal, label

    add()
    dice.repeat(add, 3)
    part.fill()


@feature("Component", "[PDN Domain]", stage=6)
def pdn_domain(component: Part, member: str) -> None:
    """It joins two rails, or two buses of one rail that have pins of their own."""
    part, dice = component.add(member), component.dice
    first, second = dice.shuffled(rails(component, 2))[:2]
    can_split = len(first.pin_labels) > 1 and not part.wants("Signal_name")
    if can_split and part.allows("Bus_label") and dice.one_in(2):
        for label in first.pin_labels[:2]:
            part.set("Bus_label", label)
    else:
        _pdn_terminal(part, first)
        _pdn_terminal(part, second)
    part.fill()


def _pdn_terminal(domain: Part, rail: Rail) -> None:
    dice, plan = domain.dice, domain.build.plan
    kinds = [each for each in ("Signal_name", "Bus_label") if plan.allows(domain.id, each)]
    kind = dice.pick([each for each in kinds if domain.wants(each)] or kinds)
    is_label = kind == "Bus_label" and rail.labels
    domain.set(kind, dice.pick(rail.labels) if is_label else rail.signal)


@feature("PDN Model", *_PDN_VALUES, weight=0)
def pdn_value(model: Part, name: str) -> None:
    """The columns need not grow from min to max, and only R_leak cannot be zero."""
    dice = model.dice
    is_zero = name != "R_leak" and dice.one_in(8)
    typ = (
        number(0, _PDN_VALUES[name][3]) if is_zero else quantities.stepped(dice, *_PDN_VALUES[name])
    )
    _, low, high = quantities.corners(dice, typ)
    model.set(name, Corners(typ, high, low) if dice.one_in(2) else Corners(typ, low, high))
