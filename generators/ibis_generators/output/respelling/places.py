"""What every respelling shares: which places it touches, and the limit on lines."""

import operator
from collections.abc import Callable, Sequence
from dataclasses import replace

from hypothesis import strategies as st

from ibis_generators.output.ordering import Conventions
from ibis_generators.output.rendering import line
from ibis_generators.output.tree import Element, Node
from ibis_generators.values.drawing import Draw
from ibis_spec import Profile


class Places:
    def __init__(self, draw: Draw, profile: Profile, conventions: Conventions) -> None:
        self.draw, self.profile, self.conventions = draw, profile, conventions
        # One draw for each place would be slow, and would shrink badly.
        self._stride = draw.choice([1, 1, 2, 3, 7])
        self._count = draw(st.integers(0, self._stride - 1))

    def touches(self) -> bool:
        """Whether the next place is one to respell."""
        self._count += 1
        return self._count % self._stride == 0

    def fits(self, element: Element) -> bool:
        return bool(len(line(element)) <= self.profile.limits["line-length"])

    def each_line(self, node: Node, change: Callable[[Element], Element]) -> Node:
        """The tree with its lines changed, but for any that would then be too long."""

        def changed(element: Element) -> Element:
            new = change(element)
            return new if new is element or self.fits(new) else element

        head = node if node.is_root else changed(node)
        assert isinstance(head, Node)
        content = (
            self.each_line(each, change) if isinstance(each, Node) else changed(each)
            for each in node.content
        )
        closer = node.closer and self.each_line(node.closer, change)
        head = with_content(head, list(content))
        return head if closer is node.closer else replace(head, closer=closer)

    def each_keyword(self, node: Node, change: Callable[[Node], Node]) -> Node:
        """The tree with each keyword, and the root, changed after those under it."""
        content = (self.each_keyword(e, change) if isinstance(e, Node) else e for e in node.content)
        node = with_content(node, list(content))
        new = change(node)
        return new if new is node or self.fits(new) else node


Respelling = Callable[[Node, Places], Node]


def with_content(node: Node, content: Sequence[Element]) -> Node:
    """The same node if nothing has changed, which spares the caller a comparison."""
    is_same = len(content) == len(node.content) and all(map(operator.is_, content, node.content))
    return node if is_same else replace(node, content=tuple(content))
