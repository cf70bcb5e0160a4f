"""The folder of a certificate."""

import hashlib
import json
from collections import Counter
from dataclasses import replace
from pathlib import Path

from jinja2 import FileSystemLoader

import ibis_corpus
from ibis_harness import output
from ibis_harness.certify.exam import GENERATED
from ibis_harness.certify.grading import Certificate
from ibis_harness.rendering.templating import ENVIRONMENT
from ibis_harness.reports import badge
from ibis_harness.reports.causes import leading
from ibis_harness.reports.summary import explain
from ibis_harness.scoring.results import Figures, Run

JSON, ANSWERS, PAGE, BADGE = "certificate.json", "answers.jsonl", "index.html", "badge.svg"
FAILED = "failed"
_TEMPLATES = ENVIRONMENT.overlay(loader=FileSystemLoader(Path(__file__).parent))


def texts(certificate: Certificate) -> dict[str, str]:
    """The files that follow from the answers."""
    text = json.dumps(certificate.to_json(), indent=1, allow_nan=False) + "\n"
    digest = hashlib.sha256(text.encode()).hexdigest()
    return {JSON: text, PAGE: _page(certificate, digest), BADGE: _badge(certificate)}


def write(out: Path, certificate: Certificate) -> None:
    """Fill a new or empty folder. The generated files that failed go there too, as a corpus."""
    cases = certificate.exam.cases
    ids = {key for cause in certificate.causes for key in cause.cases}
    failed = {
        key for each in ids if cases[each].area == GENERATED for key in (each, cases[each].twin)
    }
    with output.new_folder(out) as folder:
        for name, text in (texts(certificate) | {".gitattributes": "* -text\n"}).items():
            (folder / name).write_bytes(text.encode())
        with (folder / ANSWERS).open("wb") as stream:
            stream.writelines(certificate.record.lines())
        kept = (cases[key] for key in sorted(filter(None, failed)))
        ibis_corpus.write(folder / FAILED, ((each, each.files()) for each in kept))


def repeat(run: Run, id: str, out: Path) -> str:
    """The command that asks one file again."""
    if id.startswith(f"{GENERATED}/"):
        run = replace(run, corpus=replace(run.corpus, folder=str(out / FAILED)))
    return run.repeat(id)


def headline(certificate: Certificate) -> str:
    return f"Certified as a {certificate.level}" if certificate.certified else "Not certified"


def _page(certificate: Certificate, digest: str) -> str:
    run, cases = certificate.run, certificate.exam.cases
    results = {each.id: each for each in run.results}
    counted = [each for each in run.results if certificate.level == "validator" or not each.twin]
    return _TEMPLATES.get_template("certificate.html").render(
        certificate=certificate,
        headline=headline(certificate),
        terms=certificate.record.terms,
        claims=certificate.exam.claims,
        run=run,
        compared=sum(each.compared for each in run.results),
        sources=Counter(each.basis or GENERATED for each in counted),
        inferred=Figures.of(certificate.inferred),
        causes=[
            (each, explain(results[each.example], cases[each.example], brief=True))
            for _, each in leading(certificate.causes)
        ],
        digest=digest,
    )


def _badge(certificate: Certificate) -> str:
    claims, parser = certificate.exam.claims, certificate.run.parser
    level = certificate.level if certificate.certified else None
    message = f"self-certified {level}" if level else "not certified"
    about = f"{parser.name} {parser.version}: {badge.shares(certificate.run.figures())}"
    return badge.draw(str(claims), message, badge.COLOURS[level], about)
