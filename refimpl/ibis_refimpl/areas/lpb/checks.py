"""The ports of a design against their IBIS files."""

from collections.abc import Iterator

from ibis_refimpl.areas.component.views import Component
from ibis_refimpl.areas.lpb.design import Port
from ibis_refimpl.areas.lpb.markup import Tag
from ibis_refimpl.areas.lpb.targets import (
    component_of,
    components_by_name,
    ibis_files,
    interconnects,
    local_models,
)
from ibis_refimpl.areas.package.views import default_package_model
from ibis_refimpl.model.document import Document, Fault, Node
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.wording import short, suggestion

_NO_COMPONENT = "lpb/undefined-component"
_NO_INTERCONNECT = "lpb/undefined-interconnect"


@rule(
    "lpb/undefined-component",
    "lpb/no-pin-data",
    "lpb/pin-data-all-na",
    "lpb/no-package-model",
    "lpb/undefined-interconnect",
    "lpb/interconnect-not-a-model",
    "lpb/interconnect-not-listed",
    "lpb/interconnect-ambiguous",
)
def ports_choose_what_is_there(root: Node) -> Iterator[Fault]:
    for reference, ibis in ibis_files(root).items():
        for port in reference.ports:
            component = component_of(port, ibis)
            if component is None:
                yield from _component_faults(root.document, port, ibis)
                continue
            if port.pkg:
                yield from _package_faults(component, port.pkg, port.elements["pkg"])
            if port.interconnect:
                tag = port.elements["interconnect"]
                yield from _interconnect_faults(root.document, component, port.interconnect, tag)


def _component_faults(design: Document, port: Port, ibis: Document) -> Iterator[Fault]:
    name, known = port.component, components_by_name(ibis.root)
    # A file with no named component at all has a finding of its own.
    if name is not None and known and not (name and ibis.hides(name)):
        advice = "" if design.is_flooded(_NO_COMPONENT) else suggestion(name, known)
        message = f'{ibis.path.name} has no [Component] "{short(name)}"{advice}'
        yield Fault(port.tag, message, _NO_COMPONENT)


@once
def _pin_values(component: Component) -> set[float | None] | None:
    """Every R_pin, L_pin and C_pin. None if a fault may hide one."""
    tables = component.pin_lists
    if not tables or any(each.hides() for each in tables):
        return None
    rows = component.pin_rows
    return {row[key] for row in rows for key in ("r_pin", "l_pin", "c_pin") if key in row}


def _package_faults(component: Component, kind: str, tag: Tag) -> Iterator[Fault]:
    # Every component needs [Package], so its absence is a fault of the IBIS file.
    said = f"the type is {kind}, but {short(component.title)}"
    if kind == "package_model" and component.lacks(default_package_model):
        yield Fault(tag, f"{said} has no [Package Model]", "lpb/no-package-model")
    elif kind == "pin" and _pin_values(component) == set():
        yield Fault(tag, f"{said} has no R_pin, L_pin and C_pin under [Pin]", "lpb/no-pin-data")
    elif kind == "pin" and _pin_values(component) == {None}:
        message = f"{said} has only NA under [Pin], so each pin takes the values of [Package]"
        yield Fault(tag, message, "lpb/pin-data-all-na")


def _interconnect_faults(
    design: Document, component: Component, name: str, tag: Tag
) -> Iterator[Fault]:
    known, title, shown = interconnects(component), short(component.title), short(name)
    if name in known.by_name:
        if (count := len(known.by_name[name])) > 1:
            message = f"{title} has {count} interconnect models called {shown}; the first is used"
            yield Fault(tag, message, "lpb/interconnect-ambiguous")
    elif name in known.by_holder:
        message = f"{shown} is a group or a set, not an [Interconnect Model]; all its models count"
        yield Fault(tag, message, "lpb/interconnect-not-a-model")
    elif known.searched is None or any(each.hides(name) for each in known.searched):
        return
    elif name in local_models(component.root):
        message = f"no group of {title} leads to the interconnect model {shown}"
        yield Fault(tag, message, "lpb/interconnect-not-listed")
    else:
        advice = "" if design.is_flooded(_NO_INTERCONNECT) else suggestion(name, _names(component))
        yield Fault(tag, f"{title} has no [Interconnect Model] {shown}{advice}", _NO_INTERCONNECT)


def _names(component: Component) -> Iterator[str]:
    return filter(None, interconnects(component).by_name)
