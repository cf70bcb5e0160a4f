"""`dump`: the values of a file as JSON."""

import json
from pathlib import Path

import click

import ibis_refimpl
from ibis_harness.options.paths import PATH
from ibis_harness.options.profile import EXIT_CODES, draft_option, version_option
from ibis_harness.terminal import printable


@click.command("dump")
@click.argument("file", type=PATH)
@draft_option
@version_option
def command(file: Path, drafts: tuple[str, ...], version: str | None) -> None:
    """Print the values of a file as JSON, in SI units.

    An illegal file gives what could be read of it, and its errors go to standard error.
    """
    document = ibis_refimpl.load(file, drafts, version)
    report = document.report()
    click.echo(_format(document.dump(), ""))
    for finding in report.errors or (report.notes if report.verdict == "unsupported" else ()):
        click.echo(printable(str(finding)), err=True)
    raise SystemExit(EXIT_CODES[report.verdict])


def _format(value: object, indent: str) -> str:
    """Indented JSON in which a row of a table takes one line."""
    inner = indent + " "
    if isinstance(value, dict) and any(map(_is_nested, value.values())):
        lines = (f"{inner}{json.dumps(key)}: {_format(each, inner)}" for key, each in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and any(map(_is_nested, value)):
        return "[\n" + ",\n".join(inner + _format(each, inner) for each in value) + f"\n{indent}]"
    return json.dumps(value)


def _is_nested(value: object) -> bool:
    return isinstance(value, dict | list)
