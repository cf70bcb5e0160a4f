"""Compares a case's values with a parser's, as far as the parser offers them."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from ibis_corpus import ABSENT, Mismatch, lookup, same
from ibis_harness.values import required
from ibis_harness.values.whole import differences, is_default


def compare_all(
    listed: Mapping[str, Any], dump: Mapping[str, Any] | None, document: Any, offers: Sequence[str]
) -> tuple[int, list[Mismatch]]:
    """How many values are offered, and those that differ: the listed ones, then the dump's."""
    compared, wrong = compare(listed, document, offers)
    if dump is None:
        return compared, wrong
    in_all, others = differences(dump, document, offers)
    wrong = [each for each in wrong if not is_default(each, dump)]
    seen = {each.pointer for each in wrong}
    return max(compared, in_all), wrong + [each for each in others if each.pointer not in seen]


def compare(
    values: Mapping[str, Any], document: Any, offers: Sequence[str]
) -> tuple[int, list[Mismatch]]:
    """How many of the stated values are offered, whole or in part, and the parts that differ."""
    patterns = required.patterns(tuple(offers))
    compared, wrong = 0, []
    for pointer, value in values.items():
        parts = list(_parts(pointer, value, lookup(document, pointer), patterns))
        compared += bool(parts)
        wrong += [part for part in parts if part]
    return compared, wrong


@lru_cache(maxsize=2**16)
def _offered(pointer: str, patterns: tuple[str, ...]) -> bool:
    """Whether the pointer is on the way to an offered value, or within one."""
    tokens = pointer.split("/")
    return any(
        all(want in ("*", token) for want, token in zip(pattern.split("/"), tokens, strict=False))
        for pattern in patterns
    )


def _parts(
    pointer: str, expected: Any, actual: Any, patterns: tuple[str, ...]
) -> Iterator[Mismatch | None]:
    """For each offered part of a value, None if it is right."""
    if not _offered(pointer, patterns):
        return
    if isinstance(expected, Mapping) and expected:
        for key, value in expected.items():
            step = "/" + key.replace("~", "~0").replace("/", "~1")
            yield from _parts(pointer + step, value, lookup(actual, step), patterns)
    elif isinstance(expected, list) and isinstance(actual, list) and len(expected) == len(actual):
        yield None
        for index, value in enumerate(expected):
            yield from _parts(f"{pointer}/{index}", value, actual[index], patterns)
    # Few parsers tell a value that the file leaves out from one that is NA, or from an empty list.
    elif same(expected, actual) or (expected in (ABSENT, []) and actual in (ABSENT, None, [])):
        yield None
    else:
        yield Mismatch(pointer, expected, actual)
