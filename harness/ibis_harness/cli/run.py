"""`ibis-conformance run`: runs the corpus against a parser."""

import re
import time
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import click

from ibis_corpus import Case
from ibis_harness import causes
from ibis_harness.adapters.base import Parser
from ibis_harness.bird.trial.loading import load
from ibis_harness.interrupts import INTERRUPTED, raising_once
from ibis_harness.options.claim import claim_options
from ibis_harness.options.parser import parser_options
from ibis_harness.options.paths import FILE
from ibis_harness.options.running import running_options
from ibis_harness.options.selection import selection_options
from ibis_harness.reports import summary
from ibis_harness.run import again, runner
from ibis_harness.run.keeping import Keeper
from ibis_harness.run.selection import Filters, describe
from ibis_harness.run.smoke import smoke
from ibis_harness.run.stopping import Limits
from ibis_harness.scoring.answer import ANY, kind_of
from ibis_harness.scoring.known import Known
from ibis_harness.scoring.results import Level, Run
from ibis_harness.terminal import printable
from ibis_refimpl.model.wording import suggestion
from ibis_spec import IbisError, standard


def _shard(_: click.Context, __: click.Parameter, text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    match = re.fullmatch(r"([0-9]{1,6})/([0-9]{1,6})", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise click.BadParameter("write I/N with I from 1 to N, as in 2/4")
    return int(match[1]), int(match[2])


@click.command("run")
@parser_options
@selection_options
@claim_options
@running_options
@click.option("--report", type=FILE, metavar="OUT.json", help="Write the results as JSON.")
@click.option("--known-failures", type=FILE, help="Fail only on a new failure or a stale entry.")
@click.option("--write-known-failures", type=FILE, help="Write or update that list.")
@click.option("--shard", metavar="I/N", callback=_shard, help="Run the Ith of N equal parts.")
@click.option("--failed", type=FILE, metavar="RUN.json", help="Only what failed in that report.")
@click.option("--cause", multiple=True, metavar="RANK|ID", help="With --failed: only this cause.")
@click.option("--smoke", "only_smoke", is_flag=True, help="Try a few files; show the exchange.")
@click.option("--verbose", "-v", is_flag=True, help="Show every failure in full.")
@click.option("--force", is_flag=True, help="Write over a file that is not an earlier output.")
def command(
    parser: Parser,
    corpus: Path | None,
    filters: Filters,
    level: Level,
    report: Path | None,
    known_failures: Path | None,
    write_known_failures: Path | None,
    jobs: int | None,
    shard: tuple[int, int] | None,
    failed: Path | None,
    cause: tuple[str, ...],
    max_failures: int | None,
    keep_going: bool,
    resume: bool,
    only_smoke: bool,
    verbose: bool,
    force: bool,
) -> None:
    """Run the corpus against a parser, by default the reference checker.

    A filter may be repeated and may hold * and ?. A selected illegal case brings its legal twin.
    """
    _check_outputs(report, known_failures, write_known_failures, only_smoke=only_smoke)
    keeper = Keeper(parser, report, resume=resume, force=force)
    known = Known.read(known_failures) if known_failures else Known()
    if write_known_failures:
        earlier = Known.to_replace(write_known_failures, force=force)
        known = known if known_failures else earlier
    if cause and not failed:
        raise click.UsageError("--cause goes with --failed")
    if before := Run.load(failed) if failed else None:
        again.check_usable(before, parser)
        corpus = corpus or (Path(before.corpus.folder) if before.corpus.folder else None)
    cases, drafts = load(corpus)
    parser.try_drafts(drafts)
    _check_claims(parser, cases, own_corpus=corpus is not None)
    by_id = {case.id: case for case in cases}
    selected, chosen_by = filters.select(cases), filters.arguments
    if before:
        selected = again.failed_in(before, cause, selected)
        chosen_by += ("--failed", str(failed), *(word for e in cause for word in ("--cause", e)))
        if not selected:
            summary.say(f"Nothing failed in {failed}, so nothing was run.")
            return
    if shard and shard[0] > len(selected):
        raise IbisError(f"shard {shard[0]}/{shard[1]} is empty: {len(selected)} cases are selected")
    if only_smoke:
        with parser:
            raise SystemExit(0 if smoke(parser, selected, level, sample=not corpus) else 1)

    click.get_current_context().with_resource(raising_once())
    started, clock = datetime.now(UTC).isoformat(timespec="seconds"), time.perf_counter()
    info = describe(cases, corpus)
    limits = Limits(max_failures, level, known.mark, keep_going)
    done = runner.execute(parser, selected, shard=shard, jobs=jobs, limits=limits)
    results, complete, stopped, _ = done
    seconds = round(time.perf_counter() - clock, 3)
    run = Run(info, parser.info, results, level, complete, shard, chosen_by, started, seconds)
    if write_known_failures and complete:
        known = known.updated(run, by_id)
        with keeper.deferring():
            known.write(write_known_failures)
            click.echo(printable(f"wrote {write_known_failures}"), err=True)
    run = replace(run, results=tuple(map(known.mark, results)))
    run = replace(run, causes=tuple(causes.of(run, by_id)))
    keeper.save(run, done)
    gone = [key for key in known.entries if key not in by_id]
    summary.print_run(run, by_id, gone, verbose=verbose)
    keeper.close()
    if stopped:
        summary.say(stopped, "red")
        raise SystemExit(1)
    if not summary.conclude(run, gone):
        raise SystemExit(1 if complete else INTERRUPTED)


def _check_outputs(
    report: Path | None, read: Path | None, written: Path | None, *, only_smoke: bool
) -> None:
    if only_smoke and (report or written):
        raise click.UsageError("--smoke writes no file")
    for option, known in (("--known-failures", read), ("--write-known-failures", written)):
        if report and known and report.resolve() == known.resolve():
            raise click.UsageError(f"--report and {option} name the same file")


def _check_claims(parser: Parser, cases: Sequence[Case], *, own_corpus: bool) -> None:
    """A misspelled `--claim` would leave its cases skipped, and the run passing."""
    claimed = [each for added in parser.settings.get("more_claims", {}).values() for each in added]
    if not claimed:
        return
    known = {ANY, *standard().drafts, *standard().profile().files}
    known |= {each for case in cases for each in (kind_of(case), *case.drafts)}
    for claim in (each for each in claimed if each not in known and not Path(each).exists()):
        message = f"--claim {claim} is no version, kind of file or draft{suggestion(claim, known)}"
        if not own_corpus:
            raise IbisError(message, hint="give one at a time: --claim 7.0 --claim .pkg")
        # The claim may be for a draft of the user's that has no case in this folder.
        click.echo(printable(f"warning: {message}"), err=True)
