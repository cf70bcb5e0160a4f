"""`ibis-conformance generate`: writes generated files as a corpus."""

from dataclasses import replace
from pathlib import Path

import click

from ibis_harness import output
from ibis_harness.fuzzing import seeded
from ibis_harness.fuzzing.budget import Budget, Spent
from ibis_harness.fuzzing.pool import job_count, jobs_option
from ibis_harness.fuzzing.schedule import FAULTY, RESPELLED, VALID, Schedule
from ibis_harness.fuzzing.scope import Asked, scope_of, scope_options
from ibis_harness.interrupts import INTERRUPTED
from ibis_harness.options.paths import PATH
from ibis_harness.reports.summary import say
from ibis_harness.scoring.answer import ANY, Claims
from ibis_spec import standard


@click.command("generate")
@click.argument("out", type=PATH)
@click.option(
    "--count",
    type=click.IntRange(1, 100_000),
    default=100,
    show_default=True,
    metavar="N",
    help="How many cases, not counting twins.",
)
@click.option("--seed", default=0, show_default=True, metavar="S", help="Any integer.")
@click.option("--illegal", is_flag=True, help="Files with one fault, each with its legal twin.")
@click.option("--plain", is_flag=True, help="No respelled files.")
@scope_options
@jobs_option
def command(
    out: Path, count: int, seed: int, illegal: bool, plain: bool, asked: Asked, jobs: int | None
) -> None:
    """Write generated cases, with their verdicts and values, to a new or empty folder.

    The same options and seed give the same bytes. `run --corpus OUT` runs the folder. By default
    the files are .ibs files of every version. The options that choose files may be repeated.
    """
    if asked.rules and not illegal:
        raise click.UsageError("--rule goes with --illegal")
    if asked.having and illegal:
        raise click.UsageError("--having chooses valid files; with --illegal, use --rule")
    output.check_folder(out)
    names = tuple(standard().draft(each).name for each in asked.laid)
    scope = scope_of(asked, Claims(drafts=names, kinds=(ANY,) if asked.kinds else (".ibs",)))
    sorts = [FAULTY] if illegal else [VALID] if plain else [VALID, RESPELLED]
    schedule, budget = Schedule(scope, seed, sorts, seeded.SIZES), Budget()
    flags = [flag for flag, given in (("--illegal", illegal), ("--plain", plain)) if given]
    # A draft's folder differs from machine to machine, and its name does not.
    arguments = ["--seed", str(seed), *flags, *replace(asked, drafts=names).arguments]
    with budget.listening():
        try:
            specimens = seeded.collect(schedule, count, job_count(jobs, count), budget)
        except Spent:
            click.echo("interrupted: nothing was written", err=True)
            raise SystemExit(INTERRUPTED) from None
    seeded.write(out, specimens, ["--count", str(count), *arguments])
    what = "illegal cases and their twins" if illegal else "legal cases"
    say(f"wrote {len(specimens)} {what}, listed in {out / 'index.json'}")
    if len(specimens) < count:
        click.echo(f"warning: {count} were asked for, but the options allow no more", err=True)
