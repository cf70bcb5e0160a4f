"""`syntax`: the grammar of a version or a draft, as EBNF or as railroad diagrams."""

from pathlib import Path

import click

from ibis_harness import output
from ibis_harness.options.paths import FILE
from ibis_harness.options.profile import draft_option
from ibis_harness.rendering import syntax
from ibis_harness.terminal import printable


@click.command("syntax")
@click.option("--as-version", "version", metavar="V", help="Default: 7.0, or that of the drafts.")
@draft_option
@click.option("--html", type=FILE, metavar="OUT", help="Write a page of railroad diagrams instead.")
@click.option("--force", is_flag=True, help="Write over a file that is not an earlier output.")
def command(version: str | None, drafts: tuple[str, ...], html: Path | None, force: bool) -> None:
    """Print the syntax of a version or a draft as EBNF."""
    profile = syntax.profile_of(version, drafts)
    if html:
        output.write_file(html, syntax.html(profile), marker=syntax.MARKER, force=force)
        click.echo(printable(f"wrote {html}"), err=True)
    else:
        click.echo("\n".join(map(printable, syntax.ebnf(profile).splitlines())))
