"""Where the modules of `areas` plug in what the spec data cannot say.

A *member* is written as in the spec data: a sub-parameter as `Vinl`, a child keyword as `[Ramp]`.
"""

import importlib
import pkgutil
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from ibis_spec import Check, Profile, Reference

if TYPE_CHECKING:
    from ibis_generators.engine.part import Part
    from ibis_generators.output.tree import Node

Maker = Callable[["Part", str], object]
Supplier = Callable[["Part", Reference], object]
# The stage of a keyword that only the spec data describes, as it may refer to anything.
LAST = 9


@dataclass(frozen=True)
class Feature:
    """One thing that can be added to a keyword: a member, or else named by two or more words."""

    name: str
    # It is called with the keyword and the feature's name. None makes a member from the spec data.
    make: Maker | None = None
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
    applies: Callable[["Part"], object] | None = None
    # The first version to make it in, if the form that earlier ones give it is in doubt.
    since: str = "1.1"


def is_member(name: str) -> bool:
    """Any other feature has a name of two or more words, as no sub-parameter has."""
    return name.startswith("[") or " " not in name


class Order(NamedTuple):
    groups: tuple[Sequence[str], ...]
    only: Callable[["Node", "Node"], bool] | None = None


class Demand(NamedTuple):
    check: Check
    applies: Callable[[Profile], object]


class Registry:
    def __init__(self) -> None:
        self.features: dict[str, dict[str, Feature]] = {}
        self.demands: dict[str, list[Demand]] = {}
        self.orders: dict[str, list[Order]] = {}
        self.suppliers: dict[str, Supplier] = {}
        self.doubtful: set[tuple[str, str, str]] = set()
        self.free_rows: set[str] = set()
        self.free_siblings: set[str] = set()
        self.reversible: set[str] = set()
        self.spaced: set[str] = set()
        # It grows with each entry that a cached plan depends on.
        self.revision = 0


_REGISTRY = Registry()


@cache
def registry() -> Registry:
    """The registry, with every module of `areas` loaded."""
    areas = importlib.import_module("ibis_generators.areas")

    for module in pkgutil.walk_packages(areas.__path__, f"{areas.__name__}."):
        if ".valid" in module.name:
            importlib.import_module(module.name)
    return _REGISTRY


def _each(ids: str | Iterable[str]) -> Iterable[str]:
    _REGISTRY.revision += 1
    return [ids] if isinstance(ids, str) else ids


def _register(under: str | Iterable[str], features: Sequence[Feature]) -> None:
    for id in _each(under):
        _REGISTRY.features.setdefault(id, {}).update({each.name: each for each in features})


def feature(under: str | Iterable[str], *names: str, **options: Any) -> Callable[[Maker], Maker]:
    """Register a function that adds each of `names` to the keywords, or kinds of file, `under`.

    The options are those of `Feature`. `"*"` is any kind of file. A member that a profile lacks is
    left out, and so is another feature if the profile has nothing that it provides or lacks
    something that it needs.
    """

    def register(make: Maker) -> Maker:
        _register(under, [Feature(name, make, **options) for name in names])
        return make

    return register


def by_data(under: str | Iterable[str], *members: str, **options: Any) -> None:
    """Have members made from the spec data, with options or in spite of rules written in Python."""
    _register(under, [Feature(name, **options) for name in members])


def demand(
    under: str | Iterable[str], applies: Callable[[Profile], object] = bool, **check: Any
) -> None:
    """Add a member rule that generated files keep. `check` is as for `ibis_spec.Check`."""
    for id in _each(under):
        _REGISTRY.demands.setdefault(id, []).append(Demand(Check(**check), applies))


def spaced(id: str) -> None:
    """Keep the blanks around each `=` of a keyword, whose text does not call them optional."""
    _REGISTRY.spaced.add(id)


def doubtful(id: str, name: str = "", value: str = "") -> None:
    """Never generate a keyword, sub-parameter or choice that the data has but the text may not."""
    _REGISTRY.doubtful.update((each, name, value) for each in _each(id))


def in_order(
    under: str | Iterable[str],
    *groups: Sequence[str],
    only: Callable[["Node", "Node"], bool] | None = None,
) -> None:
    """Keep each group of members before the next. `"*"` is any keyword that is in no group.

    A respelling may turn round two keywords for which `only(earlier, later)` is false.
    """
    for id in _each(under):
        _REGISTRY.orders.setdefault(id, []).append(Order(groups, only))


def usually(under: str | Iterable[str], *members: str) -> None:
    """Write members in their customary order, which a respelling may change."""
    in_order(under, *([each] for each in members), only=lambda first, second: False)


def any_order(
    *, rows: Iterable[str] = (), siblings: Iterable[str] = (), reversible: Iterable[str] = ()
) -> None:
    """Name the keywords whose rows, or whose instances under one parent, may change places.

    The rows of a `reversible` keyword may only be turned round as a whole.
    """
    _REGISTRY.reversible.update(reversible)
    _REGISTRY.free_rows.update(rows)
    _REGISTRY.free_siblings.update(siblings)


def supplier(id: str) -> Callable[[Supplier], Supplier]:
    """Register a function that defines one more name for a `refers_to` that has none to use.

    It is called with the keyword that holds the keyword `id`, and with the reference.
    """

    def register(supply: Supplier) -> Supplier:
        _REGISTRY.suppliers[id] = supply
        return supply

    return register
