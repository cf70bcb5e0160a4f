"""What `run` prints: the failures, the table by area, and the conclusion."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

import click

from ibis_corpus import ABSENT, Case
from ibis_harness.run.judge import shorten
from ibis_harness.run.results import LEVELS, Outcome, Result, Run, Score
from ibis_harness.terminal import printable

_BRIEF_FAILURES = 20
_BRIEF_LINES = 4
_FAILED: list[Outcome] = [each for each in Outcome if each not in (Outcome.PASS, Outcome.SKIPPED)]


def say(text: str = "", colour: str | None = None) -> None:
    click.secho(printable(text), fg=colour)


def explain(result: Result, case: Case | None, *, brief: bool = False) -> list[str]:
    """Why a case has its outcome, in lines for a person."""
    lines = list(_about(case)) if case else []
    wrong = [
        f"{each.pointer} should be {show(each.expected)}, and is {show(each.actual)}"
        for each in result.mismatches
    ]
    said = [f"> {line}" for line in result.output.splitlines() if line.strip()]
    for part in (result.detail.splitlines(), wrong, said):
        if brief and len(part) > _BRIEF_LINES:
            part = [*part[: _BRIEF_LINES // 2], "...", *part[-_BRIEF_LINES // 2 :]]
        lines += [shorten(line, 200) for line in part] if brief else part
    return lines


def _about(case: Case) -> Iterator[str]:
    yield f"{case.summary} ({case.clause})"
    for error in case.errors:
        place = (error.file or case.file) + (f":{error.line}" if error.line else "")
        yield f"fault: {error.rule} at {place}"


def show(value: object) -> str:
    return "absent" if value == ABSENT else json.dumps(value, ensure_ascii=False)


def print_run(run: Run, cases: Mapping[str, Case], gone: Sequence[str], *, verbose: bool) -> None:
    """`gone` has the known failures that are not in the corpus."""
    _print_failures(run, cases, verbose=verbose)
    if verbose:
        for result in run.results:
            if not result.scored and result.outcome is not Outcome.SKIPPED:
                say(f"either: {result.id}: {result.verdict or result.outcome}")
    for result in run.adapter_errors()[: None if verbose else 1]:
        say(f"adapter error: {result.id}", "yellow")
        for line in explain(result, None):
            say(f"    {line}")
    for result in run.stale():
        say(f"stale: {result.id} is a known failure, but now is: {result.outcome}", "yellow")
    for key in gone:
        say(f"stale: {key} is a known failure, but is not in the corpus", "yellow")
    corpus = f"{run.corpus.folder or run.corpus.version} ({run.corpus.digest[:12]})"
    shard = " (shard {}/{})".format(*run.shard) if run.shard else ""
    extent = f"{len(run.results)} of {run.corpus.size} cases{shard}"
    say(f"{run.parser.name} (version {run.parser.version}) on corpus {corpus}, {extent}\n")
    _print_table("area", run.by_area(), run.score())
    _print_table("version", run.by_version(), run.score())
    for line in _notes(run):
        say(line)


def _print_failures(run: Run, cases: Mapping[str, Case], *, verbose: bool) -> None:
    failures = [each for each in run.failures() if verbose or not each.known]
    shown = failures if verbose else varied(failures, _BRIEF_FAILURES)
    for result in shown:
        say(f"{result.outcome}: {result.id}{' (known)' if result.known else ''}", "red")
        for line in explain(result, cases.get(result.id), brief=not verbose and len(failures) > 2):
            say(f"    {line}")
    if len(shown) < len(failures):
        say(f"... and {len(failures) - len(shown)} more failures; --verbose lists them all")
    if shown:
        say(f"To repeat one: {run.repeat(shown[0].id)}\n")


def varied(failures: Sequence[Result], most: int) -> list[Result]:
    """A few failures of every outcome, so that a thousand false accepts do not hide one crash."""
    seen: dict[Outcome, int] = defaultdict(int)
    turns = {}
    for each in failures:
        turns[each.id] = seen[each.outcome] = seen[each.outcome] + 1
    chosen = sorted(failures, key=lambda each: turns[each.id])[:most]
    return sorted(chosen, key=lambda each: (_FAILED.index(each.outcome), each.id))


def _print_table(title: str, scores: Mapping[str, Score], total: Score) -> None:
    outcomes = [Outcome.PASS, *(each for each in _FAILED if total.outcomes.get(each))]
    rows = [[title, "scored", *outcomes, "skipped", "unscored"]]
    for name, score in (*scores.items(), ("total", total)):
        counts = [score.total, *(score.outcomes.get(each, 0) for each in outcomes)]
        rows.append([name, *(str(n or "-") for n in (*counts, score.skipped, score.unscored))])
    print_rows(rows)


def print_rows(rows: Sequence[Sequence[str]]) -> None:
    # Padded by hand: a table fitted to a narrow terminal or a CI log would lose digits.
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    for name, *cells in rows:
        say("  ".join([name.ljust(first), *map(str.rjust, cells, widths)]))
    say()


def _notes(run: Run) -> Iterator[str]:
    reasons = Counter(each.detail for each in run.results if each.outcome is Outcome.SKIPPED)
    for reason, count in reasons.most_common():
        yield f"skipped {count}: {reason}"
    if any("does not claim" in reason for reason in reasons):
        yield "To run such cases, claim the file kind, draft or version with --claim."
    unscored = [each for each in run.results if not each.scored]
    if either := Counter(each.verdict or each.outcome for each in unscored):
        counts = ", ".join(f"{count} {said}" for said, count in either.most_common())
        yield f"cases on which the text allows either verdict, never scored: {counts}"
    yield f"values compared: {sum(each.compared for each in run.results)}"
    for level in LEVELS:
        score = run.score(level)
        yield f"{level} level: {score.passed} of {score.total} pass"


def conclude(run: Run, gone: Sequence[str]) -> bool:
    """Print the last line, and return whether the run succeeds."""
    failures = run.failures()
    new = sum(not each.known for each in failures)
    stale = len(run.stale()) + len(gone)
    succeeds = run.succeeds() and not gone
    if not run.complete:
        text = "The results are incomplete: the run was interrupted, or a shard is missing."
    elif broken := len(run.adapter_errors()):
        text = f"The adapter failed on {broken} of the cases. Mend it, and run again."
    elif not run.scored():
        text = f"Does not conform: nothing was scored that shows a {run.level}."
    elif stale or new < len(failures):
        text = f"Failures: {new} new, {len(failures) - new} known. Stale entries: {stale}."
    elif failures:
        reader = " It conforms as a reader (--level reader)." if run.reached else ""
        text = f"Does not conform as a {run.level}: {new} of {run.score().total} fail.{reader}"
    else:
        extent = ", on the cases that were run" if run.partial or run.score().skipped else ""
        text = f"Conforms as a {run.reached or run.level}{extent}."
    say(text, "green" if succeeds else "red")
    return succeeds
