"""Which members of a keyword must stand before which."""

from collections.abc import Callable, Iterable, Sequence

from ibis_generators.engine.features import Order, registry
from ibis_generators.output.tree import Element, Entry, Node
from ibis_spec import Check, Keyword


def member_name(keyword: Keyword) -> str:
    return f"[{keyword.name}]"


def member_of(element: Element) -> str:
    """How the spec data names an element. A row has no name."""
    if isinstance(element, Node):
        return member_name(element.keyword)
    return element.parameter.name if isinstance(element, Entry) and element.parameter else ""


class Ordering:
    def __init__(self, ids: Iterable[str], checks: Iterable[Check]) -> None:
        self._orders = [Order((each.earlier, each.later)) for each in checks if each.earlier]
        self._orders += [each for id in ids for each in registry().orders.get(id, ())]
        self._known: dict[tuple[str, str], list[Order]] = {}

    def must_precede(self, first: Element, second: Element, *, freely: bool = False) -> bool:
        """With `freely`, an order that holds only for some pairs is asked about this one."""
        orders = self._between(member_of(first), member_of(second))
        if freely and isinstance(first, Node) and isinstance(second, Node):
            return any(each.only is None or each.only(first, second) for each in orders)
        return bool(orders)

    def _between(self, first: str, second: str) -> list[Order]:
        if (first, second) not in self._known:
            places = ((each, _place(each, first), _place(each, second)) for each in self._orders)
            self._known[first, second] = [each for each, a, b in places if 0 <= a < b]
        return self._known[first, second]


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
