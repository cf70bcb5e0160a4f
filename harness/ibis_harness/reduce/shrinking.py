"""Takes ever smaller parts out of the files, for as long as the disagreement survives."""

from collections.abc import Callable

from ibis_harness.reduce.bundle import Change, Edit
from ibis_harness.reduce.cuts import COARSEST_FIRST, Cuts
from ibis_harness.reduce.disagreement import Disagreement

# After so many cuts of one kind have failed in a row, another kind is likely to do better.
_FIRST_PATIENCE = 24


def shrink(disagreement: Disagreement, go_on: Callable[[], bool]) -> bool:
    """Return whether it came to the end: a file from which no one part can be taken."""
    patience = _FIRST_PATIENCE
    while go_on():
        size = disagreement.best.bundle.size
        finished = [_sweep(disagreement, cuts, patience, go_on) for cuts in COARSEST_FIRST]
        _drop_other_faults(disagreement)
        if all(finished) and disagreement.best.bundle.size >= size:
            return True
        patience *= 4
    return False


def _drop_other_faults(disagreement: Disagreement) -> None:
    for rule in sorted(disagreement.best.faults):
        best = disagreement.best
        if rule in best.faults:
            disagreement.adopt(disagreement.bench.mended(best.bundle, best.faults - {rule}))


def _sweep(
    disagreement: Disagreement, cuts: Cuts, patience: int, go_on: Callable[[], bool]
) -> bool:
    """Try all the cuts at once, then by halves, and so on down to each alone; False if cut short.

    It goes from the end of the list, where a cut that succeeds moves none that is still to try.
    """

    def listed() -> list[Change]:
        return [change for each in disagreement.best.outlines.values() for change in cuts(each)]

    changes = listed()
    step, failures = len(changes), 0
    while step:
        end = len(changes)
        while end > 0:
            if failures >= patience or not go_on():
                return False
            start = max(0, end - step)
            failures += 1
            if _gains(disagreement, changes[start:end]):
                changes, failures = listed(), 0
            end = min(start, len(changes))
        step = 0 if step == 1 else (min(step, len(changes)) + 1) // 2
    return True


def _gains(disagreement: Disagreement, changes: list[Change]) -> bool:
    best = disagreement.best
    smaller = best.bundle.edited(edit for change in changes for edit in change)
    mended = disagreement.bench.mended(smaller, best.faults)
    if mended and (orphans := mended.unread - best.unread):
        smaller = mended.bundle.edited(Edit(name, 0, 0, None) for name in orphans)
        mended = disagreement.bench.mended(smaller, best.faults)
    return bool(mended and mended.bundle.size < best.bundle.size and disagreement.adopt(mended))
