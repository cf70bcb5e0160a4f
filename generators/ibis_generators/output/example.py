"""Generated files, with what a parser must make of them."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from ibis_generators.output import expected
from ibis_generators.output.expected import Mismatch
from ibis_generators.output.rendering import COMMENT_CHAR, lines, render
from ibis_generators.output.tree import Element, Node, Raw
from ibis_generators.values.written import meaning
from ibis_spec import Profile

_SCHEMA_VERSION = 1


@dataclass(frozen=True, repr=False)
class Example:
    # The name of the file that a parser is given.
    entry: str
    # Each file, by its path from the folder of the entry file.
    sources: Mapping[str, Node | Raw]
    profile: Profile
    # The drafts that a parser must be given: built-in names, or folders.
    drafts: tuple[str, ...] = ()
    # In a faulty example: the rule that is broken, and the element on whose line it is found.
    rule: str | None = None
    at: Element | None = None
    # The names of the respellings that have changed it.
    respellings: tuple[str, ...] = ()
    # By the id of a keyword: what gives its effective values.
    derived: Mapping[str, Sequence[expected.Derive]] = field(default_factory=dict, compare=False)

    @property
    def version(self) -> str:
        return self.profile.version

    @property
    def root(self) -> Node:
        """The tree of the entry file."""
        root = self.sources[self.entry]
        if not isinstance(root, Node):
            raise TypeError(f"{self.entry} is not made of keywords")
        return root

    @property
    def trees(self) -> dict[str, Node]:
        return {name: each for name, each in self.sources.items() if isinstance(each, Node)}

    @cached_property
    def files(self) -> Mapping[str, bytes]:
        return {
            name: render(each).encode("latin-1") if isinstance(each, Node) else each.data
            for name, each in self.sources.items()
        }

    @property
    def text(self) -> str:
        """The entry file."""
        return self.files[self.entry].decode("latin-1")

    @cached_property
    def dump(self) -> dict[str, Any]:
        """All that the entry file states, in the dump form. It has no `effective` values."""
        values: dict[str, Any] = expected.stated(self._dump(None))
        return values

    @property
    def whole_dump(self) -> dict[str, Any]:
        """All that `dump` of the command line must give for a valid file, in any spelling."""

        def effective(values: Any, node: Node) -> dict[str, Any]:
            found = (each(values, node, self.profile) for each in self.derived.get(node.id, ()))
            return {key: value for each in found for key, value in each.items()}

        root = self.sources[self.entry]
        marks = [each.name for each in root.find(COMMENT_CHAR)] if isinstance(root, Node) else []
        return self._dump(effective) | ({"comment_chars": meaning(marks)} if marks else {})

    def _dump(self, effective: expected.Effective | None) -> dict[str, Any]:
        root = self.sources[self.entry]
        values = expected.dump(root, effective) if isinstance(root, Node) else meaning(root.values)
        kind = self.entry.rpartition(".")[2]
        return {"schema_version": _SCHEMA_VERSION, "kind": kind, **(values or {})}

    @property
    def values(self) -> dict[str, Any]:
        """The values as a corpus case states them, by JSON Pointer. A faulty example has none."""
        stated = {} if self.rule else self.dump
        return {
            f"/{key}": value
            for key, value in stated.items()
            if key not in ("schema_version", "kind") and not expected.is_prose(value)
        }

    def mismatches(self, dump: Any) -> list[Mismatch]:
        """Each place where a parser's values, in the dump form, are not those of the file."""
        values = {key: value for key, value in self.dump.items() if key != "schema_version"}
        return list(expected.mismatches(values, dump))

    def write(self, folder: str | os.PathLike[str]) -> Path:
        """Write all files, and give the path of the entry file.

        Use a fresh folder: a parser looks in any .pkg file that lies beside the entry file.
        """
        for name, data in self.files.items():
            path = Path(folder, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)
        return Path(folder, self.entry)

    def find(self, id: str) -> list[Node]:
        """The keywords of one id, in any file."""
        return [node for tree in self.trees.values() for node in tree.find(id)]

    def section(self, node: Node) -> "Section":
        """The present form of a keyword."""
        return Section(next(e for e in self.find(node.id) if e.mark is node.mark), self)

    def place(self, element: Element) -> tuple[str, int]:
        """The file and the line of an element. That of a whole file is line 1."""
        for name, tree in self.trees.items():
            if tree.mark is element.mark:
                return name, 1
            for number, each in enumerate(lines(tree), 1):
                argument = each.argument if isinstance(each, Node) else None
                if element.mark in (each.mark, argument and argument.mark):
                    return name, number
        raise LookupError("the element is in no file of this example")

    def swap(self, old: Element, new: Sequence[Element]) -> "Example":
        """The example with any number of elements in place of one, or another root for a file."""
        name, _ = self.place(old)
        tree = self.trees[name]
        changed = new[0] if tree.mark is old.mark else tree.swap(old, new)
        if not isinstance(changed, Node):
            raise TypeError("the root of a file must be a Node")
        return self.with_source(name, changed)

    def with_source(self, name: str, source: Node | Raw | None) -> "Example":
        """The example with one file added, changed or, for None, taken away."""
        sources = {**self.sources, name: source}
        return replace(self, sources={key: each for key, each in sources.items() if each})

    def breaking(self, rule: str, at: Element | None = None) -> "Example":
        """The example, marked as one that breaks a rule."""
        return replace(self, rule=rule, at=at)

    def __repr__(self) -> str:
        facts = [f"IBIS {self.version}", *self.drafts]
        if self.rule:
            facts.append(f"breaks {self.rule}")
        if self.respellings:
            facts.append(f"respelled: {', '.join(self.respellings)}")
        shown = (f"--- {name}\n{data.decode('latin-1')}" for name, data in self.files.items())
        return f"<Example, {'; '.join(facts)}\n{''.join(shown)}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        # Hypothesis would print each field of a dataclass, where a user wants to see the file.
        printer.text(repr(self))


@dataclass(frozen=True, repr=False)
class Section:
    """One keyword with all that stands under it, and a valid file around it."""

    node: Node
    example: Example

    @property
    def text(self) -> str:
        return render(self.node)

    @property
    def dump(self) -> Any:
        return expected.dump(self.node)

    @property
    def pointer(self) -> str | None:
        """Where its value is in the dump of the entry file. None if it is in another file."""
        return expected.pointer_to(self.example.root, self.node)

    def mismatches(self, value: Any) -> list[Mismatch]:
        return list(expected.mismatches(self.dump, value))

    def __repr__(self) -> str:
        return f"<Section, IBIS {self.example.version}\n{self.text}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))
