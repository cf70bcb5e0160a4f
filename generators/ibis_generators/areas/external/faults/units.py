"""What the faults of [External Model] and [External Circuit] share."""

from collections.abc import Callable
from dataclasses import replace

from ibis_generators.areas.external.valid.units import UNITS
from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults, Size
from ibis_generators.engine.faults.lines import lines_of, new_line
from ibis_generators.output.ordering import Names, listed
from ibis_generators.output.tree import Entry, Node, member_of
from ibis_generators.values.written import Value
from ibis_spec import Profile
from ibis_spec.versions import order

MODEL, CIRCUIT = UNITS
UnitMaker = Callable[[Base, Node], Broken]


def in_unit(
    faults: Faults,
    rule: str,
    having: Names = (),
    *,
    among: Names = UNITS,
    without: Names = (),
    size: Size = "full",
    since: str = "4.1",
) -> Callable[[UnitMaker], UnitMaker]:
    """Register a function that is given a keyword with `having`, such as `Language=SPICE`.

    `without` also names members of that keyword.
    """

    def applies(profile: Profile) -> bool:
        return order(profile.version) >= order(since)

    def has_all(node: Node) -> bool:
        requests = (each.partition("=") for each in listed(having))
        return all(
            any(value in ("", line.value) for line in lines_of(node, name))
            for name, _, value in requests
        )

    def register(change: UnitMaker) -> UnitMaker:
        def add(id: str) -> None:
            @faults.add(
                rule,
                having=[f"{id}.{each}" for each in listed(having)] or id,
                without=[f"{id}.{each}" for each in listed(without)],
                size=size,
                applies=applies,
                name=change.__name__.replace("_", "-"),
            )
            def make(base: Base) -> Broken:
                return change(base, base.node(id, where=has_all))

        for id in listed(among):
            add(id)
        return change

    return register


def with_line(base: Base, node: Node, line: Entry) -> Broken:
    """The line is added where the order of the text's list of sub-parameters puts it."""
    names = list(node.keyword.parameters)
    earlier = lines_of(node, *names[: names.index(member_of(line)) + 1])
    if earlier:
        return base.added(line, after=earlier[-1])
    return base.changed(node, replace(node, content=(line, *node.content)), at=line)


def keep_line(base: Base, node: Node, name: str, *values: Value) -> Entry:
    """Add a valid line, to the twin too."""
    line = new_line(node, name, *values)
    base.valid = with_line(base, node, line).example
    return line


def keep_change(base: Base, line: Entry) -> Entry:
    """Take a changed line, which is still valid, into the twin."""
    base.valid = base.valid.swap(line, [line])
    return line


def ports_of(line: Entry) -> tuple[Value, ...]:
    assert isinstance(line.value, tuple)
    return line.value


def with_ports(line: Entry, *ports: Value) -> Entry:
    return replace(line, values=(ports,))
