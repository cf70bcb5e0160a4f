"""Stand-ins for the parts of a node that tell when a rule looks into them."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from ibis_refimpl.model.document import Document
from ibis_refimpl.model.nodes import Node

# What a rule asked for, and whether a fault found after that is in doubt.
Question = tuple[str, bool]


class Children(dict[str, list[Node]]):
    def __init__(self, node: Node, ask_for: Callable[[Node, str], None]) -> None:
        super().__init__(node._by_id)
        self._node, self._ask_for = node, ask_for

    def get(self, id: str, default: Any = None) -> Any:
        self._ask_for(self._node, id)
        return super().get(id, default)


class Everywhere(dict[str, list[Node]]):
    def __init__(self, document: Document, asked: list[Question]) -> None:
        super().__init__(document.by_id)
        self._root, self._asked = document.root, asked

    def get(self, id: str, default: Any = None) -> Any:
        keyword = self._root.profile.keywords.get(id)
        if keyword and "*" not in keyword.parents:
            self._asked.append((f"every [{keyword.name}]", True))
        return super().get(id, default)


class TopLevel(list[Node]):
    def __init__(self, nodes: list[Node], asked: list[Question]) -> None:
        super().__init__(nodes)
        self._asked = asked

    def __iter__(self) -> Iterator[Node]:
        self._asked.append(("the whole file", True))
        return super().__iter__()


class Suspects(set[str]):
    """Whatever an unfinished keyword lacks may be in the part that is left out."""

    def __init__(self, node: Node, asked: list[Question]) -> None:
        super().__init__(node.suspects)
        self._node, self._asked = node, asked

    def __contains__(self, member: object) -> bool:
        node, name = self._node, str(member)
        if not (dict.get(node._by_id, name[1:-1]) or node.parameter(name)):
            self._asked.append((f"all of [{node.keyword.name}]", False))
        return True

    def intersection(self, *others: Iterable[Any]) -> set[str]:
        self._asked.append((f"all of [{self._node.keyword.name}]", False))
        return {each for other in others for each in other}


class Cache(dict[Any, Any]):
    """A rule that reuses a view asks, in effect, all that was asked to compute it."""

    def __init__(self, before: dict[Any, Any], asked: list[Question]) -> None:
        # A view from before the watch began is computed again.
        super().__init__({key: each for key, each in before.items() if not callable(key)})
        self._asked = asked
        self._starts: dict[Any, int] = {}
        self._questions: dict[Any, list[Question]] = {}

    def __contains__(self, key: object) -> bool:
        self._starts[key] = len(self._asked)
        self._asked += self._questions.get(key, ())
        return super().__contains__(key)

    def __setitem__(self, key: Any, value: Any) -> None:
        since = self._asked[self._starts.get(key, len(self._asked)) :]
        self._questions[key] = list(dict.fromkeys(since))
        super().__setitem__(key, value)
