"""What a tree means, in the dump form of docs/spec-data.md, and how a parser's values compare."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ibis_generators.output.rendering import COMMENT_CHAR
from ibis_generators.output.tree import Entry, Node
from ibis_generators.values.written import meaning

ABSENT = "<absent>"
# Parsers scale by multiplying or by shifting the exponent, which can differ in the last bits.
_TOLERANCE = 1e-9
# These belong to the spelling of a file.
_NO_VALUE = (COMMENT_CHAR, "End")


class Mismatch(NamedTuple):
    pointer: str
    expected: Any
    actual: Any


def dump(node: Node) -> Any:
    """The value of a keyword, or of a file."""
    shape = node.keyword.shape
    if shape == "value":
        return meaning(node.name)
    if shape == "rows":
        return _rows(node)
    return meaning(node.body) if shape == "body" else _object(node)


def _object(node: Node) -> dict[str, Any]:
    values: dict[str, Any] = meaning(node.argument.fields) if node.argument else {}
    for entry in node.parameters:
        if parameter := entry.parameter:
            _put(values, parameter.key, _entry(entry), repeats=parameter.repeat)
    if node.keyword.rows:
        values[node.keyword.rows.key] = _rows(node)
    if (body := meaning(node.body)) is not None:
        values |= body if isinstance(body, dict) else {"body": body}
    for child in node.children:
        if child.id not in _NO_VALUE:
            _put(values, child.keyword.key, dump(child), repeats=child.keyword.repeat)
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


def mismatches(expected: Any, actual: Any, pointer: str = "") -> Iterator[Mismatch]:
    """Each place where a value differs. Lists match whole; an object may have further keys."""
    if isinstance(expected, Mapping) and isinstance(actual, Mapping):
        for key, value in expected.items():
            step = key.replace("~", "~0").replace("/", "~1")
            yield from mismatches(value, actual.get(key, ABSENT), f"{pointer}/{step}")
    elif _is_list(expected) and _is_list(actual) and len(expected) == len(actual):
        for index, value in enumerate(expected):
            yield from mismatches(value, actual[index], f"{pointer}/{index}")
    elif not _same(expected, actual):
        yield Mismatch(pointer, expected, actual)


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
