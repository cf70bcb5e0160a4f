"""What the page says of each parser, and its tables of figures."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ibis_harness import causes
from ibis_harness.causes import Cause
from ibis_harness.reports.causes import leading
from ibis_harness.reports.comparison import Comparison, Grouping, standing
from ibis_harness.reports.page.rows import Row, is_library
from ibis_harness.reports.standing import conclusion
from ibis_harness.reports.summary import counted, illustration
from ibis_harness.scoring.results import Figures, Run

_LEADING = 5
_RULE = re.compile(r"(?<!\S)[a-z0-9-]+/[a-z0-9-]+")


class Ranked(NamedTuple):
    cause: Cause
    leads: bool
    """Whether it is shown before the reader asks for all."""
    illustration: str
    rules: Sequence[str]
    """The words in its title and evidence that may be ids of rules."""
    known: bool


class Parser(NamedTuple):
    name: str
    run: Run
    standing: str
    conclusion: str
    causes: Sequence[Ranked]
    tally: Counter[str]
    """By mark. It adds up to the cases of the page."""


def parsers_of(comparison: Comparison, rows: Sequence[Row]) -> list[Parser]:
    words = _agreement if is_library(comparison) else _level
    return [
        Parser(
            name,
            run,
            *words(run),
            list(_ranked(run, comparison)),
            Counter(row.marks[at] for row in rows),
        )
        for at, (name, run) in enumerate(comparison.named)
    ]


def _level(run: Run) -> tuple[str, str]:
    return standing(run), conclusion(run)


def _agreement(run: Run) -> tuple[str, str]:
    """The user's own files earn no level."""
    if run.edited or not run.complete or run.adapter_errors():
        return "incomplete", conclusion(run)
    if not (files := (score := run.score()).total + len(run.declined())):
        return "incomplete", "Nothing was compared."
    if unlike := files - score.passed:
        extent = f"{unlike} of {counted(files, 'file')}"
        return "disagrees", f"It disagrees with the reference checker on {extent}."
    return "agrees", f"It agrees with the reference checker on {counted(files, 'file')}."


def _ranked(run: Run, comparison: Comparison) -> Iterator[Ranked]:
    found = causes.of(run, comparison.cases)
    first = {rank for rank, _ in leading(found, _LEADING)}
    results = {each.id: each for each in run.results}
    for rank, cause in enumerate(found, 1):
        example = results.get(cause.example) or results[cause.cases[0]]
        rules = list(dict.fromkeys(_RULE.findall(f"{cause.title} {cause.evidence}")))
        known = all(results[key].known for key in cause.cases)
        yield Ranked(cause, rank in first, illustration(cause, example), rules, known)


def breakdown(rows: Sequence[Row], grouping: Grouping) -> dict[str, list[Figures]]:
    """For each area or version, the figures of each run."""
    groups = defaultdict(list)
    for row in rows:
        groups[getattr(row, grouping)].append(row.results)
    return {
        key: [Figures.of(filter(None, results)) for results in zip(*groups[key], strict=True)]
        for key in sorted(groups)
    }
