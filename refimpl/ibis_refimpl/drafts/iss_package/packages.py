"""The rules that a package, or the list of packages, keeps by itself."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

from ibis_refimpl.drafts.iss_package.interfaces import SECTION, Port, holders, named, subcircuits
from ibis_refimpl.plugin import Fault, Node, parent, rule, short

_Item = TypeVar("_Item")


def repeats(
    items: Iterable[_Item], key: Callable[[_Item], Hashable]
) -> Iterator[tuple[_Item, _Item]]:
    """Each item whose key is taken, with the first that has it."""
    firsts: dict[Hashable, _Item] = {}
    for item in items:
        if (first := firsts.setdefault(key(item), item)) is not item:
            yield item, first


def lone_sides(ports: Sequence[Port]) -> Iterator[Fault]:
    sides = {(each.signal, each.side) for each in ports}
    for port in ports:
        other = "pad" if port.side == "pin" else "pin"
        if (port.signal, other) not in sides:
            wanted = short(other.title() + port.text[3:])
            yield Fault(port, f"the subcircuit has {short(port.text)}, and should have {wanted}")


@rule("iss-package/duplicate")
def names_are_unique(scope: Node) -> Iterator[Fault]:
    for each in holders(scope):
        if (first := named(scope).get(each.name, each)) is not each:
            yield Fault(each, f"{short(each.title)} is already defined on line {first.line}")


@rule("iss-package/outside-section")
def package_is_in_a_section(package: Node) -> Iterator[Fault]:
    if parent(package).id != SECTION and f"[{SECTION}]" not in package.document.misplaced:
        yield Fault(package, f"{short(package.title)} should stand in an [{SECTION}] section")


@rule("iss-package/subcircuit-repeated")
def alternatives_differ(package: Node) -> Iterator[Fault]:
    offered = [(each.file, each.name) for each in subcircuits(package) if each.file and each.name]
    for (_, name), (_, first) in repeats(offered, lambda x: (x[0].text, x[1].text.lower())):
        yield Fault(name, f"{short(name.text)} is already offered on line {first.line}")


@rule("iss-package/port-repeated", "iss-package/ports-joined")
def ports_differ(package: Node) -> Iterator[Fault]:
    for each in subcircuits(package):
        again = dict(repeats(each.ports, lambda port: port.number))
        for port, first in again.items():
            yield Fault(port, f"port {port.number} is already given on line {first.line}")
        others = (port for port in each.ports if port not in again)
        for port, first in repeats(others, lambda port: (port.side, port.signal)):
            message = f"ports {first.number} and {port.number} are both on {short(port.text)}"
            yield Fault(port, f"{message}, which shorts them", "iss-package/ports-joined")


@rule("iss-package/no-victim")
def aggressors_have_a_victim(package: Node) -> Iterator[Fault]:
    for each in subcircuits(package):
        kinds = {port.is_aggressor for port in each.ports if port.polarity}
        if kinds == {True} and each.name and each.has_all_lines and not package.hides():
            said = f"{short(each.name.text)} has aggressors"
            yield Fault(each.name, f"{said}, and should have a victim's port such as PinHPV")
