"""A board's [Pin List], and its pins in the paths (IBIS 7.0 section 8.2)."""

from collections.abc import Iterator

from ibis_refimpl.areas.board.path_steps import Pin, is_pin, listed_pins, steps_of
from ibis_refimpl.areas.board.views import Board, BoardPin, BoardPinList, PathDescription
from ibis_refimpl.areas.component.views import RAILS
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.wording import plural, short


def is_no_board_pin(board: Board, name: str) -> bool:
    """Whether a name is surely not that of a pin: no fault can hide one so called."""
    is_hidden = board.pin_list is None or board.document.hides(name)
    return name not in listed_pins(board) and not is_hidden


@once
def signal_pins(board: Board) -> dict[str, BoardPin]:
    signals = {pin: row.signal_name.upper() for pin, row in listed_pins(board).items()}
    return {
        pin: listed_pins(board)[pin]
        for pin, signal in signals.items()
        if signal != "NC" and not signal.startswith(RAILS)
    }


@once
def pins_of(path: PathDescription) -> list[Pin]:
    return [each for each in steps_of(path) if isinstance(each, Pin) and not each.is_open]


@rule("pin-list/count")
def rows_are_as_many_as_declared(pin_list: BoardPinList) -> Iterator[Fault]:
    declared = pin_list.parent.number_of_pins
    if declared not in (None, len(pin_list.rows)):
        said = f"[Pin List] has {plural(len(pin_list.rows), 'row')}"
        yield Fault(pin_list, f"{said}, but [Number Of Pins] is {declared}")


@rule("pin-list/not-alphanumeric")
def names_are_alphanumeric(pin_list: BoardPinList) -> Iterator[Fault]:
    for row in pin_list.rows:
        if not row.pin.isalnum():
            yield Fault(row, f"the pin {short(row.pin)} should have only letters and digits")


@rule("path/undefined-pin")
def pins_are_listed(path: PathDescription) -> Iterator[Fault]:
    for pin in pins_of(path):
        if is_no_board_pin(path.parent, pin.name):
            yield Fault(pin, f"{short(pin.name)} is not a pin of [Pin List]")


def is_sound(path: PathDescription) -> bool:
    """Whether no fault in a path can hide a pin that it is meant to have."""
    are_listed = all(each.name in listed_pins(path.parent) for each in pins_of(path))
    return not path.hides() and are_listed and any(map(is_pin, steps_of(path)))


def path_pins(board: Board) -> set[str] | None:
    """The board's pins that are in a path. None if a fault may hide one."""
    if not all(map(is_sound, board.paths)):
        return None
    return {pin.name for path in board.paths for pin in pins_of(path)}


@rule("pin-list/pin-without-path")
def signal_pins_have_a_path(pin_list: BoardPinList) -> Iterator[Fault]:
    board = pin_list.parent
    if pin_list is not board.pin_list or not board.paths or (used := path_pins(board)) is None:
        return
    for pin, row in signal_pins(board).items():
        if pin not in used and not board.document.hides(pin):
            said = f"the pin {short(pin)} has the signal {short(row.signal_name)}"
            yield Fault(row, f"{said}, so it must be in a [Path Description]")


@rule("path/pin-in-two-paths")
def signal_pin_has_one_path(board: Board) -> Iterator[Fault]:
    owners: dict[str, Node] = {}
    for path in board.paths:
        for name, pin in {each.name: each for each in reversed(pins_of(path))}.items():
            if name in signal_pins(board) and (owner := owners.setdefault(name, path)) is not path:
                said = f"the signal pin {short(name)} is already in the path of line {owner.line}"
                yield Fault(pin, f"{said}, and may be in only one")
