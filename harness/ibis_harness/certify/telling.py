"""What `certify` and `verify` print."""

from pathlib import Path

from ibis_harness.certify import folder
from ibis_harness.certify.grading import Certificate
from ibis_harness.reports.causes import leading
from ibis_harness.reports.standing import facts
from ibis_harness.reports.summary import counted, illustration, say
from ibis_harness.scoring.results import Figures


def causes(certificate: Certificate, out: Path) -> None:
    results = {each.id: each for each in certificate.run.results}
    shown = leading(certificate.causes)
    for rank, cause in shown:
        say(f"{rank:>3}. {cause.title} ({counted(len(cause.cases), 'case')})", "red")
        if note := illustration(cause, results[cause.example]):
            say(f"     {note}")
        say(f"     {folder.repeat(certificate.run, cause.example, out)}")
    if more := len(certificate.causes) - len(shown):
        say(f"... and {counted(more, 'more cause')}, which {folder.JSON} lists")
    if shown:
        say()


def standing(certificate: Certificate) -> None:
    run = certificate.run
    say(f"{run.parser.name} (version {run.parser.version})")
    for title, fact in facts(run):
        say(f"{title}: {fact}")
    inferred = Figures.of(certificate.inferred).titled().items()
    say(f"inferred, so not required: {', '.join(f'{title} {each}' for title, each in inferred)}")
    if certificate.certified:
        say(f"{folder.headline(certificate)}.", "green")
        return
    say(f"{folder.headline(certificate)}: {'; '.join(certificate.reasons())}.", "red")
    if certificate.level == "validator" and run.conforms("reader"):
        say("These answers would earn --level reader.")
