"""`ibis-conformance fuzz`: tries a parser on generated files."""

import math
import secrets
from pathlib import Path

import click

from ibis_harness.adapters.base import Parser
from ibis_harness.adapters.builtin import Reference
from ibis_harness.fuzzing import outcome
from ibis_harness.fuzzing.budget import Budget
from ibis_harness.fuzzing.findings import Findings
from ibis_harness.fuzzing.pool import job_count, jobs_option
from ibis_harness.fuzzing.schedule import RESPELLED, SORTS, VALID, Schedule
from ibis_harness.fuzzing.scope import Asked, scope_of, scope_options
from ibis_harness.fuzzing.search import SIZES, WARM_UP, Search
from ibis_harness.options.parser import parser_options
from ibis_harness.options.paths import PATH
from ibis_harness.scoring.results import LEVELS, Level
from ibis_harness.shell import quote
from ibis_harness.terminal import printable

_DEFAULT_SECONDS = 60


@click.command("fuzz")
@parser_options
@click.option(
    "--level",
    type=click.Choice(LEVELS),
    default="validator",
    show_default=True,
    help="A reader is given no faulty files.",
)
@click.option(
    "--time",
    "seconds",
    type=click.FloatRange(0, min_open=True),
    metavar="SECONDS",
    help=f"Stop after this time. Default: {_DEFAULT_SECONDS}, unless --examples is given.",
)
@click.option("--examples", type=click.IntRange(1), metavar="N", help="Stop after N examples.")
@click.option("--seed", type=int, metavar="S", help="Any integer. Default: a new one, shown.")
@click.option(
    "--out",
    type=PATH,
    default="fuzz-findings",
    show_default=True,
    metavar="FOLDER",
    help="Where the cases are saved: a new or empty folder, or that of an earlier run.",
)
@scope_options
@jobs_option
@click.option("--verbose", "-v", is_flag=True, help="Show every cause in full.")
def command(
    parser: Parser,
    level: Level,
    seconds: float | None,
    examples: int | None,
    seed: int | None,
    out: Path,
    asked: Asked,
    jobs: int | None,
    verbose: bool,
) -> None:
    """Try a parser on valid, respelled and faulty files, and save what it gets wrong.

    Disagreements are grouped by cause. Each cause is shrunk to a small file, and saved as a case
    that `run --corpus` repeats. By default the files are of every version, draft and kind that the
    parser claims; `--draft none` leaves out the drafts. The options that choose files may be
    repeated.
    """
    if seconds is not None and math.isnan(seconds):
        raise click.UsageError("--time must be a number of seconds")
    if asked.rules and level == "reader":
        raise click.UsageError("--rule chooses faulty files, which --level reader leaves out")
    budget = Budget(seconds or (None if examples else _DEFAULT_SECONDS))
    seed = secrets.randbelow(10**6) if seed is None else seed
    options = [*parser.arguments, *asked.arguments, "--level", level, "--seed", str(seed)]
    claimed = parser.take_drafts(asked.laid) if isinstance(parser, Reference) else []
    origin = quote(["ibis-conformance", "fuzz", *options])
    findings = Findings(out, [*parser.arguments, *claimed], origin)
    with parser, budget.listening():
        scope = scope_of(asked, parser.claims)
        click.echo(printable(f"fuzzing {parser.name} with --seed {seed}"), err=True)
        sorts = (VALID, RESPELLED) if level == "reader" else SORTS
        schedule = Schedule(scope, seed, sorts, SIZES, WARM_UP)
        search = Search(parser, schedule, findings, budget, examples, job_count(jobs, examples))
        search.run()
    raise SystemExit(outcome.report(search, verbose=verbose))
