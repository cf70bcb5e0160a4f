"""Board descriptions and their paths: IBIS 7.0 section 8.

The stages of a board: 0 adds paths and the pins that they use, and the last counts the pins.
"""

from collections.abc import Callable
from functools import partial

from hypothesis import strategies as st

from ibis_generators.areas.board.valid import mounts
from ibis_generators.areas.package.valid import sections
from ibis_generators.areas.package.valid.sections import Step
from ibis_generators.engine.features import LAST, Features
from ibis_generators.engine.part import Part

features = Features()

BOARD = "Begin Board Description"
_PATH, _MAP = "[Path Description]", "[Reference Designator Map]"
# The signals of the pins that need no path.
_IDLE = ("GND", "POWER", "NC", "POWER3.3", "GND_A", "gnd", "Power5", "nc")
_DEEPEST_FORK = 2

features.in_order(
    BOARD,
    ["[Manufacturer]"],
    ["[Number Of Pins]"],
    ["[Pin List]"],
    [_PATH],
    ["[ISS Packages]"],
    [_MAP],
)
features.any_order(
    rows=["Pin List", "Reference Designator Map"], siblings=[BOARD, "Path Description"]
)
features.by_data(BOARD, "[Manufacturer]", stage=-1, weight=0)


# In 3.0, [Pin List] had one more heading, and we lack the text that says how it was used.
@features.add(".ebd", f"[{BOARD}]", since="3.1", applies=lambda root: not root.fact("depth"))
def board(root: Part, member: str) -> None:
    mounts.new_board(root, 0)


@features.add(BOARD, "[Pin List]", stage=-1, weight=0)
def pin_list(board: Part, member: str) -> None:
    board.add(member).fill()


@features.add(BOARD, "[Number Of Pins]", stage=LAST, weight=0)
def pin_count(board: Part, member: str) -> None:
    board.add(member, len(board.all("Pin List")[0].rows)).fill()


def add_board_pin(board: Part, signal: str | None = None) -> str:
    """Add a pin and give its name. The caller connects it, unless its signal needs no path."""
    names = board.build.names
    name = names.plain(board.draw.choice(["", "", "J", "edge100"]), 8)
    board.all("Pin List")[0].row(name, signal or names.drawn("net", 20))
    return name


@features.add(BOARD, "idle board pin", weight=2)
def idle_pin(board: Part, name: str) -> None:
    add_board_pin(board, board.draw.choice(_IDLE))


@features.add(BOARD, _PATH, weight=3)
def path(board: Part, member: str) -> None:
    _add_path(board)


@features.add(BOARD, _MAP, needs=[_PATH], provides=[".ibs"])
def path_to_component(board: Part, member: str) -> None:
    _add_path(board, partial(mounts.on_component, board))


@features.add(BOARD, "mounted board", needs=[_MAP], applies=mounts.can_nest)
def path_to_board(board: Part, name: str) -> None:
    # The board that is mounted would otherwise be asked for the same.
    board.made.add(name)
    _add_path(board, partial(mounts.on_board, board))


def _add_path(board: Part, last: Callable[[], mounts.Pad] | None = None) -> None:
    """A path from a new pin. With `last`, it ends at a Node."""
    part = board.add(_PATH, board.build.names.drawn("path", 40))
    steps: list[Step] = [{"pin": add_board_pin(board)}, *_run(board, 0)]
    steps += [{"node": last()._asdict()}] if last else _end(board)
    part.body = {"steps": steps}
    style = board.draw(st.integers(0, 2))
    for step in sections.flattened(steps):
        if isinstance(step, str):
            part.line(step)
        elif "pin" in step:
            part.line("Pin", step["pin"])
        elif "node" in step:
            part.line("Node", ".".join(step["node"].values()))
        elif "nc" in step:
            part.line("NC")
        else:
            part.line(*sections.spelled(step, style))
    part.fill()


def _run(board: Part, depth: int) -> list[Step]:
    """Sections, with forks and nodes between them."""
    draw = board.draw

    def add() -> None:
        kind = draw(st.integers(0, 2))
        if kind == 1 and depth < _DEEPEST_FORK:
            steps.append({"fork": [*_run(board, depth + 1), *_end(board)]})
        elif kind == 2 and mounts.can_mount(board):
            steps.append({"node": mounts.anywhere(board)._asdict()})
        steps.append(sections.section(board, distributed="lc"))

    steps = [sections.section(board, distributed="lc")]
    draw.repeat(add, 3 - depth)
    return steps


def _end(board: Part) -> list[Step]:
    """What ends a path or a branch, which may also be left open."""
    match board.draw(st.integers(0, 5)):
        case 1:
            return [{"nc": True}]
        case 2:
            return [{"pin": add_board_pin(board, board.draw.choice([None, None, "GND"]))}]
        case 3 | 4 if mounts.can_mount(board):
            return [{"node": mounts.anywhere(board)._asdict()}]
    return []
