"""Board descriptions: IBIS 7.0 section 8."""

from dataclasses import replace
from functools import partial

from ibis_generators.areas.board.valid.boards import BOARD, add_board_pin
from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.faults.edits import moved, with_name, with_value
from ibis_generators.engine.faults.lines import beside, body_lines, child, free_line
from ibis_generators.engine.part import Part
from ibis_generators.output.tree import Entry, Node, Raw
from ibis_generators.values.written import words

faults = Faults()

_PATH, _MAP, _COUNT = "Path Description", "Reference Designator Map", "board number of pins"
_SECTION = "Len=0 L=1n /"
_UNREADABLE = ("Len=0 L=1n", "Len=0 L 1n /", "Len=0 L=1n L=2n /", "Fork Endfork", "Via 1", "Pin")

board_fault = partial(faults.add, kind=".ebd")

# Paths use these names, and [Number Of Pins] counts the pins.
faults.not_general("pin-list/too-long")
faults.not_general("designator-map/too-long")
faults.not_general("path/duplicate")


@board_fault("board-number-of-pins/after-pin-list")
def counted_too_late(base: Base) -> Broken:
    board = base.node(BOARD)
    count = child(board, _COUNT)
    return base.changed(board, moved(board, count, after=child(board, "Pin List")), at=count)


@board_fault("pin-list/count")
def one_pin_short(base: Base) -> Broken:
    board = base.node(BOARD)
    count, listed = child(board, _COUNT), child(board, "Pin List")
    return base.changed(count, with_name(count, len(listed.rows) + 1), at=listed)


def _recount(base: Base, board: Part) -> None:
    """Take a board that was given more pins for the twin."""
    count = board.all(_COUNT)[0]
    assert count.argument
    count.argument = with_value(count.argument, 0, len(board.all("Pin List")[0].rows))
    base.keep()


def _ground_pin(base: Base) -> Entry:
    board = base.part(BOARD)
    add_board_pin(board, "GND")
    _recount(base, board)
    return board.all("Pin List")[0].rows[-1]


@board_fault("pin-list/pin-without-path")
def signal_without_a_path(base: Base) -> Broken:
    row = _ground_pin(base)
    return base.changed(row, row.with_field("signal_name", base.pick(["data", "VGND", "NC1"])))


@board_fault("pin-list/too-long")
def long_pin(base: Base) -> Broken:
    row = _ground_pin(base)
    assert row.form
    name = "long".ljust(row.form.fields[0].max_length or 0, "x")
    base.valid = base.valid.swap(row, [with_value(row, 0, name)])
    return base.changed(row, with_value(row, 0, name + "x"))


# A generated path starts with a line for its pin, and one for a section.


def _inserted(base: Base, path: Node, *texts: str, at: int = 0) -> Broken:
    """More lines after the first section of a path."""
    section, more = body_lines(path)[1], [free_line(each) for each in texts]
    return Broken(base.valid.swap(section, [section, *more]), more[at])


def _branch_to(base: Base, path: Node, end: str) -> Broken:
    return _inserted(base, path, "Fork", _SECTION, end, "Endfork", at=2)


def _line_fault(rule: str, name: str, *texts: str) -> None:
    @board_fault(rule, having=_PATH, name=name)
    def make(base: Base) -> Broken:
        return _inserted(base, base.node(_PATH), base.pick(texts))


_line_fault("path/syntax", "unreadable-line", *_UNREADABLE)
_line_fault("path/section-empty", "length-alone", "Len=0 /", "Len=1 /")
_line_fault("path/distributed-section", "half-a-line", "Len=1 L=1n /", "Len=1 C=1p R=0.1 /")
_line_fault("path/fork-not-closed", "fork-alone", "Fork")
_line_fault("path/endfork-without-fork", "endfork-alone", "Endfork")


@board_fault("path/first-not-pin", having=_PATH)
def section_first(base: Base) -> Broken:
    pin, section = body_lines(base.node(_PATH))[0], free_line(_SECTION)
    return Broken(base.valid.swap(pin, [section, pin]), section)


@board_fault("path/section-missing", having=_PATH)
def sections_dropped(base: Base) -> Broken:
    path = base.node(_PATH)
    sections = (each for each in body_lines(path) if words(each.value)[0].startswith("Len"))
    return base.dropped(*sections, at=path)


@board_fault("path/undefined-pin", having=_PATH)
def branch_to_no_pin(base: Base) -> Broken:
    return _branch_to(base, base.node(_PATH), "Pin none")


def _two_paths(base: Base) -> tuple[Node, Node]:
    board = base.part(BOARD, where=lambda each: each.child(_PATH))
    board.make(f"[{_PATH}]")
    _recount(base, board)
    *earlier, last = (each.frozen() for each in board.all(_PATH))
    return base.pick(earlier), last


@board_fault("path/duplicate", having=_PATH)
def name_of_an_earlier_path(base: Base) -> Broken:
    earlier, later = _two_paths(base)
    return base.changed(later, with_name(later, earlier.name))


@board_fault("path/pin-in-two-paths", having=_PATH)
def branch_to_an_earlier_path(base: Base) -> Broken:
    earlier, later = _two_paths(base)
    return _branch_to(base, later, f"Pin {earlier.body['steps'][0]['pin']}")


def _mapped(base: Base) -> tuple[Node, Entry, str]:
    """A path, a row of its board's map, and a pin of what that row mounts."""
    board = base.part(BOARD, where=lambda each: each.child(_MAP) and each.child(_PATH))
    row, mounted = base.pick([*zip(board.all(_MAP)[0].rows, board.facts["mounted"], strict=True)])
    return base.pick(board.all(_PATH)).frozen(), row, base.pick(mounted.pins)


@board_fault("path/undefined-designator", having=_MAP)
def branch_to_no_part(base: Base) -> Broken:
    path, _, pin = _mapped(base)
    return _branch_to(base, path, f"Node none.{pin}")


@board_fault("path/undefined-node-pin", having=_MAP)
def branch_to_no_pad(base: Base) -> Broken:
    path, row, _ = _mapped(base)
    return _branch_to(base, path, f"Node {row.value}.none")


@board_fault("designator-map/too-long", having=_MAP)
def long_designator(base: Base) -> Broken:
    path, row, pin = _mapped(base)
    assert row.form
    name = "long".ljust((row.form.fields[0].max_length or 0) + 1, "x")
    example, new = (
        _branch_to(base, path, f"Node {name}.{pin}").example,
        with_value(row, 0, name).copy(),
    )
    return Broken(example.swap(row, [row, new]), new)


@board_fault("designator-map/missing", having=_MAP, without="ISS Packages")
def map_dropped(base: Base) -> Broken:
    designators = base.node(_MAP)
    return base.dropped(designators, at=base.parent(designators))


@board_fault("designator-map/file-kind", having=_MAP)
def file_of_another_kind(base: Base) -> Broken:
    row, name = base.pick(base.node(_MAP).rows), base.build.file_name(".txt")
    example = base.valid.with_source(beside(base.valid, row, name), Raw(b"text\n"))
    return Broken(example.swap(row, [row.with_field("file_reference", name)]), row)


@board_fault("designator-map/undefined-component", having=_MAP)
def component_not_in_file(base: Base) -> Broken:
    row = base.pick(base.node(_MAP).rows)
    return base.changed(row, replace(row, values=(*row.values[:2], "none")))
