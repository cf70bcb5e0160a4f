"""What a tree means, in the dump form of docs/dump.md, and how a parser's values compare."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from ibis_generators.output.rendering import COMMENT_CHAR
from ibis_generators.output.tree import Entry, Node
from ibis_generators.values.written import meaning
from ibis_spec import Profile

ABSENT = "<absent>"
# Parsers scale by multiplying or by shifting the exponent, which can differ in the last bits.
_TOLERANCE = 1e-9
# It is given the stated values of a keyword or a row. It gives those that follow by the text.
Derive = Callable[[Any, Node, Profile], Mapping[str, Any]]
# The same for any keyword.
Effective = Callable[[Any, Node], Mapping[str, Any]]


class Mismatch(NamedTuple):
    pointer: str
    expected: Any
    actual: Any


def dump(node: Node, effective: Effective | None = None) -> Any:
    """The value of a keyword, or of a file."""
    shape = node.keyword.shape
    if shape == "value":
        return meaning(node.name)
    if shape == "body":
        return meaning(node.body)
    value = _rows(node) if shape == "rows" else _object(node, effective)
    for each in value if isinstance(value, list) else [value]:
        if effective and (derived := effective(each, node)):
            each["effective"] = derived
    return value


def stated(value: Any) -> Any:
    """Values without the effective ones."""
    if isinstance(value, dict):
        return {key: stated(each) for key, each in value.items() if key != "effective"}
    return list(map(stated, value)) if isinstance(value, list) else value


def _object(node: Node, effective: Effective | None) -> dict[str, Any]:
    values: dict[str, Any] = meaning(node.argument.fields) if node.argument else {}
    for entry in node.parameters:
        if parameter := entry.parameter:
            _put(values, parameter.key, _entry(entry), repeats=parameter.repeat)
    if node.keyword.rows:
        values[node.keyword.rows.key] = _rows(node)
    if (body := meaning(node.body)) is not None:
        values |= body if isinstance(body, dict) else {"body": body}
    for child in node.children:
        if child.id not in (COMMENT_CHAR, "End"):
            _put(values, child.keyword.key, dump(child, effective), repeats=child.keyword.repeat)
    return values


def _rows(node: Node) -> list[Any]:
    is_table = node.keyword.rows and node.keyword.rows.table
    return [meaning(row.values) if is_table else _entry(row) for row in node.rows]


def _entry(entry: Entry) -> Any:
    is_lone = entry.form and len(entry.form.fields) == 1 and entry.values
    return meaning(entry.value if is_lone else entry.fields)


def _put(values: dict[str, Any], key: str, value: Any, *, repeats: bool) -> None:
    if repeats:
        values.setdefault(key, []).append(value)
    else:
        values.setdefault(key, value)


def pointer_to(root: Node, target: Node) -> str | None:
    """The JSON Pointer of a keyword's value, from that of a keyword above it."""
    if root.mark is target.mark:
        return ""
    seen: dict[str, int] = {}
    for child in root.children:
        key = child.keyword.key
        seen[key] = seen.get(key, -1) + 1
        if (rest := pointer_to(child, target)) is not None:
            return f"/{key}/{seen[key]}{rest}" if child.keyword.repeat else f"/{key}{rest}"
    return None


def mismatches(
    expected: Any, actual: Any, at: str = "", *, exact: bool = False
) -> Iterator[Mismatch]:
    """Each place where a value differs. Unless it is `exact`, an object may have further keys."""
    if isinstance(expected, Mapping) and isinstance(actual, Mapping):
        for key in {**expected, **actual} if exact else expected:
            pointer = f"{at}/{key.replace('~', '~0').replace('/', '~1')}"
            pair = expected.get(key, ABSENT), actual.get(key, ABSENT)
            yield from mismatches(*pair, pointer, exact=exact)
    elif _is_list(expected) and _is_list(actual) and len(expected) == len(actual):
        for index, value in enumerate(expected):
            yield from mismatches(value, actual[index], f"{at}/{index}", exact=exact)
    elif not _same(expected, actual) or (exact and expected != actual):
        yield Mismatch(at, expected, actual)


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple)


def _same(expected: Any, actual: Any) -> bool:
    if isinstance(expected, bool) or isinstance(actual, bool):
        return expected is actual
    if isinstance(expected, int | float) and isinstance(actual, int | float):
        return math.isclose(expected, actual, rel_tol=_TOLERANCE)
    if is_prose(expected) and isinstance(actual, str):
        return bool(expected.split() == actual.split())
    return bool(expected == actual)


def is_prose(value: Any) -> bool:
    """Whether it is text of several lines, which a parser may join as it likes."""
    return isinstance(value, str) and "\n" in value
