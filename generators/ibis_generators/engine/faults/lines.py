"""Ways to find and to make lines, which the faults of several areas share."""

from ibis_generators.output.example import Example
from ibis_generators.output.tree import Element, Entry, Node, member_of
from ibis_generators.values.written import Value


def child(node: Node, id: str) -> Node:
    found = node.child(id)
    assert found, f"[{node.id}] has no [{id}]"
    return found


def lines_of(node: Node, *names: str) -> list[Entry]:
    return [each for each in node.parameters if member_of(each) in names]


def new_line(node: Node, name: str, *values: Value) -> Entry:
    parameter = node.keyword.parameters[name]
    return Entry(values, parameter.line, parameter)


def body_lines(node: Node, first: str = "") -> list[Entry]:
    """The lines of a free-form body: all, or those that start with a word."""
    lines = (each for each in node.content if isinstance(each, Entry) and not each.form)
    return [each for each in lines if not first or each.value == first]


def free_line(text: str) -> Entry:
    return Entry(tuple(text.split()), rigid=True)


def beside(example: Example, element: Element, reference: object) -> str:
    """The path of a file that is named in the same file as the element."""
    name, _ = example.place(element)
    return name[: name.rfind("/") + 1] + str(reference)
