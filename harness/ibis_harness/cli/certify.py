"""`ibis-conformance certify`: puts a claim to the strict test, and writes the certificate."""

import secrets
from pathlib import Path

import click

from ibis_harness import output
from ibis_harness.adapters.base import Parser
from ibis_harness.adapters.journal import Journal
from ibis_harness.certify import folder, grading, telling
from ibis_harness.certify.exam import certifiable, set_exam
from ibis_harness.certify.record import Record, terms_of
from ibis_harness.interrupts import raising_once
from ibis_harness.options.claim import claim_options, draft_option
from ibis_harness.options.parser import parser_options
from ibis_harness.options.paths import PATH
from ibis_harness.options.running import running_options
from ibis_harness.reports.summary import say
from ibis_harness.run.stopping import Limits
from ibis_harness.scoring.results import Level
from ibis_spec import IbisError

_SEEDS = 2**48


@click.command("certify")
@parser_options
@draft_option("Claim this draft too. May be repeated.")
@claim_options
@running_options
@click.option("--seed", type=click.IntRange(0, _SEEDS), metavar="S", help="Default: a random one.")
@click.option("--out", type=PATH, metavar="DIR", required=True, help="A new or empty folder.")
def command(
    parser: Parser,
    level: Level,
    seed: int | None,
    out: Path,
    jobs: int | None,
    max_failures: int | None,
    keep_going: bool,
    resume: bool,
) -> None:
    """Test a parser's claim, and write a certificate with every answer.

    The claim is --up-to, with --scope and --draft, or is in the settings or the handshake. Files
    are generated afresh from the seed. A declined file, a crash or a timeout fails. Exit 0 if the
    parser is certified; if it is not, exit 1, and the folder says why.
    """
    output.check_folder(out)
    journal = Journal(out / f".journal{output.SCRATCH}", resume=resume)
    seed, drawn = _seed(journal, seed)
    context = click.get_current_context()
    context.with_resource(raising_once())
    with parser:  # Its handshake may hold the claim, on which the files depend.
        claims = certifiable(parser.claims)
    parser.journal = journal
    context.call_on_close(lambda: journal.close(finished=(out / folder.JSON).exists()))
    click.echo(f"Choosing and generating the files, with seed {seed}", err=True)
    exam = set_exam(claims, seed, parser.draft_folders)
    terms = terms_of(parser, exam, level, seed, drawn=drawn)
    asked, answers = grading.ask(
        parser, exam, jobs, Limits(max_failures, level, keep_going=keep_going)
    )
    record = Record(terms, answers)
    certificate = grading.Certificate(exam, record, {each.id: each for each in asked.results})
    folder.write(out, certificate)
    telling.causes(certificate, out)
    if asked.stopped:
        say(asked.stopped, "red")
    telling.standing(certificate)
    click.echo(f"wrote {click.format_filename(out / folder.PAGE)}", err=True)
    raise SystemExit(0 if certificate.certified else 1)


def _seed(journal: Journal, given: int | None) -> tuple[int, bool]:
    """The seed, and whether we drew it. A run that is resumed keeps its own."""
    seed = journal.notes.setdefault("seed", secrets.randbelow(_SEEDS) if given is None else given)
    if not isinstance(seed, int) or given not in (None, seed):
        raise IbisError(f"cannot resume: that run had the seed {seed}", "leave out --seed")
    return seed, journal.notes.setdefault("drawn", given is None) is True
