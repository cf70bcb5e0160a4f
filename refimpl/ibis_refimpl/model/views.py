"""What the typed views of the areas are made of.

A view is a subclass of `Node` that names its keywords, and the tree is built of such classes. Its
members are declared with the functions below. A member of another area's keyword is declared in its
own area, and is called with the node: `circuit_calls(component)`.
"""

from collections.abc import Callable
from typing import Any, Generic, Self, TypeVar, cast, get_args, overload

from ibis_refimpl.model.document import Node
from ibis_refimpl.model.records import Corners, Record

_T = TypeVar("_T", covariant=True)
_Value = TypeVar("_Value")
_Node = TypeVar("_Node", bound=Node)
_Record = TypeVar("_Record", bound=Record)


class Member(str, Generic[_T]):
    """How to read a member of a keyword. As text it is the member's name: `Vinl` or `[Ramp]`."""

    read: Callable[[Node], _T]
    # The class of its value, record or node.
    kind: type

    def __call__(self, node: Node) -> _T:
        return self.read(node)

    @overload
    def __get__(self, node: None, owner: type) -> Self: ...
    @overload
    def __get__(self, node: Node, owner: type) -> _T: ...
    def __get__(self, node: Node | None, owner: type) -> "Self | _T":
        return self if node is None else self.read(node)

    def __set_name__(self, owner: type[Node], attribute: str) -> None:
        if issubclass(self.kind, Record):
            owner.record_types = {**owner.record_types, self: self.kind}


def _member(name: str, kind: type, read: Callable[[Node], Any]) -> Member[Any]:
    member: Member[Any] = Member(name)
    member.kind, member.read = kind, read
    return member


def child(view: type[_Node], id: str = "") -> Member[_Node | None]:
    """The first child of a view's keyword. A view of several keywords needs the `id` of one."""
    id = id or view.keywords[0]
    return _member(f"[{id}]", view, lambda node: node.child(id))


def children(view: type[_Node], id: str = "") -> Member[list[_Node]]:
    id = id or view.keywords[0]
    return _member(f"[{id}]", view, lambda node: node.all(id))


def rows(view: "type[Listing[_Record]]") -> Member[list[_Record]]:
    """The rows of all the children of a view's keyword."""
    id = view.keywords[0]
    return _member(f"[{id}]", view, lambda node: node.rows_of(id))


def value(name: str, kind: type[_Value]) -> Member[_Value | None]:
    """The value of a sub-parameter, or of a `[Child]`'s argument. None if absent or faulty."""
    return _member(name, kind, lambda node: node.value(name))


def parameter(name: str, kind: type[_Record]) -> Member[_Record | None]:
    """The line of a sub-parameter, for a rule that places a fault on it."""
    return _member(name, kind, lambda node: node.parameter(name))


def parameters(name: str, kind: type[_Record]) -> Member[list[_Record]]:
    return _member(name, kind, lambda node: node.parameters_named(name))


def readable(records: list[_Record]) -> list[_Record]:
    """The records that could be read whole."""
    return [each for each in records if not each.hides()]


def by_name(nodes: list[_Node]) -> dict[str | None, _Node]:
    """The first node of each name. A faulty name, which is None, finds none."""
    return {each.name: each for each in reversed(nodes) if each.name is not None}


class Named(Node):
    """A keyword whose argument is a name."""

    name: str | None


class Listing(Node, Generic[_Record]):
    """A keyword with rows of one class."""

    rows: list[_Record]  # type: ignore[assignment]

    def __init_subclass__(cls, keywords: tuple[str, ...] = ()) -> None:
        super().__init_subclass__(keywords)
        for base in vars(cls).get("__orig_bases__", ()):
            cls.record_types = cls.record_types | dict(zip([""], get_args(base), strict=False))


class Text(Record):
    value: str | None


class Number(Record):
    value: float | None


class Triple(Record):
    value: Corners | None


def parent(node: Node) -> Node:
    """The keyword or file that a keyword stands under."""
    assert node.parent is not None
    return node.parent


def every(node: Node, view: type[_Node]) -> list[_Node]:
    """Each keyword of a view in a node's file, at any depth."""
    return cast(list[_Node], [each for id in view.keywords for each in node.document.nodes(id)])
