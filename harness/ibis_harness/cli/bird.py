"""`bird`: the committee's workbench. docs/committee.md is its guide."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click

from ibis_harness.options.paths import PATH, paths_argument
from ibis_harness.options.profile import draft_option
from ibis_harness.terminal import printable
from ibis_spec import Draft, standard

SCHEMA_VERSION = 1

_format_option = click.option(
    "--format", "form", type=click.Choice(["text", "json"]), default="text"
)
_seed_option = click.option("--seed", type=int, default=0, help="Seed of the generated files.")


@click.group("bird")
def command() -> None:
    """Write a BIRD as a draft, check its examples, and see what it breaks.

    DRAFT is a built-in name or a folder.
    """


@command.command("list")
@click.argument("folders", nargs=-1, metavar="[FOLDER]...")
@_format_option
def list_drafts(folders: tuple[str, ...], form: str) -> None:
    """List the built-in drafts, and those in the folders."""
    from ibis_harness.bird import listing

    named = list(map(standard().draft, folders))
    drafts = dict.fromkeys([*standard().drafts.values(), *named])
    entries = listing.entries(list(drafts))
    if form == "json":
        _print_json({"drafts": entries})
    else:
        _print(listing.lines(entries))


@command.command("new")
@click.argument("name", type=PATH)
@click.option("--from", "document", type=PATH, metavar="DOCUMENT", help="The BIRD's text.")
def new(name: Path, document: Path | None) -> None:
    """Start a draft in the new folder NAME, from a sample or from the BIRD's definitions."""
    from ibis_harness.bird.starting import start

    written = [f"wrote {each}" for each in start(name, document)]
    _print([*written, f"Edit them, and run `ibis-conformance bird check` on {name}."])


@command.command("show")
@click.argument("name", nargs=-1)
@draft_option
@click.option("--schema", is_flag=True, help="Print the JSON Schema of draft.toml, for an editor.")
def show(name: tuple[str, ...], drafts: tuple[str, ...], schema: bool) -> None:
    """Print a keyword, AMI parameter, limit or rule as a draft would write it.

    Without NAME, list the names.
    """
    from ibis_harness.bird import showing

    if schema:
        click.echo(json.dumps(showing.editor_schema(), indent=1))
        return
    profile = standard().profile(standard().data["tables"]["versions"]["last_read"], drafts)
    _print(showing.entries(profile, " ".join(name)) if name else showing.index(profile))


@command.command("check")
@click.argument("draft")
@draft_option
@click.option(
    "--count",
    type=click.IntRange(min=0),
    default=5,
    show_default=True,
    help="Files to generate for each keyword, sub-parameter and choice.",
)
@_seed_option
@click.option("--strict", is_flag=True, help="Exit with 1 on a warning or a rule without a case.")
@_format_option
def check(
    draft: str, drafts: tuple[str, ...], count: int, seed: int, strict: bool, form: str
) -> None:
    """Check a draft's manifest and cases, and list its untested rules and errata."""
    from ibis_harness.bird import checking_text as review_text
    from ibis_harness.bird.checking import review

    result = review(draft, drafts, count, seed)
    if form == "json":
        _print_json(result.to_json())
    else:
        _print(review_text.lines(result, strict=strict))
    raise SystemExit(0 if result.is_sound(strict=strict) else 1)


@command.command("examples")
@click.argument("draft")
@click.argument("document", type=PATH)
@draft_option
@click.option("--as-version", "version", metavar="V", help="Default: the draft's version.")
@click.option("--verbose", is_flag=True, help="List every example, and what was read as prose.")
@click.option("--strict", is_flag=True, help="Exit with 1 on a warning too.")
@_format_option
def examples(
    draft: str,
    document: Path,
    drafts: tuple[str, ...],
    version: str | None,
    verbose: bool,
    strict: bool,
    form: str,
) -> None:
    """Check the examples and definitions in a BIRD's text: .txt, .md or .docx.

    Exits with 1 on an error, and with 3 if lines that look like IBIS could not be checked.
    """
    from ibis_harness.bird.documents import examples_text
    from ibis_harness.bird.documents.examples import check_examples

    outcome = check_examples(_drafts(draft, drafts), document, version)
    if form == "json":
        _print_json(outcome.to_json())
    else:
        _print(examples_text.lines(outcome, verbose=verbose))
    raise SystemExit(outcome.exit_code(strict))


@command.command("impact")
@click.argument("draft")
@paths_argument("paths", metavar="[PATH]...")
@draft_option
@click.option("--against", metavar="OTHER", help="Compare with another draft, or a version.")
@click.option(
    "--count",
    type=click.IntRange(min=0),
    default=60,
    show_default=True,
    help="About how many files to generate.",
)
@_seed_option
@click.option("--verbose", is_flag=True, help="List every file and every change.")
@click.option("--format", "form", type=click.Choice(["text", "markdown", "json"]), default="text")
@click.option("--jobs", type=click.IntRange(min=1), help="Processes to use. Default: all cores.")
def impact(
    draft: str,
    paths: tuple[Path, ...],
    drafts: tuple[str, ...],
    against: str | None,
    count: int,
    seed: int,
    verbose: bool,
    form: str,
    jobs: int | None,
) -> None:
    """Show what a draft changes, and which files it breaks. PATH adds files of your own.

    Exits with 1 if a legal file becomes illegal.
    """
    from ibis_harness.bird import impact_text
    from ibis_harness.bird.impact import Request, measure

    result = measure(Request(_drafts(draft, drafts), against, paths, count, seed, jobs))
    if form == "json":
        _print_json(result.to_json())
    else:
        render = impact_text.markdown if form == "markdown" else impact_text.text
        _print(render(result, verbose=verbose))
    raise SystemExit(1 if result.files("broken") else 2 if result.unreadable else 0)


def _drafts(first: str, others: Iterable[str]) -> list[Draft]:
    return list(dict.fromkeys(map(standard().draft, (first, *others))))


def _print(lines: Iterable[str]) -> None:
    click.echo(printable("\n".join(lines)))


def _print_json(data: dict[str, Any]) -> None:
    click.echo(json.dumps({"schema_version": SCHEMA_VERSION, **data}, indent=1))
