"""The mistakes that a reader can make at each site."""

import copy
import itertools
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from ibis_corpus import ABSENT
from readers.sites import Change, Site, rewritten, sites

# A reader with a fixed buffer goes wrong after so many items: by the end of the list's name.
_BUFFERS = {
    r"^/components": 16,
    r"^/models": 255,
    r"^/components/\*/pins|/pin_numbers|/pin_list|_matrix/rows": 1024,
    r"^/(sub)?models/\*/(pullup|pulldown|gnd_clamp|power_clamp)": 99,
    r"^/models/\*/(rising|falling)_waveforms/\*/rows": 999,
    r"^/components/\*/(pin_mapping|diff_pins)|/paths": 64,
}
_ANY_BUFFER = 2


class Mutant(NamedTuple):
    kind: str
    site: Site
    """What it misreads."""
    place: Site
    """What `change` is given: the site, or the object that holds it."""
    change: Change

    @property
    def name(self) -> str:
        return f"{self.kind} {self.site.name}"

    def read(self, dump: Any) -> Any:
        # A change may remember the block before, and each file starts afresh.
        return rewritten(dump, self.place, copy.deepcopy(self.change))


def mutants() -> list[Mutant]:
    return [each for site in sites().values() for each in (*_of_value(site), *_of_members(site))]


def _of_value(site: Site) -> Iterator[Mutant]:
    if site.name in ("", "/schema_version", "/kind"):
        return
    changes: dict[str, Change] = {}
    if site.parent and site.parent.parts.get(site.key) is site and site.key != "*":
        changes["drop"] = lambda _: ABSENT
    if "*" in site.parts and "array" in site.types:
        most = next((n for end, n in _BUFFERS.items() if re.search(f"({end})$", site.name)), None)
        changes |= {
            "cut-short": _of(list, lambda items: items[:-1]),
            "surplus": _of(list, lambda items: items + items[-1:]),
            "swap-items": _of(list, lambda items: items[::-1]),
            "after-nth": _of(list, lambda items: items[: most or _ANY_BUFFER]),
        }
    if "string" in site.types:
        changes["cut-text"] = _of(str, lambda text: text[:-1])
    if "enum" in site.schema and len(choices := site.schema["enum"]) > 1:
        changes["one-choice"] = lambda _: choices[0]
    if "boolean" in site.types:
        changes["negate"] = _of(bool, lambda flag: not flag)
    if {"number", "integer"} & {*site.types}:
        changes["rescale"] = _of(int | float, lambda number: number * 1000)
    if "number" in site.types:
        changes["lose-precision"] = _of(float, lambda number: float(f"{number:.5g}"))
    if {"number", "null"} <= {*site.types}:
        changes["na-as-zero"] = lambda number: 0 if number is None else number
        changes["zero-as-na"] = lambda number: None if number == 0 else number
    yield from (Mutant(kind, site, site, change) for kind, change in changes.items())


def _of_members(site: Site) -> Iterator[Mutant]:
    members = {key: each for key, each in site.parts.items() if each.name == f"{site.name}/{key}"}
    members = {key: each for key, each in members.items() if key not in ("*", "effective")}
    for (left, one), (right, other) in itertools.pairwise(members.items() if site.name else ()):
        if {*one.types} & {*other.types} - {"null"} and one.parts.keys() == other.parts.keys():
            yield Mutant("swap-with-next", one, site, partial(_swapped, left, right))
    if site.types == ["object"] and _repeats(site) and "/effective" not in site.name:
        for key in members.keys() - site.schema.get("required", ()):
            yield Mutant("carry-over", members[key], site, _Carried(key))


def _repeats(site: Site) -> bool:
    """Whether it is in a list, or is one of the parts that hold themselves."""
    return "*" in site.name or site.name[:1].isalpha()


def _of(kind: Any, change: Callable[[Any], Any]) -> Change:
    return lambda value: change(value) if isinstance(value, kind) else value


def _swapped(left: str, right: str, value: Any) -> Any:
    if isinstance(value, list):
        at = int(left)
        return [*value[:at], value[at + 1], value[at], *value[at + 2 :]]
    names = {left: right, right: left}
    return value and {names.get(key, key): each for key, each in value.items()}


class _Carried:
    """Where a block leaves a member out, the block before lends its own."""

    def __init__(self, key: str) -> None:
        self.key = key
        self.last: dict[str, Any] = {}

    def __call__(self, block: dict[str, Any]) -> dict[str, Any]:
        if self.key in block:
            self.last = {self.key: block[self.key]}
        return block | self.last
