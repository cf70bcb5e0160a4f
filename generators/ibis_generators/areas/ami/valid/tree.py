"""A file of parameter trees, and what it means: IBIS 7.0 sections 10.3.2 and 10.3.3."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self, TypeAlias

RESERVED, SPECIFIC = "Reserved_Parameters", "Model_Specific"
_KEYS = {"Usage": "usage", "Type": "type", "Default": "default", "Description": "description"}


class Atom(NamedTuple):
    """A word or a string, as it is written and as it is meant."""

    text: str
    value: Any = None


def word(text: str) -> Atom:
    return Atom(text, text)


def string(text: str) -> Atom:
    return Atom(f'"{text}"', text)


def boolean(value: bool) -> Atom:
    return Atom(str(value), value)


@dataclass
class Branch:
    """Anything in parentheses. A row of a Table has no name."""

    name: str
    items: list["Item"] = field(default_factory=list)

    @property
    def branches(self) -> list["Branch"]:
        return [each for each in self.items if isinstance(each, Branch)]

    @property
    def atoms(self) -> list[Atom]:
        return [each for each in self.items if isinstance(each, Atom)]

    @property
    def values(self) -> list[Any]:
        return [each.value for each in self.atoms]

    def get(self, name: str) -> "Branch | None":
        return next((each for each in self.branches if each.name == name), None)

    def __getitem__(self, name: str) -> "Branch":
        if not (found := self.get(name)):
            raise KeyError(name)
        return found

    def walk(self) -> Iterator["Branch"]:
        yield self
        for each in self.branches:
            yield from each.walk()

    def discard(self, *names: str) -> None:
        self.items = [e for e in self.items if isinstance(e, Atom) or e.name not in names]

    def copy(self) -> Self:
        return replace(self, items=[e.copy() if isinstance(e, Branch) else e for e in self.items])


Item: TypeAlias = Branch | Atom


@dataclass
class Format(Branch):
    """The leaf that holds the values of a parameter."""

    # What the dump form calls each value, if their number is fixed.
    keys: tuple[str, ...] = ()
    has_word: bool = False

    def meaning(self) -> dict[str, Any]:
        if self.keys:
            return dict(zip(self.keys, self.values, strict=False))
        if not self.branches:
            return {"values": self.values}
        rows = {"rows": [each.values for each in self.branches if not each.name]}
        return {"labels": labels.values, **rows} if (labels := self.get("Labels")) else rows


@dataclass
class Parameter(Branch):
    @property
    def data(self) -> Branch:
        """Its format, or the Default that stands for Value."""
        return next((e for e in self.branches if isinstance(e, Format)), None) or self["Default"]

    def meaning(self) -> dict[str, Any]:
        meaning: dict[str, Any] = {}
        for leaf in self.branches:
            if isinstance(leaf, Format):
                meaning |= {"format": leaf.name, **leaf.meaning()}
            elif leaf.name == "List_Tip":
                meaning["list_tips"] = leaf.values
            else:
                meaning[_KEYS[leaf.name]] = leaf.values[0] if len(leaf.values) == 1 else leaf.values
        # A table, and a distribution, has no one value.
        if self.data.name not in ("Table", "Gaussian", "Dual-Dirac", "DjRj"):
            meaning["effective"] = {"value": (self.get("Default") or self.data).values[0]}
        return meaning


@dataclass
class Group(Branch):
    """The root, or a branch that holds parameters and further groups."""

    @property
    def members(self) -> list["Group | Parameter"]:
        return [each for each in self.items if isinstance(each, Group | Parameter)]

    def meaning(self) -> dict[str, Any]:
        parameters = {each.name: each.meaning() for each in self.members}
        return self._description() | {"parameters": parameters}

    def meaning_as_root(self) -> dict[str, Any]:
        branches = {each.name.lower(): each.meaning() for each in self.members}
        return {"name": self.name, **self._description(), **branches}

    def _description(self) -> dict[str, Any]:
        leaf = self.get("Description")
        return {"description": leaf.values[0]} if leaf else {}


def leaf(name: str, *atoms: Atom) -> Branch:
    return Branch(name, list(atoms))
