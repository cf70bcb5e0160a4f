"""Compares a parser's values with a whole dump: what is wrong, what is missing, what is surplus."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from ibis_corpus import ABSENT, Mismatch, lookup, same
from ibis_harness.values.dump_schema import places
from ibis_harness.values.required import patterns

# What is left of each pattern that leads here. An empty one offers all from here on.
_Rest = frozenset[tuple[str, ...]]
_ALL: _Rest = frozenset({()})
_NOT_READ = ("schema_version", "kind")
_BY_NAME = ("/parameters", "/converter_parameters", "/assumed")


class DumpMismatch(Mismatch):
    """Its expected value is from the reference checker's dump, and not listed in the case."""

    __slots__ = ()


def source(mismatch: Mismatch) -> str:
    return "dump" if isinstance(mismatch, DumpMismatch) else "listed"


def differences(
    dump: Mapping[str, Any], values: Any, offers: Sequence[str]
) -> tuple[int, list[Mismatch]]:
    """How many values of the dump are offered, and where the parser's differ."""
    rest = frozenset(tuple(each.split("/")[1:]) for each in patterns(tuple(offers)))
    expected, actual = (
        {key: value for key, value in (each or {}).items() if key not in _NOT_READ}
        for each in (dump, values)
    )
    walk = _Walk()
    walk.compare("", expected, actual, _ALL if () in rest else rest)
    return walk.compared, [each for each in walk.wrong if not is_default(each, dump)]


def is_default(mismatch: Mismatch, dump: Mapping[str, Any]) -> bool:
    """Whether the parser put the text's default where the file has no value, or NA."""
    if mismatch.expected not in (ABSENT, None):
        return False
    steps = mismatch.pointer.split("/")
    defaults = (
        lookup(dump, "/".join([*steps[:at], "effective", *steps[at:]]))
        for at in range(max(1, len(steps) - 2), len(steps))
    )
    return any(each != ABSENT and same(each, mismatch.actual) for each in defaults)


@cache
def _after(rest: _Rest, step: str) -> _Rest:
    found = frozenset(each[1:] for each in rest if not each or each[0] in ("*", step))
    return _ALL if () in found else found


@cache
def _keys() -> frozenset[str]:
    return frozenset(each.steps[-1] for each in places())


@dataclass
class _Walk:
    compared: int = 0
    wrong: list[Mismatch] = field(default_factory=list)

    def compare(self, pointer: str, expected: Any, actual: Any, rest: _Rest) -> None:
        if isinstance(expected, dict) and isinstance(actual, dict):
            self._objects(pointer, expected, actual, rest)
        elif isinstance(expected, list) and isinstance(actual, list):
            self._lists(pointer, expected, actual, rest)
        elif _is_nothing(expected) and _is_nothing(actual, None):
            pass
        elif expected is ABSENT and isinstance(actual, dict):
            self._objects(pointer, {}, actual, rest)
        elif isinstance(expected, dict | list):
            if count := _count(expected, rest):
                self.compared += count
                self.wrong.append(DumpMismatch(pointer, expected, actual))
        elif rest == _ALL or expected is not ABSENT or _count(actual, rest):
            self.compared += 1
            if not (same(expected, actual) or _is_same_prose(expected, actual)):
                self.wrong.append(DumpMismatch(pointer, expected, actual))

    def _objects(
        self, pointer: str, expected: dict[str, Any], actual: dict[str, Any], rest: _Rest
    ) -> None:
        # A key that the dump form does not have is the adapter's own affair.
        by_name = pointer.endswith(_BY_NAME)
        surplus = [key for key in actual if key not in expected and (by_name or key in _keys())]
        for key in (*expected, *surplus):
            step = key.replace("~", "~0").replace("/", "~1")
            if inner := _after(rest, step):
                pair = expected.get(key, ABSENT), actual.get(key, ABSENT)
                self.compare(f"{pointer}/{step}", *pair, inner)

    def _lists(self, pointer: str, expected: list[Any], actual: list[Any], rest: _Rest) -> None:
        # Rows of numbers are most of a real file. True equals 1, so the types must match too.
        if rest == _ALL and expected == actual and {*map(type, (*expected, *actual))} <= _CELLS:
            self.compared += len(expected)
            return
        shared = min(len(expected), len(actual))
        if len(expected) != len(actual) and _after(rest, str(shared)):
            items = (each[shared] if len(each) > shared else ABSENT for each in (expected, actual))
            self.wrong.append(DumpMismatch(f"{pointer}/{shared}", *items))
            self.compared += max(1, _count(expected[shared:], rest))
        for index in range(shared):
            if inner := rest if rest == _ALL else _after(rest, str(index)):
                self.compare(f"{pointer}/{index}", expected[index], actual[index], inner)


_CELLS = {float, int, type(None)}


def _is_same_prose(expected: Any, actual: Any) -> bool:
    """A parser may join the lines of a text as it likes."""
    is_prose = isinstance(expected, str) and isinstance(actual, str) and "\n" in expected
    return is_prose and expected.split() == actual.split()


def _is_nothing(value: Any, *also: Any) -> bool:
    """Few parsers tell what the file leaves out from an empty list, or from null."""
    return value is ABSENT or value in ([], {}, *also)


def _count(value: Any, rest: _Rest) -> int:
    """How many offered values are in a value."""
    if not isinstance(value, dict | list):
        return 1
    parts = value.items() if isinstance(value, dict) else enumerate(value)
    return sum(_count(each, inner) for key, each in parts if (inner := _after(rest, str(key))))
