"""The report in the terminal."""

from ibis_harness.reports import summary
from ibis_harness.reports.changes import Changes, Kind
from ibis_harness.reports.comparison import GROUPINGS, Comparison
from ibis_harness.reports.summary import print_rows, say

_BRIEF_CHANGES = 20
_COLOURS = {Kind.BROKEN: "red", Kind.SKIPPED: "yellow", Kind.FIXED: "green"}


def show(comparison: Comparison, *, verbose: bool) -> None:
    """One run as `run` showed it, or several side by side; then what changed."""
    alone = len(comparison.runs) == 1 and not comparison.changes
    if alone or verbose:
        for run in comparison.runs:
            summary.print_run(run, comparison.cases, (), verbose=verbose)
            summary.conclude(run, ())
            say()
    if not alone:
        say(f"Corpus {comparison.corpora}. Passed of {comparison.scored}:\n")
        for grouping in GROUPINGS:
            print_rows(comparison.breakdown(grouping))
        print_rows(comparison.overview())
        for caution in comparison.cautions():
            say(caution, "yellow")
    for changes in comparison.changes:
        _show_changes(changes, None if verbose else _BRIEF_CHANGES)


def _show_changes(changes: Changes, most: int | None) -> None:
    say(f"{changes.title}: {changes.headline}")
    for kind, found in changes.by_kind.items():
        for each in found[:most]:
            say(f"  {kind}: {each.id} ({each.before} -> {each.after})", _COLOURS.get(kind))
        if most and len(found) > most:
            say(f"  ... and {len(found) - most} more; --verbose lists them all")
