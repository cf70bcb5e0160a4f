"""The report as an SVG badge."""

from ibis_harness.reports.comparison import Comparison, corpus_name, fraction, percent
from ibis_harness.reports.templating import ENVIRONMENT
from ibis_harness.run.results import Run
from ibis_spec.errors import IbisError

MARKER = "<!-- ibis-conformance badge -->"
_LABEL = "IBIS conformance"
# The text is stretched to its box, so a mean width serves for whatever font the viewer has.
_CHARACTER_WIDTH = 6.3
_GREEN, _BLUE, _ORANGE, _GREY = "#1a7f37", "#0969da", "#bc4c00", "#6e7781"


def render(comparison: Comparison) -> str:
    if len(comparison.runs) > 1:
        raise IbisError("a badge shows one parser", hint="give --badge one run, or its shards")
    (run,) = comparison.runs
    message, colour = _message(run)
    parser = f"{run.parser.name} {run.parser.version}"
    return ENVIRONMENT.get_template("badge.svg").render(
        title=f"{_LABEL}: {message}. {parser} on corpus {corpus_name(run)}",
        texts=[(each, round(len(each) * _CHARACTER_WIDTH)) for each in (_LABEL, message)],
        colour=colour,
    )


def _message(run: Run) -> tuple[str, str]:
    """A badge travels without its report, so it owns up to all that was not run."""
    if not run.complete:
        return "incomplete", _GREY
    if not (run.reached or run.scored()):
        return "nothing scored", _GREY
    score = run.score(run.reached)
    if run.reached:
        text = f"{run.reached}, {fraction(score)}"
        colour = _GREEN if run.reached == "validator" else _BLUE
    else:
        text, colour = f"{percent(score)} of {run.level} cases", _ORANGE
    skipped = f", {score.skipped} skipped" if score.skipped else ""
    return text + skipped + (", partial run" if run.partial else ""), colour
