"""Runs set side by side: the names, figures and tables that the formats share."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal

import ibis_corpus
from ibis_corpus import Case, CorpusError
from ibis_harness.bird.trial.loading import load
from ibis_harness.library import cases_in
from ibis_harness.reports.changes import Changes
from ibis_harness.scoring.results import FIGURE_TITLES, LIBRARY, Level, Run, Score

Grouping = Literal["area", "version"]
GROUPINGS: tuple[Grouping, ...] = ("area", "version")
PROVENANCE = (
    "The expected verdicts are model-labelled from the text of the standard. "
    "The IBIS Open Forum has not endorsed them."
)
_NOTHING = Score({}, 0, 0)


@dataclass(frozen=True)
class Comparison:
    runs: Sequence[Run]
    cases: Mapping[str, Case] = field(default_factory=dict)
    """Empty if the corpus of the runs is not at hand."""
    changes: Sequence[Changes] = ()

    @cached_property
    def names(self) -> list[str]:
        """A name for each run, with as much more as it takes to tell it from the others."""
        names = [run.parser.name for run in self.runs]
        for extras in (
            [run.parser.version for run in self.runs],
            [f"#{number}" for number in range(1, len(names) + 1)],
        ):
            counts = Counter(names)
            pairs = zip(names, extras, strict=True)
            names = [f"{name} {extra}" if counts[name] > 1 else name for name, extra in pairs]
        return names

    @property
    def named(self) -> list[tuple[str, Run]]:
        return list(zip(self.names, self.runs, strict=True))

    @property
    def corpora(self) -> str:
        return " and ".join(dict.fromkeys(map(corpus_name, self.runs)))

    def cautions(self) -> Iterator[str]:
        """What a reader must know before comparing the figures."""
        mixed = len({run.corpus.digest for run in self.runs}) > 1
        if mixed:
            yield "The runs used different corpora, so their scores are not comparable."
        for name, run in self.named:
            extent = f"{len(run.results)} of {run.corpus.size} cases"
            if run.edited:
                yield f"The report of {name} was changed after its run."
            if declined := len(run.declined()):
                yield f"{name} declined {declined} of the cases that it claims."
            if mixed:
                yield f"{name} ran corpus {corpus_name(run)}."
            if not run.complete:
                yield f"{name} is incomplete, with {extent}: interrupted, or a shard is missing."
            elif run.partial:
                yield f"{name} ran only {extent}: {' '.join(run.filters)}"
            if broken := len(run.adapter_errors()):
                yield f"The adapter of {name} failed on {broken} of the cases; they are skipped."

    def scores(self, grouping: Grouping, level: Level) -> dict[str, list[Score]]:
        """For each area or version, the score of each run."""
        each = [
            run.by_area(level) if grouping == "area" else run.by_version(level) for run in self.runs
        ]
        keys = sorted({key for scores in each for key in scores})
        return {key: [scores.get(key, _NOTHING) for scores in each] for key in keys}

    @property
    def level(self) -> Level:
        return "validator" if any(run.level == "validator" for run in self.runs) else "reader"

    @property
    def scored(self) -> str:
        return "scored" if self.level == "validator" else "the legal cases"

    def overview(self) -> list[list[str]]:
        """A heading row, then a row for each run."""
        rows = [["parser", "version", *FIGURE_TITLES, "skipped", "level earned"]]
        for name, run in self.named:
            cells = map(str, (*run.figures(), run.score().skipped))
            rows.append([name, run.parser.version, *cells, standing(run)])
        return rows

    def breakdown(self, grouping: Grouping) -> list[list[str]]:
        """A heading row, then a row for each area or version."""
        rows = self.scores(grouping, self.level).items()
        return [[grouping, *self.names], *([key, *map(_cell, scores)] for key, scores in rows)]


def corpus_name(run: Run) -> str:
    return f"{run.corpus.version} ({run.corpus.digest[:12]})"


def standing(run: Run) -> str:
    return (run.reached or "neither") if run.complete else "incomplete"


def fraction(score: Score) -> str:
    return f"{score.passed}/{score.total}"


def percent(score: Score) -> str:
    """Rounded down, so that 100% means no failure."""
    return f"{100 * score.passed // score.total}%" if score.total else "-"


def _cell(score: Score) -> str:
    skipped = f"{score.skipped} skipped" if score.skipped else ""
    return ", ".join(filter(None, [fraction(score) if score.total else "", skipped])) or "-"


def cases_of(runs: Sequence[Run], folder: Path | None) -> dict[str, Case]:
    """The cases that every run used. None at all if they have changed: they would mislead."""
    if len(digests := {run.corpus.digest for run in runs}) > 1:
        return {}
    if runs[0].corpus.version == LIBRARY:
        return cases_in(runs[0])
    for place in [folder] if folder else dict.fromkeys(run.corpus.folder for run in runs):
        try:
            cases = load(place).cases
        except CorpusError:
            if folder:
                raise
            continue
        if ibis_corpus.digest(cases) in digests:
            return {case.id: case for case in cases}
    if folder:
        raise CorpusError(f"{folder} is not the corpus that was run: its digest differs")
    return {}
