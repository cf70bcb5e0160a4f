"""The orders that the text leaves free."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from hypothesis import strategies as st

from ibis_generators.output.ordering import arranged, must_precede, orders_under
from ibis_generators.output.rendering import COMMENT_CHAR
from ibis_generators.output.respelling.places import Places, with_content
from ibis_generators.output.tree import Element, Entry, Node


def _moved(node: Node, old: Sequence[Element], new: Sequence[Element]) -> Node:
    """The keyword with some of its elements in another order, and the rest where they are."""
    successors = {id(a): b for a, b in zip(old, new, strict=True)}
    return with_content(node, [successors.get(id(each), each) for each in node.content])


def _shuffled(
    tree: Node,
    places: Places,
    members: Callable[[Node], Sequence[Element]],
    are_tied: Callable[[Element, Element], bool],
) -> Node:
    def change(node: Node) -> Node:
        old = members(node)
        if len(old) < 2 or not places.touches():
            return node
        orders = orders_under(node.id, places.profile, places.conventions)

        def stays(a: int, b: int) -> bool:
            pair = old[a], old[b]
            return a < b and (are_tied(*pair) or must_precede(orders, *pair, freely=True))

        return _moved(node, old, arranged(old, stays, places.draw.choice))

    return places.each_keyword(tree, change)


def _keywords(node: Node) -> list[Node]:
    return [each for each in node.children if each.id != COMMENT_CHAR]


def _are_siblings(first: Element, second: Element) -> bool:
    return isinstance(first, Node) and isinstance(second, Node) and first.id == second.id


def keyword_order(tree: Node, places: Places) -> Node:
    return _shuffled(tree, places, _keywords, _are_siblings)


def parameter_order(tree: Node, places: Places) -> Node:
    def both_repeat(*pair: Element) -> bool:
        return all(isinstance(e, Entry) and e.parameter and e.parameter.repeat for e in pair)

    return _shuffled(tree, places, lambda node: node.parameters, both_repeat)


def column_order(tree: Node, places: Places) -> Node:
    def change(node: Node) -> Node:
        free, usual = node.keyword.unordered_headings, node.keyword.headings
        if not free or not {*free} <= {*node.headings}:
            return node
        moved = iter(places.draw(st.permutations(free)))
        headings = tuple(next(moved) if each in free else each for each in node.headings)
        columns = (0, *(usual.index(each) + 1 for each in headings))
        full = [each for each in node.rows if len(each.values) == len(columns)]
        rows = [replace(each, columns=columns) for each in full]
        return replace(_moved(node, full, rows), headings=headings)

    return places.each_keyword(tree, change)


def unused_headings(tree: Node, places: Places) -> Node:
    def change(node: Node) -> Node:
        rest = node.keyword.headings[len(node.headings) :]
        # An area that writes no heading at all doubts that the keyword has any.
        return replace(node, headings=(*node.headings, *rest)) if node.headings and rest else node

    return places.each_keyword(tree, change)


def sibling_order(tree: Node, places: Places) -> Node:
    def are_tied(first: Element, second: Element) -> bool:
        is_free = isinstance(first, Node) and first.id in places.conventions.free_siblings
        return _are_siblings(first, second) and not is_free

    def members(node: Node) -> list[Node]:
        free = [each.id for each in node.children if each.id in places.conventions.free_siblings]
        return _keywords(node) if len(free) > len({*free}) else []

    return _shuffled(tree, places, members, are_tied)


def row_order(tree: Node, places: Places) -> Node:
    def change(node: Node) -> Node:
        if node.id not in places.conventions.free_rows or not places.touches():
            return node
        return _moved(node, node.rows, places.draw(st.permutations(node.rows)))

    return places.each_keyword(tree, change)


def falling_voltages(tree: Node, places: Places) -> Node:
    def change(node: Node) -> Node:
        if node.id not in places.conventions.reversible or not places.touches():
            return node
        return _moved(node, node.rows, node.rows[::-1])

    return places.each_keyword(tree, change)
