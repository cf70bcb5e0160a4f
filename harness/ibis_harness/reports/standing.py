"""What a run has earned, in words that claim no more than it shows."""

from collections.abc import Iterator

from ibis_harness.scoring.results import Run

_MOST_NAMED = 3


def facts(run: Run) -> Iterator[tuple[str, str]]:
    """The claim, the three figures, and how much of the claim was put to the test."""
    if run.parser.claims:
        yield "claim", str(run.parser.claims)
    for title, figure in run.figures().titled().items():
        yield title, str(figure)
    yield "values compared", f"{sum(each.compared for each in run.results):,}"
    if (rules := run.rules_tested()) and rules.total:
        yield "error rules of the claim tested", str(rules)
    if declined := len(run.declined("validator")):
        yield "claimed cases declined", f"{declined:,}"


def shortfall(run: Run) -> str:
    """Why a run in which nothing fails has earned no level."""
    if declined := len(run.declined()):
        return f"the parser declined {declined:,} of the cases that it claims"
    return values_wanting(run)


def values_wanting(run: Run) -> str:
    if (missing := run.values_not_given) is None:
        return "this older report does not say which values the parser offers"
    if not run.figures().values.total:
        return "no value of the parser's was compared"
    more = f" and {len(missing) - _MOST_NAMED} more" if len(missing) > _MOST_NAMED else ""
    return f"the parser does not offer the required {', '.join(missing[:_MOST_NAMED])}{more}"


def conclusion(run: Run, gone: int = 0) -> str:
    """One sentence. `gone` counts the known failures that are not in the corpus."""
    failures = run.failures()
    new = sum(not each.known for each in failures)
    stale = len(run.stale()) + gone
    if run.edited:
        return "This report was changed after its run, so it shows nothing. Run again."
    if not run.complete:
        return "The results are incomplete: the run ended early, or a shard is missing."
    if broken := len(run.adapter_errors()):
        return f"The adapter failed on {broken} of the cases. Mend it, and run again."
    if not run.scored():
        return f"Does not conform: nothing was scored that shows a {run.level}."
    if stale or new < len(failures):
        return f"Failures: {new} new, {len(failures) - new} known. Stale entries: {stale}."
    if failures:
        reader = " It conforms as a reader (--level reader)." if run.reached else ""
        return f"Does not conform as a {run.level}: {new} of {run.score().total} fail.{reader}"
    if not run.reached:
        return f"No case fails, but no level is earned: {shortfall(run)}."
    extent = ", on the cases that were run" if run.partial or run.score().skipped else ""
    return f"Conforms as a {run.reached}{extent}."
