"""What a draft does in one version, and what can be wrong with that."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ibis_spec.definitions import Field, Keyword, Line, Rule
from ibis_spec.draft import Draft
from ibis_spec.manifest import KeyPath
from ibis_spec.profile import Profile


class Flaw(NamedTuple):
    severity: str
    keys: KeyPath
    message: str


def error(keys: KeyPath, message: str) -> Flaw:
    return Flaw("error", keys, message)


def warning(keys: KeyPath, message: str) -> Flaw:
    return Flaw("warning", keys, message)


class Column(NamedTuple):
    """A field, with where a manifest has it and what a message calls it."""

    keys: tuple[str, ...]
    title: str
    keyword: Keyword
    field: Field


def lines_of(keyword: Keyword) -> Iterator[tuple[tuple[str, ...], Line]]:
    at = ("keywords", keyword.id)
    if keyword.argument:
        yield (*at, "argument"), keyword.argument
    for name, parameter in keyword.parameters.items():
        yield (*at, "parameters", name), parameter.line
    if keyword.rows:
        yield (*at, "rows"), keyword.rows.line


def columns_of(keyword: Keyword) -> Iterator[Column]:
    for keys, line in lines_of(keyword):
        for field in line.fields:
            names = [*keys[3:], *([] if line.lone else [field.name])]
            title = " ".join([f"[{keyword.name}]", *names])
            yield Column(
                keys if line.lone else (*keys, "fields", field.name), title, keyword, field
            )


class Change(NamedTuple):
    draft: Draft
    before: Profile
    after: Profile

    def entry(self, *keys: str) -> Mapping[str, Any]:
        """What the draft itself writes under these keys."""
        found: Any = self.draft.data
        for key in keys:
            found = found.get(key, {}) if isinstance(found, dict) else {}
        return found if isinstance(found, dict) else {}

    def keywords(self) -> list[Keyword]:
        """Those that the draft writes, and that the version has."""
        known = self.after.keywords
        return [known[id] for id in self.entry("keywords") if id in known]

    def rules(self) -> list[Rule]:
        known = self.after.stated
        return [known[id] for id in self.entry("rules") if id in known]
