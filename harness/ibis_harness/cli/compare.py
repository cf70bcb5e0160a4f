"""`ibis-conformance compare`: holds a parser to the reference checker on the user's files."""

from pathlib import Path

import click

from ibis_harness.adapters.base import Parser
from ibis_harness.check.files import files_in
from ibis_harness.compare import summary
from ibis_harness.compare.comparing import compare
from ibis_harness.interrupts import INTERRUPTED, raising_once
from ibis_harness.options.parser import parser_options
from ibis_harness.options.paths import FILE, paths_argument
from ibis_harness.options.profile import draft_option
from ibis_harness.options.running import running_options
from ibis_harness.reports.summary import print_causes, say
from ibis_harness.run.keeping import Keeper
from ibis_harness.run.stopping import Limits
from ibis_harness.scoring.results import Level
from ibis_harness.terminal import printable


@click.command("compare")
@paths_argument("paths", metavar="PATH...", required=True)
@parser_options
@draft_option
@running_options
@click.option("--report", type=FILE, metavar="OUT.json", help="Write the results as JSON.")
@click.option("--verbose", "-v", is_flag=True, help="Show every disagreement in full.")
@click.option("--force", is_flag=True, help="Write over a file that is not an earlier output.")
def command(
    paths: tuple[Path, ...],
    parser: Parser,
    drafts: tuple[str, ...],
    level: Level,
    jobs: int | None,
    max_failures: int | None,
    keep_going: bool,
    resume: bool,
    report: Path | None,
    verbose: bool,
    force: bool,
) -> None:
    """Compare a parser with the reference checker on your own files: verdicts and values.

    A folder stands for the IBIS files in and below it. Exits 1 if the two disagree.
    """
    if not parser.arguments:
        raise click.UsageError("name the parser to compare, with --parser, --command or --jsonl")
    keeper = Keeper(parser, report, resume=resume, force=force)
    files = files_in(paths, drafts)
    click.get_current_context().with_resource(raising_once())
    limits = Limits(max_failures, level, keep_going=keep_going)
    run, cases, done, unreadable = compare(parser, files, drafts, jobs, limits)
    stopped = done.stopped
    keeper.save(run, done)
    print_causes(run, run.causes, cases, verbose=verbose)
    summary.print_counts(run)
    keeper.close()
    if stopped:
        say(stopped, "red")
    agree = not stopped and summary.conclude(run)
    for error in unreadable:
        click.echo(printable(f"error: {error}"), err=True)
    if not (run.complete or stopped):
        raise SystemExit(INTERRUPTED)
    raise SystemExit(2 if unreadable else 0 if agree else 1)
