"""The package model of a component, and what it says of one pin. For documents that are loaded."""

from typing import NamedTuple

from ibis_refimpl.areas.package.matrices import diagonal
from ibis_refimpl.areas.package.merged_pins import groups
from ibis_refimpl.areas.package.package_models import SELECTORS, used_models
from ibis_refimpl.areas.package.pin_numbers import pin_order, stubs
from ibis_refimpl.areas.package.sections import Fork, Section, Step
from ibis_refimpl.areas.package.views import (
    ModelData,
    PackageModel,
    PackageSelector,
    default_package_model,
)
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.functions import once
from ibis_refimpl.model.views import children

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


def package_models(component: Node) -> dict[str, PackageModel]:
    """The [Define Package Model] of each name that a component may use, the default first.

    The `document` of each is the .ibs file or a .pkg file. An undefined name is left out.
    """
    selectors = (each for id in SELECTORS for each in children(PackageSelector, id)(component))
    return {x.name: x for each in selectors for x in used_models(each) if x.name}


def package_model(component: Node) -> PackageModel | None:
    """The [Define Package Model] that the component's [Package Model] names."""
    return package_models(component).get(default_package_model(component) or "")


def listed_pins(model: PackageModel) -> list[str]:
    """The names under [Pin Numbers], in their order."""
    return [each.name.text for each in stubs(model)]


def self_values(model: PackageModel, pin: str) -> SelfValues | None:
    """None if the model does not list the pin, has no matrices, or has one that is unclear."""
    index, data = (pin_order(model) or {}).get(pin), model.model_data
    if index is None or data is None:
        return None
    values = []
    for member in (ModelData.resistance, ModelData.inductance, ModelData.capacitance):
        matrix = member(data)
        if matrix and diagonal(matrix):
            values.append(diagonal(matrix)[index])
        elif member is ModelData.resistance and data.lacks(member):
            values.append(0.0)
        else:
            return None
    return SelfValues(*values)


def sections(model: PackageModel, pin: str) -> list[Step]:
    """A pin's sections and forks from the die outwards, if the model gives it any."""
    index = (pin_order(model) or {}).get(pin)
    return [] if index is None else stubs(model)[index].steps


@once
def merged_into(model: PackageModel) -> dict[str, str]:
    """The merging pin of each pin that [Merged Pins] lists."""
    return {each.text: group.names[0].text for group in groups(model) for each in group.merged}
