"""The report as an SVG badge."""

from ibis_harness.rendering.templating import ENVIRONMENT
from ibis_harness.reports.comparison import Comparison, corpus_name
from ibis_harness.scoring.results import Figures, Run
from ibis_spec.errors import IbisError

MARKER = "<!-- ibis-conformance badge -->"
_LABEL = "IBIS conformance"
# The text is stretched to its box, so a mean width serves for whatever font the viewer has.
_CHARACTER_WIDTH = 6.3
COLOURS = {"validator": "#1a7f37", "reader": "#0969da", None: "#bc4c00"}
_GREY = "#6e7781"


def render(comparison: Comparison) -> str:
    if len(comparison.runs) > 1:
        raise IbisError("a badge shows one parser", hint="give --badge one run, or its shards")
    (run,) = comparison.runs
    message, colour = _message(run)
    parser = f"{run.parser.name} {run.parser.version}"
    return draw(_LABEL, message, colour, f"{parser} on corpus {corpus_name(run)}")


def draw(label: str, message: str, colour: str, about: str) -> str:
    return ENVIRONMENT.get_template("badge.svg").render(
        title=f"{label}: {message}. {about}",
        texts=[(each, round(len(each) * _CHARACTER_WIDTH)) for each in (label, message)],
        colour=colour,
    )


def shares(figures: Figures) -> str:
    return ", ".join(f"{name} {each.share}" for name, each in figures._asdict().items())


def _message(run: Run) -> tuple[str, str]:
    """A badge travels without its report, so it owns up to all that was not run."""
    if run.edited or not run.complete:
        return "edited" if run.edited else "incomplete", _GREY
    if not (run.reached or run.scored()):
        return "nothing scored", _GREY
    declined = len(run.declined("validator"))
    left_out = {"declined": declined, "skipped": run.score().skipped - declined}
    parts = [shares(run.figures()), *(f"{count} {how}" for how, count in left_out.items() if count)]
    text = ", ".join([*parts, "partial run"] if run.partial else parts)
    return (f"{run.reached}: {text}" if run.reached else text), COLOURS[run.reached]
