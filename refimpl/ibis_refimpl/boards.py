"""The pins and parts of a board, for a draft that adds another way to wire one."""

from ibis_refimpl.areas.board.designators import lacks_pin, parts_by_designator
from ibis_refimpl.areas.board.pins import is_no_board_pin, path_pins, signal_pins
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
