"""Choices that heed `having` and `without`."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from ibis_generators.engine.features import feature
from ibis_generators.engine.part import Part
from ibis_generators.values.dice import Dice
from ibis_spec import IbisError

T = TypeVar("T")


def choose(part: Part, id: str, name: str, options: Iterable[str]) -> str:
    """One of the choices of a field or sub-parameter of the keyword `id`."""
    build = part.build
    left = [each for each in options if build.plan.allows(id, name, each)]
    if not left:
        raise IbisError(f"`without` leaves no {name} for [{id}]")
    return part.dice.pick([each for each in left if build.wants(id, name, each)] or left)


def some(dice: Dice, items: Sequence[T], most: int) -> list[T]:
    """From one to `most` of the items, in any order."""
    left, taken = list(items), list[T]()

    def take() -> None:
        taken.append(left.pop(dice.between(0, len(left) - 1)))

    take()
    dice.repeat(take, min(most - 1, len(left)))
    return taken


def now_and_then(part: Part, member: str, odds: int) -> bool:
    """Whether to add an optional member that takes more than its own feature to make."""
    return part.allows(member) and (part.wants(member) or part.dice.one_in(odds))


def leeway(part: Part, most: int) -> int:
    """How many optional things a keyword may get by chance: `most`, or none in a lean file."""
    focus = part.build.focus
    is_open = focus is None or any(each.id in focus for each in part.lineage)
    return most if is_open and not part.build.is_full else 0


class SideFile:
    """A kind of file that may hold what a keyword of a component names.

    It is a feature of its own, so that `without` can bar the file and leave the keyword.
    """

    def __init__(self, name: str, kind: str, member: str, stage: int) -> None:
        self._name, self.kind, self._member = name, kind, member
        register = feature(
            "Component", name, stage=stage, weight=0, needs=[member], provides=[kind]
        )
        register(self._make)

    def _make(self, component: Part, name: str) -> None:
        """The member heeds the wish for a file, so all that is left to do is to repeat it."""
        if component.build.wants(self.kind) and component.allows(self._member):
            component.make(self._member)

    def is_chosen(self, component: Part) -> bool:
        """Whether the next definition goes into such a file."""
        build = component.build
        if not (build.plan.allows(self.kind) and build.plan.allows(self._name)):
            return False
        return build.wants(self.kind) or component.wants(self._name) or build.dice.one_in(3)
