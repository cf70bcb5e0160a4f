"""What an expression computes with: bool, number, string, None, `Items` and `Members`."""

from collections.abc import Callable, Container, Iterable
from typing import Any, NamedTuple


class Unknown(Exception):
    """A value that cannot be told, so that nothing follows from it.

    `need` is what a fragment leaves out. It is empty if the cause is a fault, which has its own
    finding, or an operation on something absent.
    """

    def __init__(self, need: str = "") -> None:
        self.need = need


class Faulty(Unknown):
    """A line that is there, and whose value cannot be read."""

    def __init__(self, place: Any) -> None:
        super().__init__()
        self.place = place


class Part(NamedTuple):
    """A value, and where the file has it. A place belongs to the tree, and has a `line`."""

    value: Any
    place: Any


# NA is None too, but has a place.
ABSENT = Part(None, None)


def plain(value: Any) -> Any:
    return value.value if type(value) is Part else value


class Members:
    """An object of the dump form, whose members are read when they are asked for."""

    __slots__ = ("_known", "_read", "first")

    def __init__(self, read: Callable[[str], Part], first: str = "") -> None:
        self._read = read
        self._known: dict[str, Part] = {}
        # The member that names it.
        self.first = first

    def get(self, name: str) -> Part:
        if name not in self._known:
            self._known[name] = self._read(name)
        return self._known[name]


class Items(list[Any]):
    """A list. With a `doubt`, which is the `need` of an `Unknown`, it may have further items."""

    def __init__(
        self, items: Iterable[Any] = (), doubt: str | None = None, hidden: Container[str] = ()
    ) -> None:
        super().__init__(items)
        self.doubt = doubt
        # Names in text that could not be read. Any of them may be that of a further item.
        self.hidden = hidden
        self._by_name: dict[Any, Any] | None = None
        self._has_nameless = False
        self._values: set[Any] | None = None

    def sure(self) -> "Items":
        if self.doubt is not None:
            raise Unknown(self.doubt)
        return self

    def includes(self, value: Any) -> bool:
        if self._values is None:
            self._values = set(map(frozen, self))
        if value not in self._values:
            self.sure()
        return value in self._values

    def named(self, name: Any) -> Any:
        """The first item whose first field is the name."""
        if self._by_name is None:
            self._by_name = {}
            for each in self:
                try:
                    self._by_name.setdefault(name_of(each), each)
                except Unknown:
                    self._has_nameless = True
        if name is None:
            return ABSENT
        if name in self._by_name:
            return self._by_name[name]
        if self.sure()._has_nameless or name in self.hidden:
            raise Unknown
        return ABSENT


class Neither(Items):
    """The sum of two absent values: an empty list if they are lists, and else unknown."""


def name_of(item: Any) -> Any:
    value = plain(item)
    return frozen(value.get(value.first) if isinstance(value, Members) else value)


def items(value: Any) -> Items:
    """A list that is absent is empty."""
    found = plain(value)
    if not isinstance(found, Items | None):
        raise Unknown
    return Items() if found is None else found


def frozen(value: Any) -> Any:
    """A value in the form in which it is compared."""
    found = plain(value)
    if type(found) is Neither:
        raise Unknown
    return tuple(map(frozen, found.sure())) if type(found) is Items else found


def shown(value: Any) -> str:
    """A value in a message."""
    found = plain(value)
    if isinstance(found, Items):
        return ", ".join([*map(shown, found[:8]), *["..."] * (len(found) > 8)]) or "nothing"
    if found is None:
        return "absent" if value is ABSENT else "NA"
    if isinstance(found, bool | float):
        return f"{found:g}" if isinstance(found, float) else str(found).lower()
    text = str(name_of(found))
    return text if len(text) <= 60 else f"{text[:57]}..."
