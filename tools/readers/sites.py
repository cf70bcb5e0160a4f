"""The fields and lists of the dump schema, and a way to rewrite one wherever it is in a dump."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from ibis_corpus import ABSENT
from ibis_harness.values.dump_schema import dump_schema, parts
from ibis_harness.values.written import DEFINITIONS, Schema

VERSION = "7.0"
"""The last that can be certified."""
Change = Callable[[Any], Any]


@dataclass(eq=False)
class Site:
    """A part that holds itself, such as a fork, is one site at every depth."""

    name: str
    schema: Schema
    scope: str
    parent: "Site | None" = None
    parts: dict[str, "Site"] = field(default_factory=dict)

    @property
    def key(self) -> str:
        return self.name.rpartition("/")[2]

    @property
    def types(self) -> list[str]:
        types = self.schema.get("type", [])
        return [types] if isinstance(types, str) else list(types)

    def within(self, value: Any) -> Iterator[tuple[Any, "Site"]]:
        """The keys or indices of a value, each with its site."""
        keys = value if isinstance(value, dict) else range(len(value))
        return ((key, self.parts.get(str(key)) or self.parts["*"]) for key in keys)


@cache
def sites() -> dict[str, Site]:
    """By name. The whole dump has the empty one."""
    found: dict[str, Site] = {}

    def add(name: str, schema: Schema, parent: Site | None) -> Site:
        scope = schema.get("x-scope", parent.scope if parent else "core")
        if "$ref" in schema:
            name = schema["$ref"].rpartition("/")[2]
            schema = DEFINITIONS[name]
        if name not in found:
            site = found[name] = Site(name, schema, scope, parent)
            for step, each in parts(schema).items():
                site.parts[step] = add(f"{name}/{step}", each, site)
        return found[name]

    add("", dump_schema(VERSION), None)
    return found


def found_in(value: Any, site: Site) -> set[Site]:
    if not (site.parts and isinstance(value, dict | list)):
        return {site}
    return {site}.union(*(found_in(value[key], part) for key, part in site.within(value)))


@cache
def _ways_to(target: Site) -> frozenset[Site]:
    ways = {target}
    while more := {e for e in sites().values() if not ways.isdisjoint(e.parts.values())} - ways:
        ways |= more
    return frozenset(ways)


def rewritten(value: Any, target: Site, change: Change, site: Site | None = None) -> Any:
    """A copy with each value at the target changed, in the order of the file. `ABSENT` drops it."""
    site = site or sites()[""]
    ways = _ways_to(target)
    if isinstance(value, dict | list) and not ways.isdisjoint(site.parts.values()):
        pairs = [
            (key, rewritten(value[key], target, change, part) if part in ways else value[key])
            for key, part in site.within(value)
        ]
        kept = {key: each for key, each in pairs if each is not ABSENT}
        value = kept if isinstance(value, dict) else list(kept.values())
    return change(value) if site is target else value
