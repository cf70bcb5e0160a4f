"""The operators and functions. Each raises `Unknown` where CEL has an error."""

import math
import operator
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from ibis_spec.expressions.values import ABSENT, Items, Neither, Part, Unknown, frozen, items, plain


def _on(kinds: tuple[type, ...], function: Callable[..., Any]) -> Callable[..., Any]:
    """A function of the bare values, if they are of these kinds."""

    def applied(*values: Any) -> Any:
        bare = [plain(each) for each in values]
        if any(type(each) not in kinds for each in bare):
            raise Unknown
        try:
            return function(*bare)
        except (ArithmeticError, TypeError, ValueError, re.error):
            raise Unknown from None

    return applied


def _divide(left: float, right: float) -> float:
    """Two integers give an integer, rounded towards zero."""
    if isinstance(left, int) and isinstance(right, int):
        return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)
    return left / right


def _remainder(left: int, right: int) -> float:
    return left - right * _divide(left, right)


def _add(left: Any, right: Any) -> Any:
    if left is ABSENT and right is ABSENT:
        return Neither()
    if isinstance(plain(left), Items) or isinstance(plain(right), Items):
        return _flatten(Items([left, right]))
    return _sum_or_join(left, right)


def _is_equal(left: Any, right: Any) -> bool:
    return bool(frozen(left) == frozen(right))


def _is_in(value: Any, collection: Any) -> bool:
    return items(collection).includes(frozen(value))


def _index(collection: Any, index: Any) -> Any:
    listed, number = items(collection), plain(index)
    if type(number) is not int or not 0 <= number < len(listed):
        raise Unknown(listed.doubt or "")
    return listed[number]


def _size(value: Any) -> int:
    return len(plain(value) if isinstance(plain(value), str) else items(value).sure())


def _flatten(value: Any) -> Items:
    outer = items(value)
    inner = [items(each) for each in outer]
    doubts = (each.doubt for each in (outer, *inner) if each.doubt is not None)
    return Items((item for each in inner for item in each), next(doubts, None))


def _of_numbers(function: Callable[[list[Any]], Any]) -> Callable[[Any], Any]:
    """A function of a list's numbers, which passes over NA."""
    applied = _on(_NUMBERS, lambda *numbers: function(list(numbers)))
    return lambda value: applied(*(n for n in items(value).sure() if plain(n) is not None))


def _total(numbers: list[Any]) -> Any:
    return sum(numbers) if all(type(each) is int for each in numbers) else math.fsum(numbers)


def _line(value: Any) -> int:
    if type(value) is not Part or value.place is None:
        raise Unknown
    return int(value.place.line)


_NUMBERS, _TEXT = (int, float), (str,)
_sum_or_join = _on((*_NUMBERS, str), operator.add)
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}

# By sign and count of operands.
OPERATORS: dict[tuple[str, int], Callable[..., Any]] = {
    ("!", 1): _on((bool,), operator.not_),
    ("-", 1): _on(_NUMBERS, operator.neg),
    ("+", 2): _add,
    ("-", 2): _on(_NUMBERS, operator.sub),
    ("*", 2): _on(_NUMBERS, operator.mul),
    ("/", 2): _on(_NUMBERS, _divide),
    ("%", 2): _on((int,), _remainder),
    ("==", 2): _is_equal,
    ("!=", 2): lambda left, right: not _is_equal(left, right),
    ("in", 2): _is_in,
    ("[]", 2): _index,
    **{(sign, 2): _on((*_NUMBERS, str), function) for sign, function in _ORDERS.items()},
}


class Function(NamedTuple):
    # How it is written. A method's first argument stands before the period.
    usage: str
    # Kinds of values, as in `shapes`; `|` parts alternatives.
    takes: tuple[str, ...]
    # A kind, `item` for an item of the first argument, or `[Id]` for a keyword.
    gives: str
    # None if it needs the file, and is the method of this name of a `Block`.
    apply: Callable[..., Any] | None

    @property
    def is_method(self) -> bool:
        return "." in self.usage


_TWO = ("string", "string")
FUNCTIONS = {
    "size": Function("size(list)", ("list|string",), "number", _size),
    "abs": Function("abs(number)", ("number",), "number", _on(_NUMBERS, abs)),
    "line": Function("line(value)", ("any",), "number", _line),
    "startsWith": Function("text.startsWith(text)", _TWO, "bool", _on(_TEXT, str.startswith)),
    "endsWith": Function("text.endsWith(text)", _TWO, "bool", _on(_TEXT, str.endswith)),
    "contains": Function("text.contains(text)", _TWO, "bool", _on(_TEXT, operator.contains)),
    "matches": Function(
        "text.matches(pattern)", _TWO, "bool", _on(_TEXT, lambda a, b: bool(re.search(b, a)))
    ),
    "lowerAscii": Function("text.lowerAscii()", ("string",), "string", _on(_TEXT, str.lower)),
    "upperAscii": Function("text.upperAscii()", ("string",), "string", _on(_TEXT, str.upper)),
    "flatten": Function("lists.flatten()", ("lists",), "item", _flatten),
    "sum": Function("numbers.sum()", ("numbers",), "number", _of_numbers(_total)),
    "min": Function("numbers.min()", ("numbers",), "number", _of_numbers(min)),
    "max": Function("numbers.max()", ("numbers",), "number", _of_numbers(max)),
    "named": Function(
        "list.named(name)",
        ("list", "string|number"),
        "item",
        lambda a, b: items(a).named(frozen(b)),
    ),
    "models": Function("models(name)", ("string",), "[Model]s", None),
    "package_model": Function("package_model(name)", ("string",), "[Define Package Model]", None),
    "ports": Function("ports(file)", ("string",), "number", None),
}
