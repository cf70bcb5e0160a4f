"""`ibis-conformance verify`: checks a certificate, and with a parser its answers too."""

from collections.abc import Sequence
from pathlib import Path

import click

from ibis_harness.adapters.base import Parser
from ibis_harness.certify import grading, telling, verifying
from ibis_harness.certify.grading import Certificate
from ibis_harness.certify.record import identity
from ibis_harness.interrupts import raising_once
from ibis_harness.options.claim import draft_option
from ibis_harness.options.parser import parser_options
from ibis_harness.options.paths import FOLDER
from ibis_harness.reports.summary import say
from ibis_harness.run.stopping import Limits


@click.command("verify")
@click.argument("place", metavar="DIR", type=FOLDER)
@parser_options
@draft_option("Where a draft of the claim is that is not built in.")
@click.option("--jobs", "-j", type=click.IntRange(1, 256), metavar="N", help="Files at a time.")
def command(place: Path, parser: Parser, drafts: Sequence[str], jobs: int | None) -> None:
    """Work out a certificate again from its answers, and name whatever differs.

    With a parser, ask it every file again; without one, nothing is run. Exit 0 if the certificate
    is intact and says that its parser is certified, and 1 if not.
    """
    click.get_current_context().with_resource(raising_once())
    parser.take_drafts(drafts)
    if parser.arguments:
        with parser:  # A parser that cannot start should not cost the wait.
            pass
    problems, certificate = verifying.verify(place, parser.draft_folders)
    if certificate and parser.arguments and not problems:
        problems = _ask_again(parser, certificate, jobs)
    if problems or not certificate:
        for each in problems:
            say(f"- {each}")
        say("Not verified.", "red")
        raise SystemExit(1)
    telling.standing(certificate)
    say("The folder is intact: its outcomes follow from its answers and the corpus.")
    if parser.arguments:
        say("The parser was asked again, and did the same.")
    else:
        say("Only running the parser again, with --parser, shows that the answers are its own.")
    raise SystemExit(0 if certificate.certified else 1)


def _ask_again(parser: Parser, certificate: Certificate, jobs: int | None) -> list[str]:
    recorded = certificate.record.terms["parser"]
    for key, now in identity(parser).items():
        if now != recorded[key]:
            say(f"note: this parser differs from the certificate's in its {key}", "yellow")
    again, _ = grading.ask(parser, certificate.exam, jobs, Limits(level=certificate.level))
    problems = verifying.not_repeated(certificate, again.results)
    return [*problems, again.stopped] if again.stopped else problems
