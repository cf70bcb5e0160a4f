"""Which keywords of a fragment are shown whole, and which may have more than is shown."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence, Set
from typing import NamedTuple

from ibis_refimpl.model.document import Document, Node
from ibis_spec import Keyword


def walk(node: Node) -> Iterator[Node]:
    yield node
    for child in node.children:
        yield from walk(child)


class Layout(NamedTuple):
    """Lines of a fragment after its implied keywords are put in."""

    implied: Set[int] = frozenset()
    gaps: Sequence[int] = ()
    # The line of every keyword.
    heads: Sequence[int] = ()
    # The last keyword has all its lines, as when prose follows it.
    is_ended: bool = False


class Extent:
    def __init__(self, document: Document, layout: Layout) -> None:
        self._document = document
        self._implied, self._gaps, self._heads, is_ended = layout
        self._nodes = sorted(list(walk(document.root))[1:], key=lambda each: each.line)
        self._lines = [each.line for each in self._nodes]
        self._shown: dict[tuple[Node | None, str], list[Node]] = {}
        for node in self._nodes:
            self._shown.setdefault((node.parent, node.id), []).append(node)
        self._unclosed = {f.line for f in document.findings() if f.rule.endswith("/not-closed")}
        # These have their end keyword, or stand within a keyword that has.
        self._closed: set[Node] = set()
        # Nothing of these is left out.
        self.whole: set[Node] = set()
        # These may lack some of their own lines, as opposed to keywords under them.
        self.cut: set[Node] = set()
        # The fragment ends within these, or has a gap within them.
        self.unfinished: set[Node] = set()
        lasts = () if is_ended else self._nodes[-1:]
        # The keyword whose lines the fragment may have broken off.
        self.last = next((each for each in lasts if each.line == self._heads[-1]), None)
        root = document.root
        if root.child("IBIS Ver") and root.child("End") and not (self._gaps or self._implied):
            self.whole.add(root)
        for node in self._nodes:
            self._measure(node)

    def at(self, line: int) -> Node:
        """The last keyword that starts on or before a line."""
        index = bisect_right(self._lines, line)
        return self._nodes[index - 1] if index else self._document.root

    def may_hide(self, parent: Node, id: str) -> bool:
        """Whether the fragment may leave out a keyword, or lines of one, under a parent."""
        keyword = parent.profile.keywords.get(id)
        if keyword is None or parent in self.whole:
            return False
        shown = self._shown.get((parent, id))
        if not shown:
            return keyword in parent.profile.children(parent.id)
        return keyword.repeat or any(each in self.cut or self._may_go_on(each) for each in shown)

    def _may_go_on(self, node: Node) -> bool:
        return node is self.last and _takes_lines(node.keyword)

    def _measure(self, node: Node) -> None:
        keyword = node.keyword
        below = max(each.line for each in walk(node))
        has_gap = self._has_gap(node.line, _after(self._lines, below))
        is_implied = node.line in self._implied
        is_closed = keyword.end is not None and node.line not in self._unclosed
        is_bare = _takes_lines(keyword) and not _has_lines(node)
        if is_closed or node.parent in self._closed:
            self._closed.add(node)
        if has_gap or (node not in self._closed and _after(self._lines, below) is None):
            self.unfinished.add(node)
        # An example of a [Model] shows a part of one even if another [Model] follows.
        is_leaf = not (keyword.end or node.profile.children(node.id))
        is_ended = is_closed or (is_leaf and not is_bare and not self._may_go_on(node))
        if node.parent in self.whole or (is_ended and not has_gap and not is_implied):
            self.whole.add(node)
        elif _takes_lines(keyword):
            has_own_gap = self._has_gap(node.line, _after(self._heads, node.line))
            if is_implied or is_bare or has_own_gap:
                self.cut.add(node)

    def _has_gap(self, start: int, end: int | None) -> bool:
        gap = _after(self._gaps, start)
        return gap is not None and (end is None or gap < end)


def _after(lines: Sequence[int], line: int) -> int | None:
    index = bisect_right(lines, line)
    return lines[index] if index < len(lines) else None


def _takes_lines(keyword: Keyword) -> bool:
    return bool(keyword.rows or keyword.parameters or keyword.body not in (None, "text"))


def _has_lines(node: Node) -> bool:
    return bool(node.rows or node.parameters or node.table or node.body or node.hides())
