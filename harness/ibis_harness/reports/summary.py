"""What `run` prints: the causes of the failures, the scores, and the conclusion."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

import click

from ibis_corpus import ABSENT, Case, Mismatch
from ibis_harness import causes
from ibis_harness.causes import Cause, messages
from ibis_harness.causes.symptoms import path_of
from ibis_harness.reports import standing
from ibis_harness.reports.causes import leading, unexcused
from ibis_harness.scoring.results import LIBRARY, Outcome, Result, Run, Score
from ibis_harness.terminal import printable, shorten
from ibis_harness.values.whole import source

_FEW_FAILURES = 2
_FEW_REASONS = 3
_WIDTH = 160
_BRIEF_LINES = 4
_FAILED: list[Outcome] = [each for each in Outcome if each not in (Outcome.PASS, Outcome.SKIPPED)]


def say(text: str = "", colour: str | None = None) -> None:
    click.secho(printable(text), fg=colour)


def explain(result: Result, case: Case | None, *, brief: bool = False) -> list[str]:
    """Why a case has its outcome, in lines for a person."""
    lines = list(_about(case)) if case else []
    wrong = [_wrong(each) for each in result.mismatches]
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
    found = causes.of(run, cases)
    found = found if verbose else unexcused(run, found)
    print_causes(run, found, cases, verbose=verbose)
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
    is_brief = bool(found) and not verbose  # The tables would push the causes off the screen.
    _print_table("area", {} if is_brief else run.by_area(), run.score())
    if not is_brief:
        _print_table("version", run.by_version(), run.score())
    for line in _notes(run, _FEW_REASONS if is_brief else None):
        say(line)


def print_causes(
    run: Run, found: Sequence[Cause], cases: Mapping[str, Case], *, verbose: bool = False
) -> None:
    """The leading causes. With `verbose`, all of them; then each failure in full."""
    if not found:
        return
    ids = {key for cause in found for key in cause.cases}
    results = {each.id: each for each in run.results if each.id in ids}
    ranks = {cause.id: rank for rank, cause in enumerate(run.causes or found, 1)}
    shown = found if verbose else [cause for _, cause in leading(found)]
    say(f"{counted(len(results), 'failure')}, {counted(len(found), 'cause')}. The best fix first:")
    for cause in shown:
        alone = f", {cause.wins} by this alone" if cause.wins < len(cause.cases) else ""
        count = counted(len(cause.cases), "file" if run.corpus.version == LIBRARY else "case")
        say(f"{ranks.get(cause.id, '-'):>3}. {cause.title} ({count}{alone})", "red")
        if note := illustration(cause, results[cause.example]):
            say(f"     {note}")
        say(f"     {run.repeat(cause.example)}")
    if len(shown) < len(found):
        more = len(ids - {key for cause in shown for key in cause.cases})
        rest = counted(len(found) - len(shown), "more cause")
        rest += f", of {counted(more, 'failure')}" if more else " in the same cases"
        say(f"... and {rest}; --verbose lists them all")
    say()
    for result in results.values() if verbose or len(results) <= _FEW_FAILURES else ():
        say(f"{result.outcome}: {result.id}{' (known)' if result.known else ''}", "red")
        for line in explain(result, cases.get(result.id)):
            say(f"    {line}")
        say()


def illustration(cause: Cause, example: Result) -> str:
    """One line on what the parser did with the cause's example."""
    if example.mismatches:
        named = (
            e for e in example.mismatches if path_of(e) in cause.title.replace(",", "").split()
        )
        seen = _wrong(next(named, example.mismatches[0]))
    elif example.outcome is Outcome.FALSE_ACCEPT:
        seen = ""
    else:
        seen = f"> {said}" if (said := messages.said(example)) else example.detail
    note = " -- ".join(filter(None, [seen, cause.evidence]))
    return note if len(note) <= _WIDTH else f"{note[:_WIDTH]}..."


def _wrong(mismatch: Mismatch) -> str:
    pointer, expected, actual = mismatch[:3]
    origin = "the reference's dump" if source(mismatch) == "dump" else "listed"
    return f"{pointer} should be {show(expected)}, and is {show(actual)} ({origin})"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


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


def _notes(run: Run, most: int | None) -> Iterator[str]:
    reasons = Counter(each.detail for each in run.results if each.outcome is Outcome.SKIPPED)
    shown = reasons.most_common(most)
    for reason, count in shown:
        yield f"skipped {count}: {reason}"
    if rest := reasons.total() - sum(count for _, count in shown):
        yield f"skipped {rest}: for other reasons, which --verbose lists"
    if any("does not claim" in reason for reason in reasons):
        yield "To run such cases, widen the claim with --up-to, --scope or --claim."
    unscored = [each for each in run.results if not each.scored]
    if either := Counter(each.verdict or each.outcome for each in unscored):
        counts = ", ".join(f"{count} {said}" for said, count in either.most_common())
        yield f"cases on which the text allows either verdict, never scored: {counts}"
    yield ""
    for title, fact in standing.facts(run):
        yield f"{title}: {fact}"


def conclude(run: Run, gone: Sequence[str]) -> bool:
    """Print the last line, and return whether the run succeeds."""
    succeeds = run.succeeds() and not gone
    colour = "green" if run.reached else "yellow"
    say(standing.conclusion(run, len(gone)), colour if succeeds else "red")
    return succeeds
