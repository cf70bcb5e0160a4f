"""Checks of terminal lines that need no component."""

from collections.abc import Iterator

from ibis_refimpl.areas.interconnect.connectivity import Terminal, terminal_types
from ibis_refimpl.areas.interconnect.sources import count_line
from ibis_refimpl.areas.interconnect.stages import Wiring
from ibis_refimpl.areas.interconnect.views import InterconnectModel
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.wording import all_of, one_of

INTERFACES = {"pin": "pins", "pad": "die pads", "buffer": "buffers"}


def before_count(model: InterconnectModel) -> Iterator[Fault]:
    count = count_line(model)
    if count and model.rows and model.rows[0].line < count.line:
        message = f"terminal lines must come after {count.name} of line {count.line}"
        yield Fault(model.rows[0], message)


def wrong_qualifier(wiring: Wiring) -> Iterator[Fault]:
    types = terminal_types(wiring.model)
    for each in wiring.terminals:
        allowed = types[each.type]["qualifiers"]
        if each.qualifier not in (allowed or [""]):
            wanted = f"{one_of(allowed)} and a name" if allowed else "no qualifier"
            found = f", not {each.qualifier}" if each.qualifier and allowed else ""
            yield Fault(each.row.at("qualifier"), f"{each.type} takes {wanted}{found}")


def misplaced_aggressor(wiring: Wiring) -> Iterator[Fault]:
    types = terminal_types(wiring.model)
    allowed = [name for name, entry in types.items() if entry.get("aggressor")]
    for each in wiring.terminals:
        if each.is_aggressor and each.type not in allowed:
            message = f"only {all_of(allowed)} may be marked as an aggressor, not {each.type}"
            yield Fault(each.row.at_word(4), message)


def repeated_number(wiring: Wiring) -> Iterator[Fault]:
    seen: dict[int, Terminal] = {}
    for each in wiring.terminals:
        if (first := seen.setdefault(each.number, each)) is not each:
            yield Fault(each.row, f"terminal {each.number} is already on line {first.row.line}")


def number_too_high(wiring: Wiring) -> Iterator[Fault]:
    beyond = [each for each in wiring.terminals if each.number > wiring.last]
    if beyond and wiring.total:
        said = f"there is no terminal {all_of(str(each.number) for each in beyond)}"
        yield Fault(beyond[0].row, f"{said}, as {wiring.total.name} is {wiring.last}")


def _reference(wiring: Wiring) -> Terminal | None:
    return next((each for each in wiring.terminals if each.number == wiring.last), None)


def reference_missing(wiring: Wiring) -> Iterator[Fault]:
    if wiring.is_touchstone and wiring.total and not _reference(wiring):
        message = f"terminal {wiring.last}, the reference of the Touchstone ports, has no line"
        yield Fault(wiring.total, message)


def reference_not_a_rail(wiring: Wiring) -> Iterator[Fault]:
    if wiring.is_touchstone and (reference := _reference(wiring)) and reference.is_io:
        said = f"terminal {wiring.last} is the reference of the Touchstone ports"
        yield Fault(reference.row.at("type"), f"{said}, so it is a rail and not {reference.type}")


def interfaces(wiring: Wiring) -> dict[str, Terminal]:
    """The first terminal at each interface, in file order."""
    firsts: dict[str, Terminal] = {}
    for each in wiring.terminals:
        if each.interface:
            firsts.setdefault(each.interface, each)
    return firsts


def three_interfaces(wiring: Wiring) -> Iterator[Fault]:
    firsts = interfaces(wiring)
    if len(firsts) == len(INTERFACES):
        *others, third = firsts
        said = f"{wiring.model.title} has terminals at {all_of(INTERFACES[i] for i in others)}"
        yield Fault(firsts[third].row.at("type"), f"{said}, so none may be at {INTERFACES[third]}")
