"""What an [External Model] asks of the pins that use it (IBIS 7.0 section 6.3)."""

from collections.abc import Iterator, Sequence
from math import isclose
from typing import NamedTuple

from ibis_refimpl.areas.component.views import (
    Component,
    DiffPin,
    components,
    is_no_pin,
    model_selectors,
)
from ibis_refimpl.areas.external.definitions import (
    DIFFERENTIAL_PORTS,
    analog_ports,
    converters,
    has_wrong_type,
    is_differential,
)
from ibis_refimpl.areas.external.values import LEVELS, converter_values, numbers
from ibis_refimpl.areas.external.views import Converter, ExternalModel, external_models
from ibis_refimpl.areas.model.views import (
    SERIES_TYPES,
    all_models,
    models_of,
    series_pairs,
    switch_groups,
)
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.views import every

_RESERVED = ("POWER", "GND", "NC", "CIRCUITCALL")


class _Buffer(NamedTuple):
    """What the models that a name stands for ask of [Diff Pin]."""

    is_differential: bool
    # The line of each distinct threshold across the pads, by its field and value.
    thresholds: dict[tuple[str, float], int]
    # The line of an A_to_D of a single-ended model that does not measure at the pad.
    inner_receiver: int | None


@once
def _buffers(root: Node) -> dict[str | None, _Buffer]:
    """By the name of a model or selector; only those that have an [External Model]."""
    found: dict[str | None, _Buffer] = {}
    named = [*all_models(root), *model_selectors(root)]
    for name in {each.name for each in named} if every(root, ExternalModel) else ():
        chosen = models_of(root, name)
        if externals := [each for model in chosen for each in external_models(model)]:
            found[name] = _Buffer(
                all(map(is_differential, chosen)),
                {key: line for each in externals for key, line in _thresholds(each)},
                next((line for each in externals for line in _inner_receivers(each)), None),
            )
    return found


def _receivers(external: ExternalModel) -> list[Converter]:
    is_typed = external.parent.model_type is not None and not has_wrong_type(external)
    return [each for each in converters(external) if each.name == "A_to_D"] if is_typed else []


def _thresholds(external: ExternalModel) -> Iterator[tuple[tuple[str, float], int]]:
    for each in _receivers(external):
        if set(analog_ports(external, each)) == set(DIFFERENTIAL_PORTS):
            levels = zip(LEVELS, numbers(each, LEVELS, converter_values(external)), strict=True)
            yield from (((field, value), each.line) for field, value in levels if value is not None)


def _inner_receivers(external: ExternalModel) -> Iterator[int]:
    for each in () if is_differential(external.parent) else _receivers(external):
        if "A_signal" not in analog_ports(external, each):
            yield each.line


def _pairs(component: Component) -> Iterator[tuple[DiffPin, list[str], list[_Buffer]]]:
    """Each [Diff Pin] row of two known pins, their model names, and their external buffers."""
    buffers, known = _buffers(component.root), component.pins
    for row in component.diff_pins if buffers else ():
        ends = (known[each] for each in (row.pin, row.inv_pin) if each in known)
        names = [each.model_name for each in ends if each.model_name]
        if len(names) == 2:
            yield row, names, [buffers[each] for each in names if each in buffers]


@rule("external/diff-pin-missing")
def differential_pins_are_paired(component: Component) -> Iterator[Fault]:
    buffers, hides = _buffers(component.root), component.document.hides
    paired = component.paired_pins
    # A row that names no pin may be meant for any.
    if not buffers or any(is_no_pin(component, each) for each in paired):
        return
    for name, row in component.pins.items():
        buffer = buffers.get(row.model_name)
        if buffer and buffer.is_differential and name not in paired and not hides(name):
            message = f"{row.model_name} is truly differential, so pin {name} needs [Diff Pin]"
            yield Fault(row, message)


@rule("external/diff-pin-models-differ")
def pair_has_one_model(component: Component) -> Iterator[Fault]:
    for row, names, buffers in _pairs(component):
        # A name that is not defined has a finding of its own.
        are_known = all(each in _RESERVED or models_of(component, each) for each in names)
        if any(each.is_differential for each in buffers) and names[0] != names[1] and are_known:
            said = f"the pins use {names[0]} and {names[1]}"
            yield Fault(row, f"{said}, but a truly differential pair names one model")


@rule("external/diff-pin-thresholds")
def thresholds_match_vdiff(component: Component) -> Iterator[Fault]:
    for row, names, buffers in _pairs(component):
        if row.vdiff is None or not buffers or names[0] != names[1]:
            continue
        wanted = {"vlow": -abs(row.vdiff), "vhigh": abs(row.vdiff)}
        for (field, value), line in buffers[0].thresholds.items():
            if not isclose(value, wanted[field]):
                said = f"the A_to_D of line {line} has a {field} of {value:g} V"
                yield Fault(row.at("vdiff"), f"{said}, but vdiff asks for {wanted[field]:g} V")
                break


@rule("external/pseudo-differential-receiver")
def pseudo_differential_pair_is_measured_at_the_pads(component: Component) -> Iterator[Fault]:
    for row, _, buffers in _pairs(component):
        if lines := [each.inner_receiver for each in buffers if each.inner_receiver]:
            said = "a pseudo-differential pair is measured at the pads"
            yield Fault(row, f"{said}, so the A_to_D of line {lines[0]} must name A_signal")


@once
def _absent_series_keywords(root: Node) -> Sequence[str]:
    """Of the two keywords that join series pins, those that no component has or tries to have."""
    parts = components(root)
    absent = [
        name
        for name in (series_pairs, switch_groups)
        if parts and all(each.lacks(name) for each in parts)
    ]
    rows = (row for each in parts for row in series_pairs(each))
    # A row that names a group gets series-switch-groups/missing.
    return [] if any(row.function_table_group for row in rows) else absent


@rule("external/series-mapping-missing", "external/switch-groups-missing")
def series_model_is_mapped(external: ExternalModel) -> Iterator[Fault]:
    kind, absent = external.parent.model_type, _absent_series_keywords(external.root)
    said = f"an [External Model] of type {kind} needs"
    if kind in SERIES_TYPES and series_pairs in absent:
        yield Fault(external, f"{said} [Series Pin Mapping]")
    elif kind == "Series_switch" and absent:
        yield Fault(external, f"{said} [Series Switch Groups]", "external/switch-groups-missing")
