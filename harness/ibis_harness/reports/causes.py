"""Which causes a short report shows."""

from collections import Counter
from collections.abc import Sequence

from ibis_harness.causes import Cause
from ibis_harness.scoring.results import Run

_MOST_SHOWN = 10
_OF_EACH_OUTCOME = 3


def unexcused(run: Run, causes: Sequence[Cause]) -> list[Cause]:
    """The causes of the failures that are not known ones."""
    known = {each.id for each in run.results if each.known}
    return [each for each in causes if not known.issuperset(each.cases)]


def leading(causes: Sequence[Cause], most: int = _MOST_SHOWN) -> list[tuple[int, Cause]]:
    """The first few of each outcome, with their ranks: many missed faults must hide no crash."""
    seen: Counter[str] = Counter()
    turns = []
    for rank, cause in enumerate(causes, 1):
        turn = seen[cause.outcome]
        turns.append((turn >= _OF_EACH_OUTCOME, turn > 0, rank))
        seen[cause.outcome] += 1
    ranks = sorted(rank for *_, rank in sorted(turns)[:most])
    return [(rank, causes[rank - 1]) for rank in ranks]
