"""What `fuzz` prints at the end, and its exit code."""

from collections import Counter
from dataclasses import replace

from ibis_harness.fuzzing.findings import caveats
from ibis_harness.fuzzing.schedule import FAULTY, SORTS
from ibis_harness.fuzzing.search import Search, Tally
from ibis_harness.fuzzing.traits import name_of
from ibis_harness.fuzzing.witnesses import Witness
from ibis_harness.interrupts import INTERRUPTED
from ibis_harness.reports.summary import explain, print_rows, say, varied

_BRIEF_CAUSES = 20
Causes = list[tuple[str, list[Witness]]]


def report(search: Search, *, verbose: bool) -> int:
    """Print the causes, the counts and the conclusion, and give the exit code."""
    tally, causes, parser = search.tally, search.witnesses.causes(), search.parser
    _print_causes(search, causes, verbose=verbose)
    if tally.first_adapter_error:
        say("adapter error:", "yellow")
        for line in explain(tally.first_adapter_error, None):
            say(f"    {line}")
    for text, count in tally.not_made.most_common(None if verbose else _BRIEF_CAUSES):
        say(f"{text} (times seen: {count})", "yellow")
    run = f"seed {search.schedule.seed}, {search.budget.elapsed:.0f} s"
    say(f"{parser.name} (version {parser.version}), {run}\n")
    _print_tally(tally)
    if causes:
        counts = Counter(each[0].symptom.outcome for _, each in causes).most_common()
        say(f"causes: {', '.join(f'{count} {outcome}' for outcome, count in counts)}")
        say(f"To repeat them: {search.findings.repeat()}")
    text, code = _conclusion(search)
    say(text, "red" if code else "green")
    return code


def _print_causes(search: Search, causes: Causes, *, verbose: bool) -> None:
    shown = causes if verbose else _chosen(causes)
    for title, witnesses in shown:
        seen, first = sum(each.count for each in witnesses), witnesses[0]
        say(f"{causes.index((title, witnesses)) + 1}. {title} (times seen: {seen})", "red")
        for each in witnesses if verbose else [first]:
            setting = ", ".join([f"IBIS {each.case.version}", *each.case.drafts])
            path = search.findings.folder / each.id / each.case.file
            say(f"    {path} ({setting}; lines: {each.case.lines})")
        if len(witnesses) > 1 and not verbose:
            say(f"    and {len(witnesses) - 1} more saved")
        if needs := first.needs | first.context:
            say(f"    It needs: {name_of(needs)}.")
        case = first.case if first.symptom.on_illegal else None
        for line in (*explain(first.result, case, brief=not verbose), *caveats(first)):
            say(f"    {line}")
    if len(shown) < len(causes):
        say(f"... and {len(causes) - len(shown)} more causes; --verbose lists them all")
    if shown:
        say()


def _chosen(causes: Causes) -> Causes:
    """The commonest of each outcome: a lenient parser's false accepts must not hide its crash."""
    by_id = {each[1][0].id: each for each in causes}
    results = [replace(each[1][0].result, id=id) for id, each in by_id.items()]
    ids = {each.id for each in varied(results, _BRIEF_CAUSES)}
    return [each for id, each in by_id.items() if id in ids]


def _print_tally(tally: Tally) -> None:
    columns = (tally.tried, tally.failed, tally.skipped)
    rows = [["files", "tried", "disagree", "skipped"]]
    rows += [[sort, *(str(each[sort] or "-") for each in columns)] for sort in SORTS]
    print_rows([*rows, ["total", *(str(each.total() or "-") for each in columns)]])
    reach = {"versions": tally.versions, "drafts": tally.drafts, "rules broken": tally.rules}
    say(", ".join(f"{name}: {len(each)}" for name, each in reach.items()))
    say(f"values compared: {tally.compared}")


def _conclusion(search: Search) -> tuple[str, int]:
    tally, causes = search.tally, search.witnesses.found
    saved = f" Cases saved in {search.findings.folder}: {len(causes)}." if causes else ""
    scored = tally.tried - tally.skipped
    if search.budget.interrupted:
        return f"Interrupted.{saved}", INTERRUPTED
    if tally.adapter_errors:
        return f"The adapter failed on {tally.adapter_errors} of the examples.{saved}", 1
    if causes:
        return f"Disagrees on {tally.failed.total()} of {scored.total()} examples.{saved}", 1
    if lost := tally.not_made.total():
        return f"No disagreement in {scored.total()} examples, but {lost} could not be made.", 2
    if not scored or (tally.tried[FAULTY] and not scored[FAULTY]):
        why = "the parser skipped all that would show it" if tally.tried else "no file was tried"
        return f"Nothing is shown: {why}.", 1
    return f"No disagreement in {scored.total()} examples.", 0
