"""Joins the reports of `run --shard`."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from ibis_harness.scoring.results import Run
from ibis_spec.errors import IbisError


def merge(runs: Iterable[Run]) -> list[Run]:
    """Join the shards of each parser, and leave other runs as they are, in order.

    A joined run that lacks a shard is incomplete.
    """
    groups: dict[object, list[Run]] = defaultdict(list)
    for index, run in enumerate(runs):
        groups[(run.parser.name, run.parser.version) if run.shard else index].append(run)
    return [_join(group) if group[0].shard else group[0] for group in groups.values()]


def _join(runs: Sequence[Run]) -> Run:
    first = runs[0]
    shards = [run.shard for run in runs if run.shard]
    alike: dict[str, Collection[object]] = {
        "corpus": {run.corpus.digest for run in runs},
        "filters": {run.filters for run in runs},
        "claims": {str(run.parser.claims and run.parser.claims.to_json()) for run in runs},
        "level": {run.level for run in runs},
        "number of shards": {count for _, count in shards},
    }
    for what, values in alike.items():
        if len(values) > 1:
            raise IbisError(f"the shards of {first.parser.name} differ in their {what}")
    (index, count), times = Counter(shards).most_common(1)[0]
    if times > 1:
        raise IbisError(f"shard {index}/{count} of {first.parser.name} is given twice")
    results = sorted((each for run in runs for each in run.results), key=lambda each: each.id)
    return replace(
        first,
        results=tuple(results),
        complete=len(runs) == count and all(run.complete for run in runs),
        shard=None,
        edited=any(run.edited for run in runs),
        started=min(run.started for run in runs),
        seconds=sum(run.seconds for run in runs),
    )
