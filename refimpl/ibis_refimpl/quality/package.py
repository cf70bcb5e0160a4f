"""The quality rules of package models (IBIS Quality Specification 3.0, sections 3.1 and 3.4.3)."""

from collections.abc import Iterator

from ibis_refimpl.areas.board.views import PathDescription
from ibis_refimpl.areas.component.views import RAILS, Component
from ibis_refimpl.areas.external.views import circuit_calls
from ibis_refimpl.areas.interconnect.connectivity import terminals
from ibis_refimpl.areas.interconnect.listings import lists, selection
from ibis_refimpl.areas.package.matrices import diagonal, placed_rows
from ibis_refimpl.areas.package.package_models import used_models
from ibis_refimpl.areas.package.pin_numbers import pin_order, stubs
from ibis_refimpl.areas.package.sections import Section, Step, flat
from ibis_refimpl.areas.package.views import Matrix, PackageModel, PackageSelector, PinNumbers
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.wording import all_of, short
from ibis_refimpl.packages import merged_into, package_model
from ibis_refimpl.quality.common import SCALE_LIMITS, is_power_aware
from ibis_refimpl.quality.component import LIMITS, signal_pins, unreasonable


def _amounts(steps: list[Step]) -> Iterator[tuple[Section, str, float]]:
    """The R, L and C of each section in all, and not for a unit of length."""
    for step in flat(steps):
        if isinstance(step, Section):
            given = (each for each in step.values.items() if each[0] in LIMITS)
            yield from ((step, letter, value * (step.length or 1.0)) for letter, value in given)


def _has_lost_scale(letter: str, value: float) -> bool:
    return letter != "R" and abs(value) >= SCALE_LIMITS[LIMITS[letter][0]]


@once
def _self_values(model: PackageModel) -> dict[str, list[float]]:
    """The R, L and C of each pin, from the matrices or summed over its sections."""
    if data := model.model_data:
        matrices = zip(LIMITS, (data.resistance, data.inductance, data.capacitance), strict=True)
        return {letter: diagonal(matrix) for letter, matrix in matrices if matrix}
    totals = {letter: [0.0] * len(stubs(model)) for letter in LIMITS}
    for index, stub in enumerate(stubs(model)):
        for _, letter, value in _amounts(stub.steps):
            totals[letter][index] += value
    return totals


@rule("quality/package-model-value")
def signal_pins_are_plausible(selector: PackageSelector) -> Iterator[Fault]:
    signals = {each.pin for each in signal_pins(selector.parent)}
    for model, record in used_models(selector).items():
        faults = (
            Fault(record, f"in {model.title}, the {letter} of pin {short(pin)} is {why}")
            for letter, values in _self_values(model).items()
            for pin, index in (pin_order(model) or {}).items()
            if pin in signals and index < len(values)
            if not _has_lost_scale(letter, values[index])
            if (why := unreasonable(letter, values[index]))
        )
        if fault := next(faults, None):
            yield fault


@rule("quality/parasitic-too-large")
def parasitics_have_their_scale(node: Node) -> Iterator[Fault]:
    for place, letter, value in _parasitics(node):
        if _has_lost_scale(letter, value):
            said = f"{node.title} has {letter} = {value:g} {LIMITS[letter][0]}"
            yield Fault(place, f"{said}; has it lost its scale letter?")
            return


def _parasitics(node: Node) -> Iterator[tuple[Node | Section, str, float]]:
    if isinstance(node, Matrix):
        letter = "L" if node.id == "Inductance Matrix" else "C"
        for row in (each for each in placed_rows(node) if each.values):
            yield row.node, letter, max(max(row.values), min(row.values), key=abs)
    elif isinstance(node, PinNumbers) and node.body:
        yield from (each for stub in node.body.stubs for each in _amounts(stub.steps))
    elif isinstance(node, PathDescription) and node.body:
        yield from _amounts(node.body.steps)


def _rails_of_interconnect(component: Component) -> set[str]:
    """The interfaces at which its interconnect models have a rail terminal."""
    models = (model for each in lists(component) for model in selection(each).models)
    return {each.interface for model in models for each in terminals(model) if not each.is_io}


@rule("quality/package-without-rails")
def package_has_its_supply_pins(component: Component) -> Iterator[Fault]:
    if not is_power_aware(component) or circuit_calls(component):
        return
    model = package_model(component)
    listed = (model and pin_order(model)) or {}
    kinds = {pin.model_name for name, pin in component.pins.items() if name in listed}
    absent = [each for each in RAILS if each not in kinds]
    if absent and "pin" not in _rails_of_interconnect(component):
        said = f"no package model of {component.title} has its {all_of(absent)} pins"
        yield Fault(component, f"{said}, so its supply noise cannot be simulated")


@rule("quality/package-forms-mixed")
def package_has_one_form(component: Component) -> Iterator[Fault]:
    selector = component.child("Package Model")
    if selector and (others := [*lists(component), *circuit_calls(component)]):
        said = f"{component.title} has both [Package Model] and [{others[0].keyword.name}]"
        yield Fault(selector, f"{said}, which leaves a tool to choose")


@rule("quality/decoupling-missing")
def rails_are_decoupled(component: Component) -> Iterator[Fault]:
    forms = ("[PDN Domain]", "[Circuit Call]", "[Series Pin Mapping]")
    if is_power_aware(component) and all(map(component.lacks, forms)):  # noqa: SIM102
        if not _rails_of_interconnect(component) & {"pad", "buffer"}:
            said = f"{component.title} has no keyword that could hold its on-die decoupling"
            yield Fault(component, f"{said}, so its supply noise will be too high")


@rule("quality/merged-pins-missing")
def merged_pins_are_declared(selector: PackageSelector) -> Iterator[Fault]:
    rails = [each for each in selector.parent.pins.values() if each.model_name in RAILS]
    for model, record in used_models(selector).items():
        if model.model_data and "Merged Pins" in model.profile.keywords:
            listed, merged = pin_order(model) or {}, merged_into(model)
            signals = {each.signal_name for each in rails if each.pin in listed}
            absent = (each for each in rails if each.pin not in listed and each.pin not in merged)
            if names := [short(each.pin) for each in absent if each.signal_name in signals]:
                said = f"{model.title} has some pins of a rail, but not {all_of(names)}"
                yield Fault(record, f"{said}; if those are merged, say so in [Merged Pins]")
