"""Packages as the wiring of a board."""

from collections.abc import Iterator
from itertools import islice

from ibis_refimpl.boards import (
    Board,
    BoardPinList,
    is_no_board_pin,
    lacks_pin,
    parts_by_designator,
    path_pins,
    signal_pins,
)
from ibis_refimpl.drafts.iss_package.interfaces import (
    Port,
    first_ports,
    holders,
    ports,
    subcircuits,
)
from ibis_refimpl.drafts.iss_package.netlists import definition, is_whole
from ibis_refimpl.drafts.iss_package.pins import first_model_port
from ibis_refimpl.plugin import Fault, Node, rule, short

# A designator has at most ten characters.
_MOST_PERIODS = 11


def _readings(port: Port) -> list[tuple[str, str]]:
    """The designator and the pin, for each period that may be the one between them."""
    periods = (index for index, each in enumerate(port.pin[:-1]) if each == ".")
    return [(port.pin[:index], port.pin[index + 1 :]) for index in islice(periods, _MOST_PERIODS)]


@rule("iss-package/undefined-designator", "iss-package/undefined-pad")
def pads_are_pins_of_parts(board: Board) -> Iterator[Fault]:
    known, hides = parts_by_designator(board), board.document.hides
    for package in holders(board):
        reported: set[str] = set()
        for port in (each for each in ports(package) if each.is_mounted):
            readings = _readings(port)
            mapped = [(known[name], pin) for name, pin in readings if name in known]
            name = readings[0][0]
            if mapped and all(lacks_pin(*each) for each in mapped) and (part := mapped[0][0]):
                said = f"{short(part.title)} in {part.document.path.name}"
                message = f"{said} has no pin {short(mapped[0][1])}"
                yield Fault(port, message, "iss-package/undefined-pad")
            elif not mapped and name not in reported and not any(map(hides, dict(readings))):
                reported.add(name)
                message = f"the designator {short(name)} is not in [Reference Designator Map]"
                yield Fault(port, message)


@rule("iss-package/pin-also-in-path")
def signal_pin_is_wired_in_one_way(board: Board) -> Iterator[Fault]:
    in_paths = path_pins(board) or set()
    for package in holders(board):
        for pin, port in first_ports(package).items():
            if pin in in_paths and pin in signal_pins(board):
                yield Fault(port, f"the signal pin {short(pin)} is in a [Path Description] too")


def _is_sound(board: Board, package: Node) -> bool:
    """Whether no fault in a package can hide a pin that it is meant to have."""
    are_read = all(
        is_whole(package, each) if definition(package, each) else each.has_all_lines
        for each in subcircuits(package)
    )
    are_listed = not any(is_no_board_pin(board, pin) for pin in first_ports(package))
    return are_read and are_listed and not (package.hides() or first_model_port(package))


@rule("pin-list/pin-without-path")
def signal_pins_are_wired(pin_list: BoardPinList) -> Iterator[Fault]:
    board = pin_list.parent
    packages, wired = holders(board), path_pins(board)
    if pin_list is not board.pin_list or wired is None or not (wired or packages):
        return
    if not all(_is_sound(board, each) for each in packages):
        return
    wired.update(*map(first_ports, packages))
    for pin, row in signal_pins(board).items():
        if pin not in wired and not any(map(board.document.hides, (pin, f"Pin.{pin}"))):
            said = f"the pin {short(pin)} has the signal {short(row.signal_name)}"
            yield Fault(row, f"{said}, so it must be in a [Path Description] or on a Port line")
