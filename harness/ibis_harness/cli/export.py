"""`ibis-conformance export`: copies cases out for use without Python."""

from pathlib import Path

import click

from ibis_harness.bird.trial.loading import load
from ibis_harness.options.paths import PATH
from ibis_harness.options.selection import selection_options
from ibis_harness.run.export import export
from ibis_harness.run.selection import Filters, describe
from ibis_harness.terminal import printable


@click.command("export")
@click.argument("out", type=PATH)
@selection_options
def command(out: Path, corpus: Path | None, filters: Filters) -> None:
    """Write cases, their dumps and one index to a new or empty folder.

    The filters are those of `run`, and a selected illegal case brings its legal twin.
    `run --corpus OUT` runs the folder.
    """
    cases, drafts = load(corpus)
    selected = filters.select(cases)
    export(out, selected, describe(cases, corpus), filters.arguments, dumps=True, drafts=drafts)
    click.echo(printable(f"wrote {len(selected)} cases, listed in {out / 'index.json'}"))
