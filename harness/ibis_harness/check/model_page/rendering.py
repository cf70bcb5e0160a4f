"""The page as one HTML file, which needs no other file, no script and no network."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from pathlib import Path

from jinja2 import FileSystemLoader
from markupsafe import Markup

from ibis_harness import output, workers
from ibis_harness.check.model_page.sheets import Examined
from ibis_harness.rendering.templating import ENVIRONMENT
from ibis_spec import IbisError, Rule

MARKER = "ibis-conformance model quality"
_SEVERITIES = ("error", "warning", "note")
# With fewer plots, starting workers takes longer than drawing.
_WORTH_WORKERS = 100


def prepare(path: Path, force: bool) -> None:
    """Raise now what would keep the page from being written."""
    if find_spec("matplotlib") is None:
        hint = "install the extra: pip install 'ibis-conformance[plots]'"
        raise IbisError("--html needs Matplotlib, which is not installed", hint=hint)
    output.check_file(path, marker=MARKER, force=force)


def render(
    files: Sequence[tuple[str, Examined]],
    failures: Sequence[str],
    rules: Mapping[str, Rule],
    jobs: int | None,
) -> str:
    """`files` has the line that sums each up, and `failures` why others have no verdict."""
    from ibis_harness.check.model_page import drawing

    pictures = [each for _, file in files for sheet in file.sheets for each in sheet.pictures]
    jobs = jobs or ((os.cpu_count() or 1) if len(pictures) >= _WORTH_WORKERS else 1)
    drawn = iter(list(workers.in_order(drawing.svg, pictures, jobs)))
    environment = ENVIRONMENT.overlay(loader=FileSystemLoader(Path(__file__).parent))
    return environment.get_template("page.html").render(
        marker=MARKER,
        title=Path(files[0][1].report.path).name if len(files) == 1 else f"{len(files)} files",
        files=[
            {"summary": summary, "counts": _counts(file, rules), "sheets": file.sheets}
            for summary, file in files
        ],
        failures=failures,
        colours=drawing.COLOURS,
        marks=drawing.MARKS,
        next_svg=lambda: Markup(next(drawn)),
    )


def _counts(file: Examined, rules: Mapping[str, Rule]) -> list[tuple[Rule, str, int]]:
    counts = Counter((x.severity, x.rule) for sheet in file.sheets for x in sheet.findings)
    order = sorted(counts, key=lambda key: (_SEVERITIES.index(key[0]), key[1]))
    return [(rules.get(id) or Rule(id, "", ""), kind, counts[kind, id]) for kind, id in order]
