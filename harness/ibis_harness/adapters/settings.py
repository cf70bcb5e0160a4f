"""Builds a parser from its name or its settings (`schemas/parser.schema.json`)."""

import math
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from ibis_harness import schema
from ibis_harness.adapters import builtin
from ibis_harness.adapters.base import Parser
from ibis_harness.adapters.command import CommandParser
from ibis_harness.adapters.jsonl import JsonLinesParser
from ibis_harness.adapters.python import PythonParser
from ibis_spec.errors import IbisError
from ibis_spec.textfile import read_toml

SCHEMA_VERSION = 1
_BUILDERS: dict[str, Callable[[Mapping[str, Any], Path], Parser]] = {
    "command": CommandParser,
    "jsonl": JsonLinesParser,
    "python": PythonParser,
    "builtin": builtin.build,
}
_HINT = "docs/adapters.md describes the settings"


def choose(name: str | Path) -> Parser:
    """The built-in parser of this name, or the one that a TOML file describes."""
    parser = build(*find(name))
    parser.arguments = ("--parser", str(name))
    return parser


def find(name: str | Path) -> tuple[dict[str, Any], Path]:
    """Settings, and the folder that their relative paths start from."""
    if name in builtin.NAMES:
        return {"builtin": {"name": name}}, Path()
    path = Path(name)
    if path.suffix.lower() != ".toml":
        hint = f"choose one of {', '.join(builtin.NAMES)}, or a .toml file; or use --command"
        raise IbisError(f"there is no parser named {name}", hint)
    return _read(path), path.absolute().parent


def _read(path: Path) -> dict[str, Any]:
    settings = read_toml(path)
    if (version := settings.get("schema_version")) != SCHEMA_VERSION:
        found = "no schema_version" if version is None else f"schema_version {version!r}"
        raise IbisError(f"{path} has {found}", "this release reads `schema_version = 1`")
    if fault := schema.fault(settings, "parser"):
        raise IbisError(f"{path}: {fault}", _HINT)
    if len(settings.keys() & _BUILDERS) != 1:
        tables = ", ".join(f"[{name}]" for name in _BUILDERS)
        raise IbisError(f"{path} must have exactly one of {tables}", _HINT)
    return settings


def build(settings: Mapping[str, Any], folder: Path) -> Parser:
    for key in ("timeout", "start_timeout"):
        if not math.isfinite(settings.get(key, 0)):  # NaN passes every test of a range.
            raise IbisError(f"{key} must be a number of seconds")
    try:
        b"a".decode(settings.get("encoding", "ascii"), errors="replace")
    except (LookupError, ValueError):
        hint = "name it as Python does, such as cp850, cp932 or utf-16"
        raise IbisError(f"{settings['encoding']} is not an encoding", hint) from None
    (table,) = settings.keys() & _BUILDERS
    return _BUILDERS[table](settings, folder)
