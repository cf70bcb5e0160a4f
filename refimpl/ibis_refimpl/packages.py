"""The package model of a component, and what it says of one pin. For documents that are loaded."""

from typing import NamedTuple

from ibis_refimpl.areas.package.matrices import diagonal
from ibis_refimpl.areas.package.merged_pins import groups
from ibis_refimpl.areas.package.package_models import SELECTORS, used_models
from ibis_refimpl.areas.package.pin_numbers import pin_order, stubs
from ibis_refimpl.areas.package.sections import Fork, Section, Step
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.functions import once

__all__ = [
    "Fork",
    "Section",
    "SelfValues",
    "Step",
    "listed_pins",
    "merged_into",
    "package_model",
    "package_models",
    "sections",
    "self_values",
]


class SelfValues(NamedTuple):
    """A pin's entries on the diagonals, in SI units. The capacitance is a Maxwell capacitance."""

    resistance: float
    inductance: float
    capacitance: float


def package_models(component: Node) -> dict[str, Node]:
    """The [Define Package Model] of each name that a component may use, the default first.

    The `document` of each is the .ibs file or a .pkg file. An undefined name is left out.
    """
    selectors = (each for id in SELECTORS for each in component.all(id))
    return {model.name: model for each in selectors for model in used_models(each)}


def package_model(component: Node) -> Node | None:
    """The [Define Package Model] that the component's [Package Model] names."""
    return package_models(component).get(component.value("[Package Model]"))


def listed_pins(model: Node) -> list[str]:
    """The names under [Pin Numbers], in their order."""
    return [each.name.text for each in stubs(model)]


def self_values(model: Node, pin: str) -> SelfValues | None:
    """None if the model does not list the pin, has no matrices, or has one that is unclear."""
    index, data = (pin_order(model) or {}).get(pin), model.child("Model Data")
    if index is None or data is None:
        return None
    values = []
    for name in SelfValues._fields:
        id = f"{name.title()} Matrix"
        matrix = data.child(id)
        if matrix and diagonal(matrix):
            values.append(diagonal(matrix)[index])
        elif name == "resistance" and data.lacks(f"[{id}]"):
            values.append(0.0)
        else:
            return None
    return SelfValues(*values)


def sections(model: Node, pin: str) -> list[Step]:
    """A pin's sections and forks from the die outwards, if the model gives it any."""
    index = (pin_order(model) or {}).get(pin)
    return [] if index is None else stubs(model)[index].steps


@once
def merged_into(model: Node) -> dict[str, str]:
    """The merging pin of each pin that [Merged Pins] lists."""
    return {each.text: group.names[0].text for group in groups(model) for each in group.merged}
