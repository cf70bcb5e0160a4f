"""The valid files into which a fault is put, and what comes of it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from hypothesis import reject

from ibis_generators.engine.part import Build, Part
from ibis_generators.output.example import Example
from ibis_generators.output.tree import Element, Node, member_of

T = TypeVar("T")


class Broken(NamedTuple):
    example: Example
    # The element on whose line the fault is found, or a file and a line. None if it is not known.
    at: Element | tuple[str, int] | None = None


class Base:
    """A fault changes either the tree of `valid`, or the parts of `build` and then asks `rebuilt`.

    Whatever `valid` holds when the fault returns is the twin.
    """

    def __init__(self, valid: Example, build: Build) -> None:
        self.valid, self.build = valid, build
        self.draw, self.profile = build.draw, build.profile

    def pick(self, options: Sequence[T]) -> T:
        """One of some places for a fault. A fault's `having` should make sure that there is one."""
        if not options:
            reject()
        return self.draw.choice(options)

    # The tree.

    def node(self, *ids: str, where: Callable[[Node], object] = bool) -> Node:
        """A keyword that has one of these ids, in any file."""
        return self.pick([each for id in ids for each in self.valid.find(id) if where(each)])

    def parent(self, element: Element) -> Node:
        name, _ = self.valid.place(element)
        parent = self.valid.trees[name].parent_of(element)
        assert parent, "only the content of a keyword has a parent"
        return parent

    def changed(self, old: Element, new: Element, at: Element | None = None) -> Broken:
        """The fault is on the line of the new element, unless `at` names another."""
        return Broken(self.valid.swap(old, [new]), at or new)

    def added(self, new: Element, *, after: Element, at: Element | None = None) -> Broken:
        return Broken(self.valid.swap(after, [after, new]), at or new)

    def dropped(self, *elements: Element, at: Element | None) -> Broken:
        example = self.valid
        for each in elements:
            example = example.swap(each, [])
        return Broken(example, at)

    # The parts.

    def part(self, *ids: str, where: Callable[[Part], object] = bool) -> Part:
        return self.pick([each for each in self.build.parts if each.id in ids and where(each)])

    def rebuilt(self, at: Part | Element | None = None) -> Broken:
        """The files as the parts now make them."""
        example = self.build.example(self.valid.entry, self.valid.drafts)
        return Broken(example, at.frozen() if isinstance(at, Part) else at)

    def keep(self) -> None:
        """Take the parts as they are now, which must still be valid, for the twin."""
        self.valid = self.rebuilt().example


def members(node: Node, *names: str) -> list[Element]:
    """The sub-parameters (`Vinl`) and keywords (`[Ramp]`) of these names, in file order."""
    return [each for each in node.content if member_of(each) in names]
