"""The ports of a package against the pins of those who use it."""

from collections.abc import Iterable, Iterator
from functools import cache

from ibis_refimpl.boards import Board, is_no_board_pin
from ibis_refimpl.drafts.iss_package.interfaces import (
    Port,
    first_ports,
    holders,
    ports,
    subcircuits,
)
from ibis_refimpl.drafts.iss_package.netlists import is_whole
from ibis_refimpl.drafts.iss_package.packages import lone_sides
from ibis_refimpl.drafts.iss_package.uses import packages_of, uses
from ibis_refimpl.plugin import RAILS, Fault, Node, is_no_pin, models_of, once, rule, short
from ibis_refimpl.views import Component, Model


def _used_by(user: Node) -> Iterable[Node]:
    return holders(user) if isinstance(user, Board) else packages_of(user)


@once
def first_model_port(package: Node) -> Port | None:
    return next((each for each in ports(package) if each.polarity), None)


@rule("iss-package/undefined-pin")
def ports_name_pins(user: Node) -> Iterator[Fault]:
    for package in _used_by(user):
        for pin, port in first_ports(package).items():
            if is_no_board_pin(user, pin) if isinstance(user, Board) else is_no_pin(user, pin):
                yield Fault(port, f"{short(user.title)} has no pin {short(pin)}")


@rule("iss-package/port-needs-model")
def only_a_model_has_polarities(user: Node) -> Iterator[Fault]:
    for port in filter(None, map(first_model_port, _used_by(user))):
        said = f"{port.text} is a port of a model, but {short(user.title)} uses this package"
        yield Fault(port, f"{said}; name a pin, as in Pin.1")


@rule("iss-package/pin-port-in-model")
def model_names_no_pins(model: Node) -> Iterator[Fault]:
    for package, use in packages_of(model).items():
        if port := next(iter(first_ports(package).values()), None):
            said = f"{short(package.title)} names a pin on line {port.line}"
            yield Fault(use.record, f"{said}, but a model's ports are such as PinP and PadP")


@rule("iss-package/packages-overlap")
def pin_has_one_package(user: Node) -> Iterator[Fault]:
    owners: dict[str, int] = {}
    for record, package, _ in uses(user):
        covered = first_ports(package) if package else ()
        taken = {pin: owners.setdefault(pin, record.line) for pin in covered}
        shared = next((pin for pin, line in taken.items() if line != record.line), None)
        if isinstance(user, Model) and record is not (first := uses(user)[0].record):
            yield Fault(record, f"{short(user.title)} already has a package on line {first.line}")
        elif shared is not None:
            message = f"the package of line {taken[shared]} already covers the pin {short(shared)}"
            yield Fault(record, message)


@once
def _needs_a_pair(package: Node) -> bool:
    choices = subcircuits(package)
    return bool(choices) and all(any(x.polarity == "N" for x in each.ports) for each in choices)


@rule("iss-package/not-differential")
def differential_package_is_on_a_pair(component: Component) -> Iterator[Fault]:
    @cache
    def package_of(name: str | None) -> Node | None:
        used = (each for model in models_of(component, name) for each in packages_of(model))
        return next(filter(_needs_a_pair, used), None)

    paired = component.paired_pins
    for pin, row in component.pins.items():
        is_single = pin not in paired and not component.document.hides(pin)
        if is_single and (package := package_of(row.model_name)):
            said = f"{short(package.title)} is differential"
            yield Fault(row, f"{said}, so the pin {short(pin)} should be in [Diff Pin]")


@rule("iss-package/one-side-only")
def lead_has_both_sides(node: Node) -> Iterator[Fault]:
    if isinstance(node, Component):
        yield from _lone_signal_pins(node)
    elif node.document.kind == ".ibs":
        for each in subcircuits(node):
            if is_whole(node, each) and all(port.polarity for port in each.ports):
                yield from lone_sides(each.ports)


def _lone_signal_pins(component: Component) -> Iterator[Fault]:
    rows, free = component.pins, (*RAILS, "NC", None)
    for package in packages_of(component):
        for each in subcircuits(package):
            if is_whole(package, each) and all(port.pin in rows for port in each.ports):
                signals = [x for x in each.ports if rows[x.pin].model_name not in free]
                yield from lone_sides(signals)
