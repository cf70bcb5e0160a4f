"""A proposal as an overlay: a folder with a manifest."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from ibis_spec.overlay import SECTIONS
from ibis_spec.versions import is_version, order

MANIFEST = "draft.toml"


class Erratum(NamedTuple):
    """A place where a draft's text contradicts itself or says nothing."""

    id: str
    where: str
    readings: tuple[str, ...]
    ruling: str
    cases: tuple[str, ...]


class Draft:
    def __init__(self, folder: Path, data: Mapping[str, Any], *, built_in: bool = False) -> None:
        self.folder = folder
        self.data = data
        self.built_in = built_in
        head = data["draft"]
        self.name: str = head["name"]
        self.title: str = head["title"]
        self.applies_over: str = head["applies_over"]
        self.summary: str = head.get("summary", "")
        self.requires: tuple[str, ...] = tuple(head.get("requires", ()))
        self.replaces: tuple[str, ...] = tuple(head.get("replaces", ()))
        self.ratified_in: str | None = head.get("ratified_in")
        self.python: Path | None = folder / head["python"] if "python" in head else None
        # The Python of a built-in draft, as the name of a module in `ibis_refimpl.drafts`.
        self.module: str | None = head.get("module")

    def __repr__(self) -> str:
        return f"<Draft {self.name}>"

    @cached_property
    def versions(self) -> tuple[str, ...]:
        """The version that it applies over, and each later one from which it says otherwise."""
        named = {each for key in SECTIONS for each in _starts(self.data.get(key, {}))}
        later = (each for each in named if order(each) > order(self.applies_over))
        return (self.applies_over, *sorted(later, key=order))

    @property
    def errata(self) -> tuple[Erratum, ...]:
        return tuple(
            Erratum(
                each["id"],
                each["where"],
                tuple(each["readings"]),
                each["ruling"],
                tuple(each.get("cases", ())),
            )
            for each in self.data.get("errata", ())
        )


def _starts(table: Mapping[str, Any]) -> Iterator[str]:
    for key, value in table.items():
        version = value if key in ("since", "first_ami_version") else key
        if isinstance(version, str) and is_version(version):
            yield version
        if isinstance(value, dict):
            yield from _starts(value)
