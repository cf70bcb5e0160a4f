"""The results of a run with their files, and what tells the failing files from the others."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from ibis_corpus import Case
from ibis_harness.causes import messages
from ibis_harness.causes.constructs import Construct, Rank, Scan, scan
from ibis_harness.scoring.results import Outcome, Result

# Among fewer files that pass, some detail is always absent by chance.
_MANY_FILES = 100


class Group(NamedTuple):
    """Failures that one fix would mend, before they are ranked."""

    outcome: Outcome
    title: str
    results: Sequence[Result]
    evidence: str = ""


class Evidence:
    """Reads a file only when a question needs it. A case may be missing."""

    def __init__(self, results: Sequence[Result], cases: Mapping[str, Case]) -> None:
        self.results, self.cases = results, cases
        self._scans: dict[str, Scan] = {}
        self._sizes: dict[str, int] = {}

    def scan(self, result: Result) -> Scan:
        if result.id not in self._scans:
            case = self.cases.get(result.id)
            line = messages.line_named(result)
            self._scans[result.id] = scan(case, line) if case else Scan(frozenset())
        return self._scans[result.id]

    def size(self, result: Result) -> int:
        if result.id not in self._sizes:
            case = self.cases.get(result.id)
            self._sizes[result.id] = sum(map(len, case.files().values())) if case else 0
        return self._sizes[result.id]

    def count(self, results: Iterable[Result]) -> Counter[Construct]:
        return Counter(each for result in results for each in self.scan(result).constructs)

    @cached_property
    def accepted(self) -> Counter[Construct]:
        """For each construct, in how many legal files the parser has accepted it."""
        return self.count(e for e in self.results if e.verdict == "legal" == e.expected)

    def shared(self, results: Sequence[Result], others: Counter[Construct]) -> str:
        """Words for the construct that most of these files have, and none of the others."""
        passing = sum(n for each, n in others.items() if each.rank is Rank.PROFILE)
        own = {
            each: n
            for each, n in self.count(results).items()
            if not others[each] and (each.rank < Rank.DETAIL or passing >= _MANY_FILES)
        }
        best = min(own, key=lambda each: (-own[each], each), default=None)
        if best is None or not others or own[best] < max(2, len(results) / 2):
            return ""
        share = "All" if own[best] == len(results) else f"{own[best]} of the"
        return f"{share} {len(results)} files have {best.name}, and no file that passes has."


def listing(names: Sequence[str], most: int = 3) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more
