"""A board's [Pin List], and its pins in the paths (IBIS 7.0 section 8.2)."""

from collections.abc import Iterator

from ibis_refimpl.areas.board.path_steps import Pin, is_pin, listed_pins, steps_of
from ibis_refimpl.areas.component.views import RAILS, parent
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.records import Record
from ibis_refimpl.model.wording import plural, short


def is_no_board_pin(board: Node, name: str) -> bool:
    """Whether a name is surely not that of a pin: no fault can hide one so called."""
    is_hidden = board.child("Pin List") is None or name in board.document.shadow
    return name not in listed_pins(board) and not is_hidden


@once
def signal_pins(board: Node) -> dict[str, Record]:
    signals = {pin: row.get("signal_name", "NC").upper() for pin, row in listed_pins(board).items()}
    return {
        pin: listed_pins(board)[pin]
        for pin, signal in signals.items()
        if signal != "NC" and not signal.startswith(RAILS)
    }


@once
def pins_of(path: Node) -> list[Pin]:
    return [each for each in steps_of(path) if isinstance(each, Pin) and not each.is_open]


@rule("pin-list/count")
def rows_are_as_many_as_declared(pin_list: Node) -> Iterator[Fault]:
    declared = parent(pin_list).value("[board number of pins]")
    if declared not in (None, len(pin_list.rows)):
        said = f"[Pin List] has {plural(len(pin_list.rows), 'row')}"
        yield Fault(pin_list, f"{said}, but [Number Of Pins] is {declared}")


@rule("pin-list/not-alphanumeric")
def names_are_alphanumeric(pin_list: Node) -> Iterator[Fault]:
    for row in pin_list.rows:
        if not row["pin"].isalnum():
            yield Fault(row, f"the pin {short(row['pin'])} should have only letters and digits")


@rule("path/undefined-pin")
def pins_are_listed(path: Node) -> Iterator[Fault]:
    for pin in pins_of(path):
        if is_no_board_pin(parent(path), pin.name):
            yield Fault(pin, f"{short(pin.name)} is not a pin of [Pin List]")


def is_sound(path: Node) -> bool:
    """Whether no fault in a path can hide a pin that it is meant to have."""
    are_listed = all(each.name in listed_pins(parent(path)) for each in pins_of(path))
    return path.complete and are_listed and any(map(is_pin, steps_of(path)))


@rule("pin-list/pin-without-path")
def signal_pins_have_a_path(pin_list: Node) -> Iterator[Fault]:
    board = parent(pin_list)
    paths = board.all("Path Description")
    if pin_list is not board.child("Pin List") or not paths or not all(map(is_sound, paths)):
        return
    used = {pin.name for path in paths for pin in pins_of(path)}
    for pin, row in signal_pins(board).items():
        if pin not in used and pin not in board.document.shadow:
            said = f"the pin {short(pin)} has the signal {short(row['signal_name'])}"
            yield Fault(row, f"{said}, so it must be in a [Path Description]")


@rule("path/pin-in-two-paths")
def signal_pin_has_one_path(board: Node) -> Iterator[Fault]:
    owners: dict[str, Node] = {}
    for path in board.all("Path Description"):
        for name, pin in {each.name: each for each in reversed(pins_of(path))}.items():
            if name in signal_pins(board) and (owner := owners.setdefault(name, path)) is not path:
                said = f"the signal pin {short(name)} is already in the path of line {owner.line}"
                yield Fault(pin, f"{said}, and may be in only one")
