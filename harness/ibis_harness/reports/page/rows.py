"""Each case of a comparison, with what every run made of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import ibis_spec
from ibis_corpus import Case
from ibis_harness.reports.comparison import Comparison
from ibis_harness.reports.page import marks
from ibis_harness.scoring.results import LIBRARY, Result

LPB = "LPB"


@dataclass(frozen=True)
class Row:
    first: Result
    """Of any run that has the case."""
    case: Case | None
    results: Sequence[Result | None]
    """For each run."""
    is_users: bool
    """A file of the user's own, which has no area and lists no values."""

    @property
    def area(self) -> str:
        return "" if self.is_users else self.first.area

    @cached_property
    def marks(self) -> list[str]:
        return list(map(marks.mark, self.results))

    @cached_property
    def version(self) -> str:
        """That which the case is written for. A design of LPB is of no IBIS version."""
        file = self.case.file if self.case else self.first.id
        if self.area == "lpb" or file.lower().endswith(".xml"):
            return LPB
        version = self.first.written_for or self.first.version
        return f"IBIS {version}" if version in ibis_spec.standard().versions else "unknown"


def rows_of(comparison: Comparison) -> list[Row]:
    by_run = [{each.id: each for each in run.results} for run in comparison.runs]
    firsts = {key: each for results in reversed(by_run) for key, each in results.items()}
    return [
        Row(
            first,
            comparison.cases.get(key),
            [results.get(key) for results in by_run],
            is_library(comparison),
        )
        for key, first in sorted(firsts.items())
    ]


def is_library(comparison: Comparison) -> bool:
    """Whether the runs are of `compare`, so that the cases are the user's own files."""
    return all(run.corpus.version == LIBRARY for run in comparison.runs)
