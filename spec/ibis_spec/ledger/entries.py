"""Reads the files of the ledger."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ibis_spec.builtin import STANDARD
from ibis_spec.catalog import standard
from ibis_spec.errors import IbisError
from ibis_spec.manifest import line_of
from ibis_spec.textfile import read_text, read_toml

# The sections that are of no one area. Each area keeps its own, in standard/AREA/ledger.
FOLDER = Path(__file__).parent
SCHEMA = FOLDER.parent / "schemas" / "ledger.schema.json"

# Why no rule carries a requirement.
REASONS = {
    "simulator": "binds the simulator or an executable model",
    "author": "binds the author in a way that no file shows",
    "advice": "advice",
    "permission": "allows something, so no file can break it",
    "definition": "a definition",
    "history": "history",
    "unclear": "the text is unclear or contradicts itself",
    "elsewhere": "rests on a text or a format that we do not have",
    "data-sheet": "needs the data sheet, or knowledge of the design",
    "measurement": "needs a measurement or a transistor-level simulation",
}


class Requirement(NamedTuple):
    text: str
    # With `topic/*` written out. One that matches nothing stays as it is.
    rules: tuple[str, ...] = ()
    reason: str | None = None
    # Patterns for the ids of cases that show it although they expect none of its rules.
    cases: tuple[str, ...] = ()
    note: str = ""


class Clause(NamedTuple):
    name: str
    keywords: tuple[str, ...]
    requirements: tuple[Requirement, ...]


class Section(NamedTuple):
    # The stem of its file.
    id: str
    document: str
    title: str
    clauses: tuple[Clause, ...]


def load(folder: Path = FOLDER) -> list[Section]:
    """The sections in order of file name. Raises `IbisError` for a file that breaks the schema."""
    paths = list(folder.glob("*.toml"))
    paths += STANDARD.glob("*/ledger/*.toml") if folder == FOLDER else ()
    return [_section(path.stem, _read(path)) for path in sorted(paths, key=lambda path: path.name)]


def _read(path: Path) -> dict[str, Any]:
    from jsonschema import Draft202012Validator
    from jsonschema.exceptions import best_match

    data = read_toml(path)
    validator = Draft202012Validator(json.loads(SCHEMA.read_bytes()))
    if fault := best_match(validator.iter_errors(data)):
        title = fault.schema.get("title")
        message = f"this is not {title}" if title else fault.message
        line = line_of(read_text(path), list(fault.absolute_path))
        raise IbisError(f"{path}:{line}: at {fault.json_path}: {message}")
    return data


def _section(id: str, data: Mapping[str, Any]) -> Section:
    return Section(id, data["document"], data["title"], tuple(map(_clause, data["clauses"])))


def _clause(entry: Mapping[str, Any]) -> Clause:
    keywords = tuple(entry.get("keywords", ()))
    requirements = (
        Requirement(
            each["text"],
            tuple(id for name in each.get("rules", ()) for id in _expanded(name, keywords)),
            each.get("reason"),
            tuple(each.get("cases", ())),
            each.get("note", ""),
        )
        for each in entry["requirements"]
    )
    return Clause(entry["clause"], keywords, tuple(requirements))


def _expanded(name: str, keywords: tuple[str, ...]) -> list[str]:
    """A pattern stands for derived rules alone, so that a stated rule must be placed by name."""
    if not name.endswith("/*"):
        return [name]
    derived = [
        id
        for id, rule in standard().rules.items()
        if id.startswith(name[:-1]) and rule.derived and not set(keywords).isdisjoint(rule.keywords)
    ]
    return derived or [name]
