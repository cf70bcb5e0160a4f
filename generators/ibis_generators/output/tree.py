"""A generated file as an immutable tree. Change one with `dataclasses.replace` and `Node.swap`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Protocol, Self, TypeAlias

from ibis_generators.values.drawing import Draw
from ibis_generators.values.written import Value
from ibis_spec import Keyword, Line, Parameter


class Layout(NamedTuple):
    """All that is on a line and means nothing."""

    indent: str = ""
    gap: str = " "
    equals: str = " = "
    # Blanks after the last word, and before any comment.
    trailing: str = ""
    # What follows the comment character, whichever that is on this line.
    comment: str | None = None
    newline: str = "\n"


@dataclass(frozen=True, slots=True, kw_only=True)
class _Element:
    layout: Layout = field(default=Layout())
    # `replace` keeps it, so an element is still found after it or its tree has been changed.
    mark: object = field(default_factory=object, compare=False, repr=False)

    def copy(self) -> Self:
        """An equal element that counts as another one."""
        return replace(self, mark=object())


@dataclass(frozen=True, slots=True)
class Verbatim(_Element):
    """A line that has no value: a blank line, a comment, a fault. It is written in Latin-1."""

    text: str = ""


@dataclass(frozen=True, slots=True)
class Entry(_Element):
    """An argument, a sub-parameter, a row or, with no `form`, a line of a free-form body."""

    values: tuple[Value, ...]
    form: Line | None = None
    parameter: Parameter | None = None
    # The indexes of `values` in the order in which they are written, if that is another order.
    columns: tuple[int, ...] = ()
    # Its blanks or its width matter, so no respelling touches it.
    rigid: bool = False

    @property
    def fields(self) -> dict[str, Value]:
        names = (each.name for each in self.form.fields) if self.form else ()
        return dict(zip(names, self.values, strict=False))

    @property
    def value(self) -> Value:
        """The first value."""
        return self.values[0]

    def __getitem__(self, name: str) -> Value:
        return self.fields[name]

    def with_field(self, name: str, value: Value) -> "Entry":
        if name not in self.fields:
            raise KeyError(name)
        return replace(self, values=tuple((self.fields | {name: value}).values()))


@dataclass(frozen=True, slots=True)
class Node(_Element):
    """A keyword with all that stands under it. The root of a file has its extension as its id."""

    keyword: Keyword
    argument: Entry | None = None
    headings: tuple[str, ...] = ()
    # Its lines and keywords, in file order.
    content: tuple["Element", ...] = ()
    # What a free-form body means, as lists and mappings of values.
    body: Any = None
    # The keyword that ends it.
    closer: "Node | None" = None
    # What stands between the brackets, if that is not the keyword's name.
    spelling: str | None = None
    # What its area noted while it was drawn.
    facts: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)

    @property
    def id(self) -> str:
        return self.keyword.id

    @property
    def is_root(self) -> bool:
        return self.id.startswith(".")

    @property
    def name(self) -> Value:
        """The first value of the argument."""
        return self.argument.value if self.argument else None

    @property
    def children(self) -> list["Node"]:
        return [each for each in self.content if isinstance(each, Node)]

    @property
    def parameters(self) -> list[Entry]:
        return [each for each in self.content if isinstance(each, Entry) and each.parameter]

    @property
    def rows(self) -> list[Entry]:
        entries = (each for each in self.content if isinstance(each, Entry))
        return [each for each in entries if each.form and not each.parameter]

    def child(self, id: str) -> "Node | None":
        return next((each for each in self.children if each.id == id), None)

    def parameter(self, name: str) -> Entry | None:
        named = (each for each in self.parameters if each.parameter and each.parameter.name == name)
        return next(named, None)

    def walk(self) -> Iterator["Node"]:
        """This keyword and all below it, in file order."""
        yield self
        for child in self.children:
            yield from child.walk()

    def find(self, id: str) -> list["Node"]:
        """The keywords of one id, at any depth."""
        return [each for each in self.walk() if each.id == id]

    def parent_of(self, element: "Element") -> "Node | None":
        """The keyword, at any depth, in whose content the element is."""
        holders = (n for n in self.walk() if any(each.mark is element.mark for each in n.content))
        return next(holders, None)

    def swap(self, old: "Element", new: Sequence["Element"]) -> "Node":
        """The tree with any number of elements in place of one, which is at any depth."""
        content: list[Element] = []
        for each in self.content:
            if each.mark is old.mark:
                content += new
            else:
                content.append(each.swap(old, new) if isinstance(each, Node) else each)
        return replace(self, content=tuple(content))


Element: TypeAlias = Node | Entry | Verbatim


def member_name(keyword: Keyword) -> str:
    return f"[{keyword.name}]"


def member_of(element: Element) -> str:
    """How the spec data names an element. A row has no name."""
    if isinstance(element, Node):
        return member_name(element.keyword)
    return element.parameter.name if isinstance(element, Entry) and element.parameter else ""


class Form(Protocol):
    """The structure of a file that is not made of keywords."""

    def respelled(self, name: str, draw: Draw) -> "Raw":
        """The file after one of `RESPELLINGS`, or as it is if that has no meaning for it."""


class Raw(NamedTuple):
    """A file that is not made of keywords. It needs `values` only to be an entry file."""

    data: bytes
    values: Any = None
    form: Form | None = None
