"""Sorts failures into groups, charges each unproven case to its twin's, and ranks the groups."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from ibis_corpus import Case
from ibis_harness.causes import faults, refusals, values
from ibis_harness.causes.evidence import Evidence, Group
from ibis_harness.scoring.cause import Cause
from ibis_harness.scoring.results import Level, Outcome, Result, Run

_UNPROVEN = "Rejects illegal files whose legal twins it does not accept"


def of(run: Run, cases: Mapping[str, Case]) -> list[Cause]:
    """The causes that a run has stored, or, if those are not of its failures, new ones."""
    stored = {key for cause in run.causes for key in cause.cases}
    if stored == {each.id for each in run.failures()}:
        return list(run.causes)
    return find(run.results, cases, run.level)


def find(
    results: Iterable[Result], cases: Mapping[str, Case], level: Level = "validator"
) -> list[Cause]:
    """The causes of the failures, best fix first. The results that pass are needed as evidence.

    Without the cases, only the messages, paths and ids are left to go by.
    """
    evidence = Evidence(list(results), cases)
    failures = {each.id: each for each in evidence.results if each.fails(level)}
    charged = defaultdict(list)
    own = []
    for result in failures.values():
        if _fails_for_its_twin(result, failures.get(result.twin or "")):
            charged[result.twin].append(result.id)
        else:
            own.append(result)
    groups = _groups(own, evidence)
    members = [
        [key for each in group.results for key in (each.id, *charged.get(each.id, ()))]
        for group in groups
    ]
    shares = Counter(key for keys in members for key in keys)
    causes = [
        Cause(
            hashlib.sha256(ascii(group.title).encode()).hexdigest()[:6],
            str(group.outcome),
            group.title,
            tuple(keys),
            sum(shares[key] == 1 for key in keys),
            min(group.results, key=lambda e: (shares[e.id], evidence.size(e), e.id)).id,
            group.evidence,
        )
        for group, keys in zip(groups, members, strict=True)
    ]
    # A case that needs two fixes counts half for each.
    return sorted(causes, key=lambda e: (-sum(1 / shares[key] for key in e.cases), e.title))


def _fails_for_its_twin(result: Result, twin: Result | None) -> bool:
    if twin is None or twin.verdict == "legal":
        return False
    return result.outcome in (Outcome.UNPROVEN, twin.outcome)


def _groups(failures: list[Result], evidence: Evidence) -> list[Group]:
    misread, missed, unproven, refused = [], [], [], []
    for each in failures:
        if each.outcome is Outcome.FALSE_ACCEPT:
            missed.append(each)
        elif each.outcome is Outcome.UNPROVEN:
            unproven.append(each)  # Its twin is in another shard.
        elif each.mismatches:
            misread.append(each)
        else:
            refused.append(each)
    return [
        *values.groups(misread, evidence),
        *faults.groups(missed, evidence),
        *refusals.groups(refused, evidence),
        *([Group(Outcome.UNPROVEN, _UNPROVEN, unproven)] if unproven else []),
    ]
