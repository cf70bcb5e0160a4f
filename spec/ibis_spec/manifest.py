"""Reads and validates a manifest, and finds the line of each mistake."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from ibis_spec.errors import DraftError
from ibis_spec.textfile import TomlError, read_text, read_toml

SCHEMA = Path(__file__).parent / "schemas" / "manifest.schema.json"
SCHEMA_VERSION = 1

_KEY_PART = r"""(?:"[^"]*"|'[^']*'|[A-Za-z0-9_-]+)"""
_KEY = rf"{_KEY_PART}(?:[ \t]*\.[ \t]*{_KEY_PART})*"
_HEADER = re.compile(rf"[ \t]*\[(\[?)[ \t]*({_KEY})[ \t]*\]")
_ASSIGNMENT = re.compile(rf"[ \t]*({_KEY})[ \t]*=")

KeyPath = Sequence[str | int]


class Mistake(NamedTuple):
    path: Path
    line: int
    message: str

    def __str__(self) -> str:
        return f"{self.path}:{self.line}: {self.message}"


class ManifestError(DraftError):
    """A manifest that breaks TOML's syntax or our schema."""

    def __init__(self, mistakes: Sequence[Mistake]) -> None:
        super().__init__("\n".join(map(str, mistakes)), hint="docs/spec-data.md lists every key")
        self.mistakes = tuple(mistakes)


def read_manifest(path: Path, *, is_draft: bool = True) -> dict[str, Any]:
    """The data of a manifest. Raises `ManifestError` with all its mistakes."""
    try:
        data = read_toml(path)
    except TomlError as error:
        raise ManifestError([Mistake(path, error.line, error.reason)]) from None
    refuse(path, _faults(data, is_draft))
    return data


def located(path: Path, faults: Iterable[tuple[KeyPath, str]]) -> list[Mistake]:
    """Faults of a manifest, each at the line of its key."""
    faults = list(faults)
    text = read_text(path) if faults else ""
    return sorted({Mistake(path, line_of(text, keys), why) for keys, why in faults})


def refuse(path: Path, faults: Iterable[tuple[KeyPath, str]]) -> None:
    """Raise `ManifestError` if there are any faults."""
    if mistakes := located(path, faults):
        raise ManifestError(mistakes)


def line_of(text: str, keys: KeyPath) -> int:
    """The line of a TOML text that sets the most of a path of keys."""
    best, best_line = 0, 1
    for number, path in _key_paths(text):
        shared = 0
        while shared < min(len(path), len(keys)) and path[shared] == keys[shared]:
            shared += 1
        if shared > best and shared in (len(path), len(keys)):
            best, best_line = shared, number
    return best_line


def _key_paths(text: str) -> Iterator[tuple[int, KeyPath]]:
    table: list[str | int] = []
    counts: dict[str, int] = {}
    for number, line in enumerate(text.split("\n"), 1):
        if (header := _HEADER.match(line)) and not line.rstrip().endswith(","):
            table = [*_split(header[2])]
            if header[1]:
                counts[header[2]] = counts.get(header[2], -1) + 1
                table.append(counts[header[2]])
            yield number, table
        elif assignment := _ASSIGNMENT.match(line):
            yield number, [*table, *_split(assignment[1])]


def _split(key: str) -> list[str]:
    return [part.strip("\"'") for part in re.findall(_KEY_PART, key)]


@cache
def _validator() -> Any:
    from jsonschema import Draft202012Validator

    return Draft202012Validator(json.loads(SCHEMA.read_bytes()))


def _causes(errors: Iterable[Any]) -> Iterator[Any]:
    """An `anyOf` without a title offers a plain value, and then a table."""
    for error in errors:
        if error.validator == "anyOf" and "title" not in error.schema:
            meant = int(isinstance(error.instance, dict))
            yield from _causes(each for each in error.context if each.schema_path[0] == meant)
        else:
            yield error


def _faults(data: Mapping[str, Any], is_draft: bool) -> Iterator[tuple[KeyPath, str]]:
    version = data.get("schema_version")
    if isinstance(version, int) and version > SCHEMA_VERSION:
        yield ["schema_version"], f"schema_version {version} needs a later ibis-conformance"
        return
    if is_draft and version is None:
        yield [], f"the manifest has no schema_version = {SCHEMA_VERSION}"
    if is_draft and "draft" not in data:
        yield [], "the manifest has no [draft] table with name, title and applies_over"
    for error in _causes(_validator().iter_errors(data)):
        keys = list(error.absolute_path)
        where = ".".join(map(str, keys)) or "the manifest"
        if error.validator == "additionalProperties":
            known = error.schema["properties"]
            for key in (each for each in error.instance if each not in known):
                close = get_close_matches(key, known, n=1)
                advice = f"; did you mean {close[0]}?" if close else ""
                yield [*keys, key], f"{where} has the unknown key {key}{advice}"
        elif error.validator == "enum":
            choices = [each for each in error.validator_value if isinstance(each, str)]
            close = get_close_matches(str(error.instance).lower(), choices, n=1)
            advice = f"did you mean {close[0]}?" if close else f"it may be {', '.join(choices)}"
            yield keys, f"{where} may not be {error.instance!r}; {advice}"
        elif "title" in error.schema and error.validator != "required":
            if "propertyNames" in error.schema_path:
                keys.append(error.instance)
            yield keys, f"{where}: {error.instance!r} is not {error.schema['title']}"
        else:
            yield keys, f"{where}: {error.message}"
