"""Which lines must stand before which, and which may change places."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from ibis_generators.output.tree import Element, Node, member_of
from ibis_spec import Profile

Names = str | Iterable[str]


def listed(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


class Order(NamedTuple):
    groups: tuple[Sequence[str], ...]
    only: Callable[[Node, Node], bool] | None = None


class Conventions:
    """What areas declare about the way a file is written, beyond what the spec data says."""

    def __init__(self) -> None:
        self.orders: dict[str, list[Order]] = defaultdict(list)
        self.free_rows: list[str] = []
        self.free_siblings: list[str] = []
        self.reversible: list[str] = []
        self.spaced_keywords: list[str] = []

    def in_order(
        self, under: Names, *groups: Sequence[str], only: Callable[[Node, Node], bool] | None = None
    ) -> None:
        """Keep each group of members before the next. `"*"` is any keyword that is in no group.

        A respelling may turn round two keywords for which `only(earlier, later)` is false.
        """
        for id in listed(under):
            self.orders[id].append(Order(groups, only))

    def usually(self, under: Names, *members: str) -> None:
        """Write members in their customary order, which a respelling may change."""
        self.in_order(under, *([each] for each in members), only=lambda first, second: False)

    def any_order(self, *, rows: Names = (), siblings: Names = (), reversible: Names = ()) -> None:
        """Name the keywords whose rows, or whose instances under one parent, may change places.

        The rows of a `reversible` keyword may only be turned round as a whole.
        """
        self.reversible += listed(reversible)
        self.free_rows += listed(rows)
        self.free_siblings += listed(siblings)

    def spaced(self, id: str) -> None:
        """Keep the blanks around each `=` of a keyword, whose text does not call them optional."""
        self.spaced_keywords.append(id)


@lru_cache(maxsize=8192)
def orders_under(id: str, profile: Profile, conventions: Conventions) -> list[Order]:
    checks = (
        each for rule in profile.stated.values() if id in rule.keywords for each in rule.checks
    )
    orders = [Order((each.earlier, each.later)) for each in checks if each.earlier]
    everywhere = conventions.orders.get("*", ()) if id in profile.files else ()
    return [*orders, *everywhere, *conventions.orders.get(id, ())]


def must_precede(
    orders: Sequence[Order], first: Element, second: Element, *, freely: bool = False
) -> bool:
    """With `freely`, an order that holds only for some pairs is asked about this one."""
    a, b = member_of(first), member_of(second)
    between = [] if a == b else [e for e in orders if 0 <= _place(e, a) < _place(e, b)]
    if freely and isinstance(first, Node) and isinstance(second, Node):
        return any(each.only is None or each.only(first, second) for each in between)
    return bool(between)


def _place(order: Order, member: str) -> int:
    for name in (member, "*") if member.startswith("[") else (member,):
        for index, group in enumerate(order.groups):
            if name in group:
                return index
    return -1


def arranged(
    elements: Sequence[Element],
    must_precede: Callable[[int, int], bool],
    pick: Callable[[Sequence[int]], int] = min,
) -> list[Element]:
    """The elements in an order that keeps `must_precede`, which is asked about their indexes."""
    indexes = range(len(elements))
    waiting = {b: {a for a in indexes if a != b and must_precede(a, b)} for b in indexes}
    result = []
    while waiting:
        # Orders contradict each other if a draft turns round what an area keeps.
        ready = [each for each, before in waiting.items() if not before] or list(waiting)
        chosen = pick(ready)
        result.append(elements[chosen])
        del waiting[chosen]
        for before in waiting.values():
            before.discard(chosen)
    return result
