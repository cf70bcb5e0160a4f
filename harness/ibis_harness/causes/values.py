"""Groups wrong values by their path in the dump, and by how they are wrong."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ibis_harness.causes import symptoms
from ibis_harness.causes.evidence import Evidence, Group, listing
from ibis_harness.causes.symptoms import manner_of, path_of, power_of_ten
from ibis_harness.scoring.results import Outcome, Result

_TITLES = {
    symptoms.LOST: "Loses {}",
    symptoms.INVENTED: "Gives a value that the file has not for {}",
    symptoms.ZERO_FOR_NA: "Gives 0 for NA in {}",
    symptoms.ROUNDED: "Loses digits of {}",
    symptoms.SCALED: "Scales {} wrongly",
    symptoms.OTHER: "Misreads {}",
}
# These come of how numbers are read, wherever they stand.
_ANYWHERE = (symptoms.ZERO_FOR_NA, symptoms.ROUNDED)
_CORNERS = ("typ", "min", "max")


@dataclass
class _Misreading:
    manner: str
    paths: list[str]
    results: dict[str, Result] = field(default_factory=dict)
    powers: set[int] = field(default_factory=set)
    corners: set[str] = field(default_factory=set)

    def includes(self, other: "_Misreading") -> bool:
        """Whether the other, which is in no more files, is likely to be the same defect."""
        is_within = other.results.keys() <= self.results.keys()
        if is_within and other.paths[0] in self.paths:
            return True
        if other.manner != self.manner:
            return False
        if self.manner in _ANYWHERE or self.powers & other.powers:
            return True
        parent, _, name = other.paths[0].rpartition("/")
        is_beside = parent in (each.rpartition("/")[0] for each in self.paths)
        is_namesake = name in (each.rpartition("/")[2] for each in self.paths)
        # The members of a list's item, such as a model's, have little to do with each other.
        is_close = len(other.results) * 2 > len(self.results) or not parent.endswith("*")
        return is_namesake or (is_beside and is_within and is_close)

    def add(self, other: "_Misreading") -> None:
        self.paths += [each for each in other.paths if each not in self.paths]
        self.results |= other.results
        self.powers |= other.powers
        self.corners |= other.corners

    @property
    def title(self) -> str:
        what = listing(self.paths, 2)
        if self.corners < set(_CORNERS):
            what = f"the {' and '.join(e for e in _CORNERS if e in self.corners)} of {what}"
        return _TITLES[self.manner].format(what)


def groups(failures: Sequence[Result], evidence: Evidence) -> Iterator[Group]:
    """A file with two unlike wrong values is in two groups, so one defect hides no other."""
    merged: list[_Misreading] = []
    for each in sorted(_misreadings(failures), key=lambda each: (-len(each.results), each.paths)):
        if earlier := next((known for known in merged if known.includes(each)), None):
            earlier.add(each)
        else:
            merged.append(each)
    right = (each for each in evidence.results if each.compared and not each.mismatches)
    passing = evidence.count(right if merged else ())
    for each in merged:
        results = list(each.results.values())
        yield Group(Outcome.WRONG_VALUE, each.title, results, evidence.shared(results, passing))


def _misreadings(failures: Sequence[Result]) -> list[_Misreading]:
    found: dict[str, dict[str, _Misreading]] = defaultdict(dict)
    for result in failures:
        for mismatch in result.mismatches:
            path, manner = path_of(mismatch), manner_of(mismatch)
            each = found[path].setdefault(manner, _Misreading(manner, [path]))
            each.results[result.id] = result
            each.powers |= {power_of_ten(mismatch)} - {0}
            each.corners |= set(mismatch.pointer.split("/")) & set(_CORNERS) or {""}
    return [each for by_manner in found.values() for each in by_manner.values()]
