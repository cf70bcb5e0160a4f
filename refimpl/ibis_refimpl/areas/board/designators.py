"""[Reference Designator Map], and the Nodes that use it (IBIS 7.0 section 8.2)."""

from collections.abc import Iterator

from ibis_refimpl.areas.board.mounting import PARTS, mounts, parts, ring
from ibis_refimpl.areas.board.path_steps import PartPin, steps_of
from ibis_refimpl.areas.board.pins import is_no_board_pin
from ibis_refimpl.areas.board.views import Board, DesignatorMap, PathDescription
from ibis_refimpl.areas.component.views import is_no_pin
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.wording import short, suggestion

_MAP = Board.designator_maps
_UNDEFINED = "designator-map/undefined-component"


def _nodes(path: PathDescription) -> list[PartPin]:
    return [each for each in steps_of(path) if isinstance(each, PartPin)]


def _all_nodes(board: Board) -> list[PartPin]:
    return [each for path in board.paths for each in _nodes(path)]


@once
def parts_by_designator(board: Board) -> dict[str, Node | None]:
    """None where a fault, or a second row, leaves the part in doubt."""
    mounted = {each.row: each.part for child in board.designator_maps for each in mounts(child)}
    found: dict[str, Node | None] = {}
    for row in board.designators:
        part = mounted.get(row)
        found[row.ref_des] = part if found.get(row.ref_des, part) is part else None
    return found


@rule("designator-map/missing")
def nodes_need_a_map(board: Board) -> Iterator[Fault]:
    if board.lacks(_MAP) and (nodes := _all_nodes(board)):
        yield Fault(board, f"{board.title} has a Node on line {nodes[0].line}, so it needs {_MAP}")


@rule("path/undefined-designator")
def designators_are_mapped(path: PathDescription) -> Iterator[Fault]:
    known = parts_by_designator(path.parent)
    for node in _nodes(path) if path.parent.designator_maps else ():
        names = [designator for designator, _ in node.readings()]
        if not any(each in known or path.document.hides(each) for each in names):
            yield Fault(node, f"the designator {short(names[0])} is not in {_MAP}")


def lacks_pin(part: Node | None, pin: str) -> bool:
    return (
        is_no_board_pin(part, pin)
        if isinstance(part, Board)
        else bool(part and is_no_pin(part, pin))
    )


@rule("path/undefined-node-pin")
def nodes_are_pins_of_their_parts(board: Board) -> Iterator[Fault]:
    known = parts_by_designator(board)
    for node in _all_nodes(board):
        readings = [(known[name], pin) for name, pin in node.readings() if name in known]
        if readings and all(lacks_pin(*each) for each in readings):
            part, pin = readings[0]
            assert part is not None
            said = f"{short(part.title)} in {part.document.path.name}"
            yield Fault(node, f"{said} has no pin {short(pin)}")


@rule("designator-map/file-kind", _UNDEFINED)
def rows_name_a_part(designators: DesignatorMap) -> Iterator[Fault]:
    for row, document, part in mounts(designators):
        file, name = short(row.file_reference), row.component_name
        if document is None:
            yield Fault(row.at("file_reference"), f"{file} must be a .ibs or .ebd file")
        # A file with no named part at all has a finding of its own.
        elif part is None and (known := parts(document.root)) and not document.hides(name):
            advice = "" if designators.document.is_flooded(_UNDEFINED) else suggestion(name, known)
            message = f"{file} has no [{PARTS[document.kind]}] {short(name)}{advice}"
            yield Fault(row.at("component_name"), message, _UNDEFINED)


@rule("designator-map/cycle")
def board_is_not_mounted_on_itself(designators: DesignatorMap) -> Iterator[Fault]:
    board = designators.parent
    own = ring(board)
    for row, _, part in mounts(designators):
        if isinstance(part, Board) and ring(part) is own:
            said = f"through {short(row.ref_des)}, {short(board.title)}"
            yield Fault(row, f"{said} is mounted on itself, and so has no end")
