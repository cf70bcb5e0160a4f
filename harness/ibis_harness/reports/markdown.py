"""The report as Markdown, short enough for a pull request or the summary of a CI job."""

from collections.abc import Iterator, Sequence

from ibis_harness import causes
from ibis_harness.rendering.escaping import as_text
from ibis_harness.reports.causes import leading, unexcused
from ibis_harness.reports.changes import Changes
from ibis_harness.reports.comparison import GROUPINGS, PROVENANCE, Comparison
from ibis_harness.reports.standing import conclusion, facts
from ibis_harness.reports.summary import varied
from ibis_harness.scoring.results import FIGURE_TITLES, Run

MARKER = "<!-- ibis-conformance Markdown report -->"
_MOST_ROWS = 25


def render(comparison: Comparison) -> str:
    blocks = [
        f"{MARKER}\n## IBIS conformance",
        f"Corpus {as_text(comparison.corpora)}. {PROVENANCE}",
        *(f"> **Note:** {as_text(each)}" for each in comparison.cautions()),
        _table(comparison.overview()),
    ]
    blocks.append("\n".join(_standing(name, run) for name, run in comparison.named))
    for name, run in comparison.named:
        blocks += _causes(comparison, name, run)
    for changes in comparison.changes:
        blocks += _changes(changes)
    for grouping in GROUPINGS:
        heading = f"### By {grouping}: passed of {comparison.scored}"
        blocks += [heading, _table(comparison.breakdown(grouping))]
    for name, run in comparison.named:
        blocks += _failures(comparison, name, run)
    return "\n\n".join(blocks) + "\n"


def _table(rows: Sequence[Sequence[str]], align: str = "--:") -> str:
    heading, *body = ([as_text(cell) for cell in row] for row in rows)
    rule = ["---", *[align] * (len(heading) - 1)]
    return "\n".join(f"| {' | '.join(row)} |" for row in (heading, rule, *body))


def _standing(name: str, run: Run) -> str:
    more = (f"{title}: {fact}" for title, fact in facts(run) if title not in FIGURE_TITLES)
    return f"- {as_text(name)}: {as_text(conclusion(run))} ({as_text('; '.join(more))})"


def _changes(changes: Changes) -> Iterator[str]:
    yield f"### {as_text(changes.title)}"
    yield changes.headline
    rows = [
        [each.id, kind, each.before, each.after]
        for kind, found in changes.by_kind.items()
        for each in found[:_MOST_ROWS]
    ]
    if rows:
        yield _table([["case", "change", "before", "after"], *rows], "---")
    yield from _left_out(sum(map(len, changes.by_kind.values())) - len(rows))


def _causes(comparison: Comparison, name: str, run: Run) -> Iterator[str]:
    found = unexcused(run, causes.of(run, comparison.cases))
    rows = [
        [
            str(rank),
            str(len(each.cases)),
            f"{each.title}. {each.evidence}",
            run.repeat(each.example),
        ]
        for rank, each in leading(found)
    ]
    if rows:
        yield f"### Causes of the failures of {as_text(name)}: {len(found)}"
        yield _table([["rank", "cases", "cause", "to run its smallest case"], *rows], "---")
    yield from _left_out(len(found) - len(rows))


def _failures(comparison: Comparison, name: str, run: Run) -> Iterator[str]:
    if not (failures := run.failures()):
        return
    new = [each for each in failures if not each.known]
    known = len(failures) - len(new)
    yield f"### Failures of {as_text(name)}: {len(failures)}" + (
        f", {known} known" if known else ""
    )
    rows = [
        [each.id, each.outcome, case.summary if (case := comparison.cases.get(each.id)) else ""]
        for each in varied(new, _MOST_ROWS)
    ]
    if rows:
        yield _table([["case", "outcome", "about"], *rows], "---")
    yield from _left_out(len(new) - len(rows))


def _left_out(count: int) -> Iterator[str]:
    if count:
        yield f"And {count} more, which the HTML report lists."
