"""What an area declares about valid files, which the spec data cannot say.

A *member* is written as in the spec data: a sub-parameter as `Vinl`, a child keyword as `[Ramp]`.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from ibis_generators.output.expected import Derive
from ibis_generators.output.ordering import Conventions, Names, listed
from ibis_spec import Check, Profile, Reference

# Each is given a `Part`, which is defined in terms of these.
Maker = TypeVar("Maker", bound=Callable[[Any, Any], object])
# The stage of a keyword that only the spec data describes, as it may refer to anything.
LAST = 9


@dataclass(frozen=True)
class Feature:
    """One thing that can be added to a keyword: a member, or else named by two or more words."""

    name: str
    # It is called with the keyword and the feature's name. None makes a member from the spec data.
    make: Callable[[Any, str], object] | None = None
    # The features of a lower stage are made first.
    stage: int = 0
    # How often it is chosen among those of its stage. With 0, only when it is needed or asked for.
    weight: int = 1
    # The values that sub-parameters of the keyword must have.
    only_if: Mapping[str, Sequence[str]] = field(default_factory=dict)
    # The members that are made before it.
    needs: Sequence[str] = ()
    # The ids of keywords, or kinds of file, that it makes elsewhere and that are not made alone.
    provides: Sequence[str] = ()
    # Any other condition. It may ask for the profile and facts, but not for the keyword's lines.
    applies: Callable[[Any], object] | None = None
    # The first version to make it in, if the form that earlier ones give it is in doubt.
    since: str = "1.1"


def is_member(name: str) -> bool:
    """Any other feature has a name of two or more words, as no sub-parameter has."""
    return name.startswith("[") or " " not in name


class Demand(NamedTuple):
    check: Check
    applies: Callable[[Profile], object]


class Features(Conventions):
    """Each module of an area has one, called `features`. `"*"` stands for any kind of file."""

    def __init__(self) -> None:
        super().__init__()
        self.under: dict[str, list[Feature]] = defaultdict(list)
        self.demands: dict[str, list[Demand]] = defaultdict(list)
        self.suppliers: dict[str, list[Callable[[Any, Reference], object]]] = defaultdict(list)
        self.derived: dict[str, list[Derive]] = defaultdict(list)
        self.in_doubt: list[tuple[str, str, str]] = []

    def __iter__(self) -> Iterator[Feature]:
        return (each for features in self.under.values() for each in features)

    def add(self, under: Names, *names: str, **options: Any) -> Callable[[Maker], Maker]:
        """Declare a function that adds each of `names` to the keywords `under`.

        The options are those of `Feature`. A member that a profile lacks is left out, and so is
        another feature if the profile has nothing that it provides or lacks something it needs.
        """

        def declare(make: Maker) -> Maker:
            self.by_data(under, *names, make=make, **options)
            return make

        return declare

    def by_data(self, under: Names, *members: str, **options: Any) -> None:
        """Have members made from the spec data, with options or in spite of other rules."""
        for id in listed(under):
            self.under[id] += [Feature(name, **options) for name in members]

    def demand(
        self, under: Names, applies: Callable[[Profile], object] = bool, **check: Any
    ) -> None:
        """Add a member rule that generated files keep. `check` is as for `ibis_spec.Check`."""
        for id in listed(under):
            self.demands[id].append(Demand(Check(**check), applies))

    def doubtful(self, id: str, name: str = "", value: str = "") -> None:
        """Never generate a keyword, sub-parameter or choice that the text may not have."""
        self.in_doubt.append((id, name, value))

    def effective(self, *ids: str) -> Callable[[Derive], Derive]:
        """Declare a function that gives the `effective` values of a keyword, or of each row."""

        def declare(derive: Derive) -> Derive:
            for id in ids:
                self.derived[id].append(derive)
            return derive

        return declare

    def supplier(self, id: str) -> Callable[[Maker], Maker]:
        """Declare a function that defines one more name for a `refers_to` that has none to use.

        It is called with the keyword that holds the keyword `id`, and with the reference.
        """

        def declare(supply: Maker) -> Maker:
            self.suppliers[id].append(supply)
            return supply

        return declare
