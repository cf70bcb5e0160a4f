"""What is mounted on a board: follows [Reference Designator Map] from file to file."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ibis_refimpl.areas.board.views import Board, Designator, DesignatorMap
from ibis_refimpl.model import limits
from ibis_refimpl.model.document import Document, Node, locate
from ibis_refimpl.model.findings import UnreadableFile
from ibis_refimpl.model.functions import once
from ibis_refimpl.model.views import by_name

BOARD = "Begin Board Description"
# The keyword that names a part in each kind of file.
PARTS = {".ibs": "Component", ".ebd": BOARD}


class Mount(NamedTuple):
    """A row of the map whose file is there."""

    row: Designator
    # None if the file is of another kind, and so is not read.
    document: Document | None
    part: Node | None


@once
def parts(root: Node) -> dict[str | None, Node]:
    """The first component, or board, of each name in a file."""
    return by_name(root.all(PARTS.get(root.id, "")))


@once
def mounts(designators: DesignatorMap) -> list[Mount]:
    """Opens the files of a map, whose findings then count."""
    document, found = designators.document, []
    # Most rows name a file that a row before them has opened without a finding.
    opened: dict[str, Document] = {}
    for row in designators.rows:
        reference = row.file_reference
        if target := opened.get(reference):
            found.append(Mount(row, target, parts(target.root).get(row.component_name)))
            continue
        path = locate(document, reference, row.at("file_reference")) if reference else None
        if path and path.suffix.lower() in PARTS:
            target = document.reading.open(path, document)
            found.append(Mount(row, target, parts(target.root).get(row.component_name)))
            if not document.reading.find(document.path.parent, reference).rule:
                opened[reference] = target
        elif path:
            found.append(Mount(row, None, None))
    return found


def _mounts_on(board: Node) -> Iterator[Mount]:
    return (each for child in Board.designator_maps(board) for each in mounts(child))


def _boards_on(board: Node) -> list[Node]:
    return [each.part for each in _mounts_on(board) if isinstance(each.part, Board)]


def ring(board: Node) -> Node:
    """One board that stands for all those that both hold this one and are mounted on it."""
    if ring not in board.cache:
        _mark_rings(_reachable(board.document))
    leader: Node = board.cache[ring]
    return leader


def _reachable(first: Document) -> list[Node]:
    """The boards of every file that a file leads to, the nearest first."""
    depths = {first: 0}
    documents = [first]
    for document in documents:
        for mount in (each for board in document.nodes(BOARD) for each in _mounts_on(board)):
            if mount.document and mount.document.kind == ".ebd" and mount.document not in depths:
                depths[mount.document] = depths[document] + 1
                if depths[mount.document] > limits.BOARD_FILE_DEPTH:
                    raise UnreadableFile(
                        f"{document.path}:{mount.row.line}: .ebd files refer to each other deeper "
                        f"than {limits.BOARD_FILE_DEPTH}, which is the checker's limit"
                    )
                documents.append(mount.document)
    return [board for each in documents for board in each.nodes(BOARD)]


def _mark_rings(boards: list[Node]) -> None:
    """Kosaraju's algorithm for strongly connected components."""
    holders: dict[Node, list[Node]] = {each: [] for each in boards}
    for board in boards:
        for mounted in _boards_on(board):
            holders[mounted].append(board)
    seen: set[Node] = set()
    finished = [each for board in boards for each in _post_order(board, _boards_on, seen)]
    seen.clear()
    for leader in reversed(finished):
        for board in _post_order(leader, holders.__getitem__, seen):
            board.cache[ring] = leader


def _post_order(
    start: Node, neighbours: Callable[[Node], Iterable[Node]], seen: set[Node]
) -> Iterator[Node]:
    """A depth-first walk with a stack of its own, as a chain of boards may be of any length."""
    stack = [] if start in seen else [(start, iter(neighbours(start)))]
    seen.add(start)
    while stack:
        following = next((each for each in stack[-1][1] if each not in seen), None)
        if following is None:
            yield stack.pop()[0]
        else:
            seen.add(following)
            stack.append((following, iter(neighbours(following))))
