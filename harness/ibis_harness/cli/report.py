"""`ibis-conformance report`: turns the results of runs into reports."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import click

from ibis_harness import output
from ibis_harness.options.paths import FILE, FOLDER, paths_argument
from ibis_harness.reports import Comparison, badge, changes, console, junit, markdown, page
from ibis_harness.reports.comparison import cases_of
from ibis_harness.scoring import results
from ibis_harness.scoring.results import LEVELS, Level, Run
from ibis_harness.scoring.shards import merge
from ibis_harness.terminal import printable
from ibis_spec.errors import IbisError


def _merged(comparison: Comparison) -> str:
    if len(comparison.runs) > 1:
        raise IbisError("a JSON report holds one run", hint="give --json the shards of one parser")
    return comparison.runs[0].dumps()


_FORMATS: dict[str, tuple[str, Callable[[Comparison], str]]] = {
    "html": (page.MARKER, page.render),
    "junit": (junit.MARKER, junit.render),
    "markdown": (markdown.MARKER, markdown.render),
    "badge": (badge.MARKER, badge.render),
    "json": (results.MARKER, _merged),
}


@click.command("report")
@paths_argument("paths", metavar="RUN.json...", required=True, type=FILE)
@click.option("--html", type=FILE, metavar="OUT", help="Write one page that compares the runs.")
@click.option("--junit", type=FILE, metavar="OUT", help="Write JUnit XML.")
@click.option("--markdown", type=FILE, metavar="OUT", help="Write a summary in Markdown.")
@click.option("--badge", type=FILE, metavar="OUT", help="Write an SVG badge for one parser.")
@click.option("--json", type=FILE, metavar="OUT", help="Write one parser's shards as one run.")
@click.option(
    "--baseline",
    "baselines",
    type=FILE,
    multiple=True,
    metavar="OLD.json",
    help="Show what changed since this run. Repeat it for shards, or for more parsers.",
)
@click.option("--level", type=click.Choice(LEVELS), help="Default: that of each run.")
@click.option(
    "--corpus",
    type=FOLDER,
    metavar="FOLDER",
    help="Where the cases that were run are now.",
)
@click.option(
    "--check",
    is_flag=True,
    help="Exit 1 if a run failed; with --baseline, if a case newly fails or is newly skipped.",
)
@click.option("--verbose", "-v", is_flag=True, help="Show every failure and change.")
@click.option("--force", is_flag=True, help="Write over a file that is not an earlier output.")
def command(
    paths: Sequence[Path],
    baselines: Sequence[Path],
    level: Level | None,
    corpus: Path | None,
    check: bool,
    verbose: bool,
    force: bool,
    **formats: Path | None,
) -> None:
    """Show, merge and compare the files that `run --report` wrote.

    The shards of a parser are merged, and other runs stand side by side.
    """
    outputs = {name: path for name, path in formats.items() if path}
    _check_outputs(outputs, [*paths, *baselines], force=force)
    runs = _read(paths, level)
    changed = changes.since(_read(baselines, level), runs)
    comparison = Comparison(runs, cases_of(runs, corpus), changed)
    # All are rendered first, so that a wrong call writes nothing.
    texts = {name: _FORMATS[name][1](comparison) for name in outputs}
    for name, path in outputs.items():
        output.write_file(path, texts[name], marker=_FORMATS[name][0], force=force)
        click.echo(printable(f"wrote {path}"), err=True)
    if "html" in outputs and not comparison.cases:
        advice = "name it with --corpus, or run again"
        click.echo(f"warning: the page has no files without the runs' corpus; {advice}", err=True)
    console.show(comparison, verbose=verbose)
    if check and not all(_passes(run, changed) for run in runs):
        raise SystemExit(1)


def _check_outputs(outputs: Mapping[str, Path], inputs: Sequence[Path], *, force: bool) -> None:
    taken = {path.resolve(): "an input" for path in inputs}
    for name, path in outputs.items():
        if (other := taken.setdefault(path.resolve(), f"--{name}")) != f"--{name}":
            raise click.UsageError(f"--{name} names the same file as {other}")
        output.check_file(path, marker=_FORMATS[name][0], force=force)


def _read(paths: Sequence[Path], level: Level | None) -> list[Run]:
    runs = map(Run.load, paths)
    return merge(replace(run, level=level or run.level) for run in runs)


def _passes(run: Run, changed: Sequence[changes.Changes]) -> bool:
    own = [each for each in changed if each.after is run]
    return (run.sound() and not any(each.worse for each in own)) if own else run.succeeds()
