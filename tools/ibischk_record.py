"""The record of where ibischk and the corpus disagree, and how a run differs from it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from ibis_corpus import Case
from ibis_harness.scoring.results import Outcome, Result
from ibis_spec.errors import IbisError
from ibis_spec.textfile import read_toml

PATH = Path(__file__).parents[1] / "corpus" / "cross-check" / "ibischk.toml"
SCHEMA_VERSION = 1

# Each table of the record, with the verdicts that its cases may have.
KINDS = {
    "rejects": ("legal",),
    "accepts": ("illegal",),
    "crashes": ("legal", "illegal"),
    "other-reason": ("illegal",),
}
_KIND_OF = {
    Outcome.FALSE_REJECT: "rejects",
    Outcome.FALSE_ACCEPT: "accepts",
    Outcome.CRASH: "crashes",
    Outcome.TIMEOUT: "crashes",
}
_TEXTS = ("does", "clause", "why")


@dataclass(frozen=True)
class Group:
    """Cases on which ibischk does one thing, and why their verdict stands."""

    kind: str
    does: str
    clause: str
    why: str
    cases: tuple[str, ...]


@dataclass(frozen=True)
class Record:
    release: str
    groups: tuple[Group, ...]

    @classmethod
    def load(cls, path: Path) -> "Record":
        data = read_toml(path)
        if data.pop("schema_version", None) != SCHEMA_VERSION or "release" not in data:
            raise IbisError(f"{path} needs `schema_version = {SCHEMA_VERSION}` and a `release`")
        release = str(data.pop("release"))
        for kind, tables in data.items():
            if kind not in KINDS or not isinstance(tables, list):
                names = ", ".join(f"[[{each}]]" for each in KINDS)
                raise IbisError(f"{path} has {kind}, but its tables are {names}")
        groups = (_group(path, kind, each) for kind in KINDS for each in data.get(kind, ()))
        return cls(release, tuple(groups))

    @property
    def kinds(self) -> dict[str, str]:
        """The kind under which each case is recorded."""
        return {id: group.kind for group in self.groups for id in group.cases}

    def faults(self, cases: Mapping[str, Case]) -> Iterator[str]:
        """What can be told without ibischk."""
        counts = Counter(id for group in self.groups for id in group.cases)
        for id, kind in self.kinds.items():
            if counts[id] > 1:
                yield f"{id} is recorded {counts[id]} times"
            if id not in cases or cases[id].drafts:
                yield f"{id} is no case of a ratified version"
            elif cases[id].verdict not in KINDS[kind]:
                yield f"{id} is under [[{kind}]], but its verdict is {cases[id].verdict}"

    def differences(self, results: Iterable[Result]) -> Iterator[str]:
        """Each disagreement that is not recorded, and each entry that no longer holds."""
        kinds = self.kinds
        for result in results:
            seen = _KIND_OF.get(result.outcome) if result.counts() else None
            recorded = kinds.get(result.id)
            # Only a reader can tell the reason. A run shows whether the case is still rejected.
            if recorded == "other-reason" and result.verdict == "illegal":
                continue
            if recorded and recorded != seen:
                yield f"stale: {result.id} is under [[{recorded}]], and is now: {result.outcome}"
            elif seen != recorded:
                yield f"unexplained: {result.id} belongs under [[{seen}]], or its verdict is wrong"


def _group(path: Path, kind: str, table: object) -> Group:
    if isinstance(table, dict) and table.keys() == {*_TEXTS, "cases"}:
        texts, cases = [table[key] for key in _TEXTS], table["cases"]
        words = [*texts, *cases] if cases and isinstance(cases, list) else [None]
        if all(each and isinstance(each, str) for each in words):
            return Group(kind, table["does"], table["clause"], table["why"], tuple(cases))
    wanted = f"the texts {', '.join(_TEXTS)} and a list of cases"
    raise IbisError(f"{path}: each [[{kind}]] has {wanted}, unlike {str(table)[:100]}")
