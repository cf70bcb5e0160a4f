"""`resolve`: the package data that applies to each pin."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

import ibis_refimpl
from ibis_harness.check import resolved
from ibis_harness.cli.check import summary
from ibis_harness.options.paths import PATH
from ibis_harness.options.profile import EXIT_CODES, draft_option, version_option
from ibis_harness.terminal import printable
from ibis_refimpl.resolve import CORNERS, LEVELS, Choices, resolve


@click.command("resolve")
@click.argument("file", type=PATH)
@draft_option
@version_option
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text")
@click.option("--component", metavar="NAME", help="Only this component.")
@click.option("--corner", type=click.Choice(CORNERS), default="typ", show_default=True)
@click.option(
    "--interconnect",
    multiple=True,
    metavar="NAME",
    help="Use this group, set or interconnect model. May be repeated within one group or selector.",
)
@click.option("--package-model", metavar="NAME", help="Use this alternate package model.")
@click.option(
    "--pdn-model",
    "pdn_models",
    multiple=True,
    metavar="[DOMAIN=]MODEL",
    help="Use this PDN model. May be repeated.",
)
@click.option(
    "--iss-subcircuit",
    "iss_subcircuits",
    multiple=True,
    metavar="NAME",
    help="Use this subcircuit of an [ISS Package]. May be repeated.",
)
@click.option(
    "--up-to",
    type=click.Choice(LEVELS),
    default=LEVELS[-1],
    help="Leave out package data of higher precedence.",
)
def command(
    file: Path, drafts: tuple[str, ...], version: str | None, form: str, **choices: Any
) -> None:
    """Show the package data that a simulator must use for each pin, and why.

    FILE is a .ibs file or an LPB design.
    An illegal file gives what could be read of it, and its errors go to standard error.
    """
    document = ibis_refimpl.load(file, drafts, version)
    report = document.report()
    for finding in report.errors or (report.notes if report.verdict == "unsupported" else ()):
        click.echo(printable(str(finding)), err=True)
    result = _resolver(document.kind)(document, Choices(**choices))
    if form == "json":
        click.echo(json.dumps(result, indent=1))
    else:
        click.echo(printable("\n".join([summary(report), *resolved.lines(result)])))
    raise SystemExit(EXIT_CODES[report.verdict])


def _resolver(kind: str) -> Callable[[ibis_refimpl.Document, Choices], dict[str, Any]]:
    if kind != ".xml":
        return resolve
    from ibis_refimpl.resolve.design import resolve_design

    return resolve_design
