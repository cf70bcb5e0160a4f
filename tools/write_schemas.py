"""Writes the published files that follow from the spec data. A test fails if they are stale."""

import json
from typing import Any

from ibis_harness import schema
from ibis_harness.claims.scopes import SCOPES
from ibis_harness.values.dump_schema import dump_schema
from ibis_harness.values.required import required

_WIDTH = 100


def texts() -> dict[str, str]:
    """The text of each file, by its name."""
    data = {
        "dump.schema.json": dump_schema(),
        "required-values.json": {scope: list(required(scope)) for scope in SCOPES},
    }
    return {name: _format(each, "") + "\n" for name, each in data.items()}


def _format(value: Any, indent: str) -> str:
    """Indented JSON in which what fits on a line takes one."""
    if len(line := json.dumps(value)) + len(indent) <= _WIDTH or isinstance(value, str):
        return line
    inner = indent + " "
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + _format(each, inner) for each in value) + f"\n{indent}]"
    lines = (f"{inner}{json.dumps(key)}: {_format(each, inner)}" for key, each in value.items())
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


if __name__ == "__main__":
    for name, text in texts().items():
        (schema.FOLDER / name).write_bytes(text.encode())
