"""An [Interconnect Model] by itself (IBIS 7.0 section 11.2), in the stages of the spec data."""

from collections.abc import Iterator
from typing import NamedTuple

from ibis_refimpl.areas.interconnect import lines
from ibis_refimpl.areas.interconnect.connectivity import Terminal
from ibis_refimpl.areas.interconnect.sources import source
from ibis_refimpl.areas.interconnect.stages import (
    Checks,
    Wiring,
    each_line,
    first_broken,
    has_error,
)
from ibis_refimpl.areas.interconnect.views import InterconnectModel
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.wording import plural, short

_TERMINATION = InterconnectModel.unused_port_termination
_IO_TYPES = {"pin": "Pin_I/O", "pad": "Pad_I/O", "buffer": "Buffer_I/O"}


class Judged(NamedTuple):
    faults: list[Fault]
    # The lines whose names are to be resolved.
    wiring: Wiring
    # No terminal line has an error, or is hidden by one.
    is_sound: bool


@once
def judged(model: InterconnectModel) -> Judged:
    wiring, found = Wiring.of(model), source(model)
    faults = each_line(wiring, _LINES)
    termination: list[Fault] = []
    if not model.hides() and not faults and wiring.total and not found.miscount:
        faults = first_broken(wiring, _NUMBERS)
        termination = [] if faults else list(_termination_fits(wiring))
    if not model.hides() and not faults:
        faults = first_broken(wiring, _INTERFACES)
        if has_error(model, faults):
            unpaired = {each.number for each in _unpaired(wiring)}
            paired = [each for each in wiring.terminals if each.number not in unpaired]
            wiring = wiring._replace(terminals=paired)
    errors = [each for each in faults if has_error(model, [each])]
    miscount = [found.miscount] if found.miscount else []
    return Judged(
        [*found.faults, *miscount, *faults, *termination],
        wiring.without(errors),
        not model.hides() and not errors,
    )


def _termination_fits(wiring: Wiring) -> Iterator[Fault]:
    if not wiring.is_touchstone:
        return
    model, unused = wiring.model, wiring.last - len(wiring.terminals)
    if unused and model.lacks(_TERMINATION):
        message = f"{model.title} leaves {plural(unused, 'port')} unused, so needs {_TERMINATION}"
        yield Fault(model, message, "interconnect/termination-missing")
    elif not unused and (line := model.unused_port_termination):
        message = f"every port has a terminal line, so {_TERMINATION} may not be given"
        yield Fault(line, message, "interconnect/termination-not-needed")


def _repeated_name(wiring: Wiring) -> Iterator[Fault]:
    seen: dict[str, Terminal] = {}
    for each in (each for each in wiring.terminals if each.interface):
        if (first := seen.setdefault(str(each), each)) is not each:
            message = f"{short(str(each))} is already on line {first.row.line}"
            yield Fault(each.row.at("name"), message)


def _line_missing(wiring: Wiring) -> Iterator[Fault]:
    absent = wiring.last - len(wiring.terminals)
    if absent > 0 and wiring.total and source(wiring.model).kind == "subcircuit":
        given = {each.number for each in wiring.terminals}
        # The count may be far larger than the file.
        first = next(each for each in range(1, wiring.last + 1) if each not in given)
        others = f", nor for {absent - 1} more" if absent > 1 else ""
        message = f"there is no line for terminal {first}{others}"
        yield Fault(wiring.total, f"{message}; with File_IBIS-ISS every terminal needs one")


def _no_port(wiring: Wiring) -> Iterator[Fault]:
    is_alone = all(each.number == wiring.last for each in wiring.terminals)
    if wiring.is_touchstone and wiring.total and is_alone:
        yield Fault(
            wiring.total, "only the reference has a terminal line, and a port needs one too"
        )


def _ground_on_port(wiring: Wiring) -> Iterator[Fault]:
    ports = [t for t in wiring.terminals if not t.interface and t.number != wiring.last]
    if wiring.is_touchstone and ports:
        said = f"terminal {ports[0].number} is a Touchstone port"
        message = f"{said}, and only the reference, terminal {wiring.last}, may be {ports[0].type}"
        yield Fault(ports[0].row.at("type"), message)


def _one_interface(wiring: Wiring) -> Iterator[Fault]:
    used = lines.interfaces(wiring)
    first = next((each for each in wiring.terminals if each.is_io), None)
    has_ground = any(not each.interface for each in wiring.terminals)
    if first and len(used) == 1 and ("pin" in used or not has_ground):
        said = f"all terminals of {wiring.model.title} are at {lines.INTERFACES[first.interface]}"
        yield Fault(first.row.at("type"), f"{said}, so it may have rails but no {first.type}")


def io_terminals(wiring: Wiring) -> dict[str, list[Terminal]]:
    """The I/O terminals of each pin, in file order."""
    by_pin: dict[str, list[Terminal]] = {}
    for each in wiring.terminals:
        if each.is_io:
            by_pin.setdefault(each.name, []).append(each)
    return by_pin


def _unpaired(wiring: Wiring) -> list[Terminal]:
    return [found[0] for found in io_terminals(wiring).values() if len(found) == 1]


def _lacks_partner(terminal: Terminal, used: list[str]) -> Fault:
    other = next((each for each in used if each != terminal.interface), "pin")
    message = f"{short(str(terminal))} has no {_IO_TYPES[other]} terminal of the same pin"
    return Fault(terminal.row.at("name"), message)


def _partner_missing(wiring: Wiring) -> Iterator[Fault]:
    used = list(lines.interfaces(wiring))
    leading = "pin" if "pin" in used else "buffer"
    for each in _unpaired(wiring) if len(used) == 2 else ():
        if each.interface == leading:
            yield _lacks_partner(each, used)


def _aggressor_mismatch(wiring: Wiring) -> Iterator[Fault]:
    for found in io_terminals(wiring).values():
        marked = next((each for each in found if each.is_aggressor), None)
        for each in found:
            if marked and not each.is_aggressor:
                said = f"pin {short(each.name)} is Aggressor_Only on line {marked.row.line}"
                yield Fault(each.row.at("name"), f"{said}, so it must be here too")


def _dangling(wiring: Wiring) -> Iterator[Fault]:
    used = list(lines.interfaces(wiring))
    return (_lacks_partner(each, used) for each in _unpaired(wiring))


_LINES: Checks = {
    "terminal/qualifier": lines.wrong_qualifier,
    "terminal/aggressor-on-rail": lines.misplaced_aggressor,
    "terminal/number-repeated": lines.repeated_number,
    "terminal/name-repeated": _repeated_name,
}
_NUMBERS: Checks = {
    "terminal/number-too-high": lines.number_too_high,
    "terminal/line-missing": _line_missing,
    "terminal/reference-missing": lines.reference_missing,
    "terminal/reference-not-a-rail": lines.reference_not_a_rail,
    "terminal/no-port": _no_port,
    "terminal/ground-on-port": _ground_on_port,
}
_INTERFACES: Checks = {
    "terminal/three-interfaces": lines.three_interfaces,
    "terminal/one-interface": _one_interface,
    "terminal/partner-missing": _partner_missing,
    "terminal/aggressor-mismatch": _aggressor_mismatch,
    "terminal/dangling": _dangling,
}


@rule("interconnect/terminal-before-count")
def count_comes_first(model: InterconnectModel) -> Iterator[Fault]:
    return lines.before_count(model)


@rule(
    "interconnect/not-touchstone",
    "interconnect/touchstone-extension",
    "interconnect/touchstone-terminal-count",
    "interconnect/undefined-subcircuit",
    "interconnect/include-cycle",
    "interconnect/subcircuit-not-read",
    "interconnect/subcircuit-terminal-count",
    "interconnect/subcircuit-ground-terminal",
    "interconnect/subcircuit-ground-name",
    "interconnect/param-name-quoted",
    "interconnect/param-repeated",
    "interconnect/param-not-in-subcircuit",
    "interconnect/termination-missing",
    "interconnect/termination-not-needed",
    "terminal/qualifier",
    "terminal/aggressor-on-rail",
    "terminal/number-repeated",
    "terminal/name-repeated",
    "terminal/number-too-high",
    "terminal/line-missing",
    "terminal/reference-missing",
    "terminal/reference-not-a-rail",
    "terminal/no-port",
    "terminal/ground-on-port",
    "terminal/three-interfaces",
    "terminal/one-interface",
    "terminal/partner-missing",
    "terminal/aggressor-mismatch",
    "terminal/dangling",
)
def terminals_fit_the_file(model: InterconnectModel) -> list[Fault]:
    return judged(model).faults
