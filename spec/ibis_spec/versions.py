"""Version numbers, and spec data as one version sees it."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

_VERSION = re.compile(r"[0-9]{1,3}\.[0-9]{1,3}")
_ABSENT = object()


def is_version(text: str) -> bool:
    """Whether the text has the form of a version number."""
    return _VERSION.fullmatch(text) is not None


@lru_cache(maxsize=256)
def order(version: str) -> tuple[int, ...]:
    """A key by which versions sort."""
    return tuple(map(int, version.split(".")))


def is_by_version(value: Any) -> bool:
    """Whether a value is a table such as `{ "1.1" = 20, "4.2" = 40 }`."""
    return isinstance(value, dict) and bool(value) and all(map(is_version, value))


def in_any_version(value: Any) -> list[Any]:
    """The values of a key in all versions, with lists taken apart."""
    if is_by_version(value):
        return [each for of_version in value.values() for each in in_any_version(of_version)]
    if isinstance(value, list):
        return [each for item in value for each in in_any_version(item)]
    return [] if value is None or value is False else [value]


def exists_in(entry: Mapping[str, Any], version: str) -> bool:
    """Whether the version lies between an entry's `since` and `until`."""
    return (
        order(entry.get("since", version)) <= order(version) <= order(entry.get("until", version))
    )


def resolve(table: Mapping[str, Any], version: str) -> dict[str, Any]:
    """A table without what the version lacks, and with one value for each table by version."""
    resolved = dict(table)
    for key, value in table.items():
        if isinstance(value, dict):
            resolved[key] = _resolve_table(value, version)
            if resolved[key] is _ABSENT:
                del resolved[key]
    resolved.pop("since", None)
    resolved.pop("until", None)
    return resolved


def _resolve_table(table: dict[str, Any], version: str) -> Any:
    # Most tables start with a word, and have no dates.
    if not (next(iter(table), "a") < ":" and is_by_version(table)):
        is_dated = "since" in table or "until" in table
        return resolve(table, version) if not is_dated or exists_in(table, version) else _ABSENT
    reached = [each for each in table if order(each) <= order(version)]
    value = table[max(reached, key=order)] if reached else _ABSENT
    return _resolve_table(value, version) if isinstance(value, dict) else value
