"""The pins and parts of a board, for a draft that adds another way to wire one."""

from ibis_refimpl.areas.board.designators import lacks_pin, parts_by_designator
from ibis_refimpl.areas.board.pins import is_no_board_pin, is_sound, pins_of, signal_pins
from ibis_refimpl.areas.board.views import Board, BoardPinList

__all__ = [
    "Board",
    "BoardPinList",
    "is_no_board_pin",
    "lacks_pin",
    "parts_by_designator",
    "path_pins",
    "signal_pins",
]


def path_pins(board: Board) -> set[str] | None:
    """The board's pins that are in a path. None if a fault may hide one."""
    paths = board.paths
    if not all(map(is_sound, paths)):
        return None
    return {pin.name for path in paths for pin in pins_of(path)}
