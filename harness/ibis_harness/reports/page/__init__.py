"""The report as one HTML page that needs no other file and no network."""

import base64
import hashlib
from bisect import bisect
from collections import Counter

from markupsafe import Markup

from ibis_harness import manual
from ibis_harness.rendering.templating import ENVIRONMENT, FOLDER
from ibis_harness.reports.comparison import GROUPINGS, PROVENANCE, Comparison
from ibis_harness.reports.page import data, marks, tables
from ibis_harness.reports.page.rows import is_library, rows_of
from ibis_harness.scoring.results import FIGURE_TITLES, Figure, Figures, Outcome, Run

MARKER = '<meta name="generator" content="ibis-conformance">'
_SCRIPTS = ("dom.js", "address.js", "search.js", "list.js", "source.js", "case.js", "main.js")
_SHADES = (25, 50, 90, 100)  # The percentages at which a figure changes colour.


def render(comparison: Comparison) -> str:
    rows, library = rows_of(comparison), is_library(comparison)
    parsers = tables.parsers_of(comparison, rows)
    noun = "file" if library else "case"
    groupings = [each for each in GROUPINGS if not (library and each == "area")]
    script = "".join(['"use strict";\n', *map(_asset, _SCRIPTS)])
    return ENVIRONMENT.get_template("page/page.html").render(
        comparison=comparison,
        library=library,
        noun=noun,
        parsers=parsers,
        total=len(rows),
        breakdowns={each: tables.breakdown(rows, each) for each in groupings},
        figures=list(zip(Figures._fields, FIGURE_TITLES, marks.MISSES, strict=True)),
        columns=[each for each in marks.MEANINGS if any(one.tally[each] for one in parsers)],
        failing=any(one.tally[each] for one in parsers for each in marks.FAILURES),
        index=data.index(rows, parsers, noun),
        details=data.details(rows, comparison.cases),
        style=Markup(_asset("page.css")),
        script=Markup(script),
        # The page's policy lets this one script run, whatever a parser has printed.
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        marks=marks,
        manual=manual,
        provenance=PROVENANCE,
        skips=_skips,
        shade=_shade,
    )


def _asset(name: str) -> str:
    return (FOLDER / "page" / name).read_text(encoding="utf-8")


def _shade(figure: Figure) -> int:
    return bisect(_SHADES, 100 * figure.right // figure.total)


def _skips(run: Run) -> list[tuple[str, int]]:
    skipped = (each for each in run.results if marks.mark(each) == Outcome.SKIPPED)
    return Counter(each.detail for each in skipped).most_common()
