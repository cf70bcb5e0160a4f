"""Marks the functions that rules and readers are written as, ours and those of drafts."""

from collections.abc import Callable, Iterator
from functools import wraps
from types import ModuleType
from typing import Any, TypeVar

from ibis_refimpl.model.document import Node, RuleFunction

_MARK = "_ibis_role"
_Function = TypeVar("_Function", bound=Callable[..., Any])
_Node = TypeVar("_Node", bound=Node)
_Result = TypeVar("_Result")

# What a function or view is for, the names of what it serves, and the function or view itself.
Marked = tuple[str, tuple[str, ...], Any]


def _marker(role: str, *names: str) -> Callable[[_Function], _Function]:
    def mark(function: _Function) -> _Function:
        setattr(function, _MARK, (role, names))
        return function

    return mark


def rule(id: str, *more: str) -> Callable[[_Function], _Function]:
    """Marks a function from a node to its faults. It is called for each node of the rule's
    `keyword`, wherever the rule holds. One walk that finds several rules names them all."""
    return _marker("rule", id, *more)


def body_reader(name: str) -> Callable[[_Function], _Function]:
    """Marks a function from a node to its `body`, for the keywords with `body = name`."""
    return _marker("body", name)


def file_reader(name: str) -> Callable[[_Function], _Function]:
    """Marks a function from a document and its bytes to its `content`, for `reader = name`."""
    return _marker("file", name)


def effective(*ids: str) -> Callable[[_Function], _Function]:
    """Marks a function from a node of these keywords to the values that `dump` derives for it."""
    return _marker("effective", *ids)


def effective_row(*ids: str) -> Callable[[_Function], _Function]:
    """The same for each row: the function takes the node and the row."""
    return _marker("effective row", *ids)


def finder(id: str) -> Callable[[_Function], _Function]:
    """Marks a function from a file's root and a name to the keyword so named, in whichever file."""
    return _marker("finder", id)


def once(function: Callable[[_Node], _Result]) -> Callable[[_Node], _Result]:
    """Computes a function of a node only once, however many rules ask for it.

    Cache what is read from the tree in no other way: a fragment must learn of each rule that asks.
    """

    @wraps(function)
    def cached(node: _Node) -> _Result:
        needs = node.document.needs
        if known := node.cache.get(function):
            # A rule that reuses the result asks, in effect, all that was asked to compute it.
            needs += known[1]
        else:
            start = len(needs)
            known = node.cache[function] = function(node), tuple(dict.fromkeys(needs[start:]))
        result: _Result = known[0]
        return result

    return cached


def first_rule(function: RuleFunction) -> str:
    return str(getattr(function, _MARK)[1][0])


def rules_of(function: object) -> tuple[str, ...]:
    """The ids of its rules, if it is the function of any."""
    role, ids = getattr(function, _MARK, ("", ()))
    return tuple(ids) if role == "rule" else ()


def marked(module: ModuleType) -> Iterator[Marked]:
    """The marked functions and the views in a module."""
    for value in vars(module).values():
        if isinstance(value, type) and issubclass(value, Node):
            yield "view", value.keywords, value
        elif callable(value) and (mark := getattr(value, _MARK, None)):
            yield mark[0], mark[1], value
