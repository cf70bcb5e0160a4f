"""The components and boards on a board, and its [Reference Designator Map]: IBIS 7.0 section 8."""

from typing import NamedTuple

from hypothesis import strategies as st

from ibis_generators.areas.component.valid.pins import pins
from ibis_generators.engine.part import Part
from ibis_generators.values.drawing import one_in

_MAP = "[Reference Designator Map]"
_DEEPEST_BOARD = 2


class Pad(NamedTuple):
    """A pin of something that is mounted."""

    ref_des: str
    pin: str


class _Mounted(NamedTuple):
    file: str
    name: str
    pins: list[str]


def new_board(root: Part, depth: int) -> Part:
    """Add a board that is mounted `depth` boards deep."""
    name = root.build.names.drawn("board", 20) + root.draw.choice(["", "", "", " 16M x 8"])
    return root.add("[Begin Board Description]", name, depth=depth, mounted=[], free=[]).fill()


def can_mount(board: Part) -> bool:
    return board.has(_MAP) or board.allows(_MAP)


def can_nest(board: Part) -> bool:
    return bool(board.facts["depth"] < _DEEPEST_BOARD)


def anywhere(board: Part) -> Pad:
    """A pad that nothing is connected to yet."""
    draw, free, mounted = board.draw, board.facts["free"], board.facts["mounted"]
    if free and not draw(one_in(3)):
        pad: Pad = free.pop(draw(st.integers(0, len(free) - 1)))
        return pad
    if mounted and (board.build.is_full or not draw(one_in(6))):
        return _mount(board, draw.choice(mounted))
    return on_component(board)


def on_component(board: Part) -> Pad:
    """A pad of a component in a new .ibs file."""
    build = board.build
    _map(board)
    folder = build.subfolder()
    with build.inside(folder):
        root = build.file(".ibs").fill()
    component = board.draw.choice(root.all("Component"))
    names = [str(row.value) for row in pins(component)]
    return _mount(board, _Mounted(folder + root.facts["file_name"], component.name, names))


def on_board(board: Part) -> Pad:
    """A pad of a new board, in this file or in a new one."""
    build, depth = board.build, board.facts["depth"] + 1
    if board.draw(st.booleans()):
        folder = build.subfolder()
        with build.inside(folder):
            root = build.file(".ebd")
            root.facts["depth"] = depth
            other = new_board(root, depth)
            root.fill()
    else:
        folder, other = "", new_board(board.root, depth)
    names = [str(row.value) for row in other.all("Pin List")[0].rows]
    return _mount(board, _Mounted(folder + other.fact("file_name"), other.name, names))


def _map(board: Part) -> Part:
    return board.child("Reference Designator Map") or board.add(_MAP).fill()


def _mount(board: Part, mounted: _Mounted) -> Pad:
    """Give it one more designator, of which the caller uses one pad."""
    ref_des = board.build.names.plain(board.draw.choice(["U", "u", "connector"]), 10)
    _map(board).row(ref_des, mounted.file, mounted.name)
    pads = [Pad(ref_des, pin) for pin in mounted.pins]
    pad = pads.pop(board.draw(st.integers(0, len(pads) - 1)))
    board.facts["mounted"].append(mounted)
    board.facts["free"] += pads
    return pad
