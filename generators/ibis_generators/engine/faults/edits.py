"""Changes to trees that several faults make."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ibis_generators.output.example import Example
from ibis_generators.output.rendering import lines
from ibis_generators.output.tree import Element, Entry, Node
from ibis_generators.values.written import Corners, Number, Spelled, Value, number, words


def entries(example: Example) -> Iterator[Entry]:
    """Every argument, sub-parameter, row and line of a body."""
    for tree in example.trees.values():
        for each in lines(tree):
            entry = each.argument if isinstance(each, Node) else each
            if isinstance(entry, Entry):
                yield entry


def with_value(entry: Entry, index: int, value: Value) -> Entry:
    return replace(entry, values=(*entry.values[:index], value, *entry.values[index + 1 :]))


def with_words(entry: Entry, texts: Sequence[str]) -> Entry:
    """The line with any words in place of its values."""
    return replace(entry, values=tuple(map(Spelled, texts)), columns=(), rigid=True)


def with_name(node: Node, name: Value) -> Node:
    """The keyword with another first value in its argument."""
    assert node.argument
    return replace(node, argument=with_value(node.argument, 0, name))


def is_argument(node: Node, entry: Entry) -> bool:
    return node.argument is not None and node.argument.mark is entry.mark


def with_entry(node: Node, entry: Entry) -> Node:
    """The keyword with a changed form of its argument, or of one of its lines."""
    if is_argument(node, entry):
        return replace(node, argument=entry if entry.values else None)
    return node.swap(entry, [entry])


def with_rows(node: Node, rows: Sequence[Entry]) -> Node:
    """The keyword with other rows, between its sub-parameters and its children."""
    return replace(node, content=(*node.parameters, *rows, *node.children))


def with_column(table: Node, index: int, change: Callable[[Number], Value]) -> Node:
    """A numeric table with each number of one column changed."""
    cells = ((row, row.values[index]) for row in table.rows)
    return with_rows(
        table,
        [with_value(row, index, change(v)) if isinstance(v, Number) else row for row, v in cells],
    )


def negated(value: Number) -> Number:
    return number(-value.amount, value.unit)


def moved(node: Node, element: Element, *, after: Element) -> Node:
    return node.swap(element, []).swap(after, [after, element])


def clone(node: Node) -> Node:
    """An equal keyword in which every line counts as another one."""
    content = tuple(clone(e) if isinstance(e, Node) else e.copy() for e in node.content)
    argument, closer = node.argument and node.argument.copy(), node.closer and node.closer.copy()
    return replace(node.copy(), argument=argument, content=content, closer=closer)


def renamed(example: Example, old: str, new: str) -> Example:
    """The files with one name changed wherever it stands as a value."""

    def value(each: Any) -> Any:
        if isinstance(each, Corners):
            return each
        if isinstance(each, Mapping):
            return {key: value(inner) for key, inner in each.items()}
        if isinstance(each, list | tuple):
            return type(each)(map(value, each))
        return new if each == old else each

    def element(each: Any) -> Any:
        if isinstance(each, Node):
            content = tuple(map(element, each.content))
            argument = element(each.argument)
            return replace(each, argument=argument, content=content, body=value(each.body))
        return replace(each, values=value(each.values)) if isinstance(each, Entry) else each

    trees = {name: element(each) for name, each in example.trees.items()}
    return replace(example, sources={**example.sources, **trees})


def uses(example: Example, name: Value) -> int:
    """How often a name stands as a value, or as a word of one."""
    found = (value for each in entries(example) for value in each.values)
    return sum(words(value).count(words(name)[0]) for value in found)
