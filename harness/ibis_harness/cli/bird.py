"""`bird`: the committee's workbench. docs/committee.md is its guide."""

import functools
import json
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ibis_harness.options.paths import FILE, PATH, paths_argument
from ibis_harness.options.profile import draft_option
from ibis_harness.terminal import printable
from ibis_spec import Draft, standard

if TYPE_CHECKING:
    from ibis_harness.bird.impact.measuring import Request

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
@click.option("--over", metavar="V", help="The version that the BIRD amends. Default: 7.0.")
def new(name: Path, document: Path | None, over: str | None) -> None:
    """Start a draft in the new folder NAME, from a sample or from the BIRD's definitions."""
    from ibis_harness.bird.starting import start

    written = [f"wrote {each}" for each in start(name, document, over)]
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
    profile, notes = showing.profile_for(drafts)
    _print(
        [*notes, *(showing.entries(profile, " ".join(name)) if name else showing.index(profile))]
    )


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


def _comparing_options(function: Callable[..., None]) -> Callable[..., None]:
    """The options of `impact` and `review`. The command gets them as one `request`."""

    @click.argument("draft")
    @paths_argument("paths", metavar="[PATH]...")
    @draft_option
    @click.option("--against", metavar="OTHER", help="Compare with another draft, or a version.")
    @click.option("--as-version", "version", metavar="V", help="Read every file as this version.")
    @click.option("--only-paths", is_flag=True, help="Compare only the files in PATH.")
    @click.option("--all-cases", "every_case", is_flag=True, help="Pass over no corpus case.")
    @click.option(
        "--count",
        "generated",
        type=click.IntRange(min=0),
        help="About how many files to generate. Default: 20, or 0 if the draft only adds.",
    )
    @_seed_option
    @click.option("--jobs", type=click.IntRange(min=1), help="Processes. Default: all cores.")
    @functools.wraps(function)
    def wrapper(draft: str, **arguments: Any) -> None:
        from ibis_harness.bird.impact.measuring import Request

        if arguments["only_paths"] and not arguments["paths"]:
            raise click.UsageError("--only-paths needs a PATH")
        arguments["drafts"] = _drafts(draft, arguments["drafts"])
        function(Request(**{each: arguments.pop(each) for each in Request._fields}), **arguments)

    return wrapper


@command.command("impact")
@_comparing_options
@click.option("--verbose", is_flag=True, help="List every file and every change.")
@click.option("--format", "form", type=click.Choice(["text", "markdown", "json"]), default="text")
def impact(request: "Request", verbose: bool, form: str) -> None:
    """Show what a draft changes, and which files it breaks. PATH adds files of your own.

    Exits with 1 if a legal file becomes illegal.
    """
    from ibis_harness.bird import blocks
    from ibis_harness.bird.impact import words
    from ibis_harness.bird.impact.measuring import measure

    result = measure(request)
    if form == "json":
        _print_json(result.to_json())
    else:
        page = words.page(result, verbose=verbose)
        _print(blocks.markdown(page, level=2) if form == "markdown" else blocks.text(page))
    is_broken = result.files("broken") or result.failing_cases
    raise SystemExit(1 if is_broken else 2 if result.unreadable else 0)


@command.command("review")
@_comparing_options
@click.option("--document", type=PATH, help="The BIRD's text: .txt, .md or .docx.")
@click.option("--html", type=FILE, metavar="OUT", help="Write the page as HTML.")
@click.option("--markdown", type=FILE, metavar="OUT", help="Write the page as Markdown.")
@click.option("--force", is_flag=True, help="Write over a file that is not an earlier output.")
def review(
    request: "Request", document: Path | None, html: Path | None, markdown: Path | None, force: bool
) -> None:
    """Write one page on a draft for the meeting. PATH adds files of your own.

    Without --html or --markdown, it prints the Markdown. It exits with 1 if the draft fails, the
    document has an error or a file breaks, and with 3 if a part of the document was not checked.
    """
    from ibis_harness import output
    from ibis_harness.bird import blocks
    from ibis_harness.bird.review import page
    from ibis_harness.bird.review.gathering import gather
    from ibis_harness.bird.review.parts import parts

    if html and markdown and html.resolve() == markdown.resolve():
        raise click.UsageError("--html and --markdown name the same file")
    wanted = {path: each for path, each in ((html, page.html), (markdown, page.markdown)) if path}
    for path in wanted:
        output.check_file(path, marker=page.MARKER, force=force)
    found = gather(request, document)
    made = parts(found)
    for path, render in wanted.items():
        output.write_file(path, render(found, made), marker=page.MARKER, force=force)
        click.echo(printable(f"wrote {path}"), err=True)
    _print(blocks.text(page.summary(made)) if wanted else [page.markdown(found, made).rstrip()])
    raise SystemExit(found.exit_code())


def _drafts(first: str, others: Iterable[str]) -> list[Draft]:
    return list(dict.fromkeys(map(standard().draft, (first, *others))))


def _print(lines: Iterable[str]) -> None:
    click.echo(printable("\n".join(lines)))


def _print_json(data: dict[str, Any]) -> None:
    click.echo(json.dumps({"schema_version": SCHEMA_VERSION, **data}, indent=1))
