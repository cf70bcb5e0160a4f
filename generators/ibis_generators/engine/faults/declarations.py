"""Where the modules of `written` plug in their faults."""

import importlib
import pkgutil
from collections.abc import Callable, Iterable
from functools import cache
from typing import Literal, NamedTuple

from hypothesis import strategies as st

from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.features import registry as valid_registry
from ibis_generators.engine.recipes import Names, listed
from ibis_generators.output.example import Example
from ibis_spec import Profile

Maker = Callable[[Base], Broken]
# What a file has by chance: nothing, only things inside the keywords of `having`, or anything.
Size = Literal["least", "lean", "full"]
# It is called with the version, the drafts that a parser must be given, and whether to be lean.
Files = Callable[[str, tuple[str, ...], bool], st.SearchStrategy[Example]]


class Fault(NamedTuple):
    """One way to break a rule. Those of one name are one fault, in several places."""

    rule: str
    name: str
    make: Maker
    # The valid files, as for `ibis_files`.
    having: tuple[str, ...] = ()
    without: tuple[str, ...] = ()
    kind: str = ".ibs"
    # The largest files in which it is sure to break nothing else.
    size: Size = "full"
    # It takes the place of the four above.
    files: Files | None = None
    applies: Callable[[Profile], object] | None = None
    # Of a general fault: the keyword's id, `under PARENT`, and the members or fields touched.
    place: tuple[str, ...] = ()


class Registry(NamedTuple):
    written: dict[str, list[Fault]]
    exceptions: dict[str, list[frozenset[str]]]


_REGISTRY = Registry({}, {})


@cache
def registry() -> Registry:
    """The registry, with every module of `written` loaded."""
    areas = importlib.import_module("ibis_generators.areas")
    valid_registry()
    for module in pkgutil.walk_packages(areas.__path__, f"{areas.__name__}."):
        if ".faults" in module.name:
            importlib.import_module(module.name)
    return _REGISTRY


def fault(
    rule: str,
    *,
    having: Names = (),
    without: Names = (),
    kind: str = ".ibs",
    size: Size = "full",
    files: Files | None = None,
    applies: Callable[[Profile], object] | None = None,
    name: str = "",
) -> Callable[[Maker], Maker]:
    """Register a function that breaks a rule. The options are those of `Fault`.

    It is used in each profile in which the rule is an error, `applies` agrees, and valid files can
    be made as asked. Its name is by default that of the function.
    """

    def register(make: Maker) -> Maker:
        title = name or make.__name__.replace("_", "-")
        wishes = tuple(listed(having)), tuple(listed(without))
        entry = Fault(rule, title, make, *wishes, kind, size, files, applies)
        _REGISTRY.written.setdefault(rule, []).append(entry)
        return make

    return register


def fault_at_each(rule: str, having: Iterable[str]) -> Callable[[Maker], Maker]:
    """Register a function once for each of several wishes."""
    wishes = list(having)

    def register(make: Maker) -> Maker:
        for each in wishes:
            fault(rule, having=each)(make)
        return make

    return register


def not_general(rule: str, *place: str) -> None:
    """Do without a rule's general faults, where they would break a second rule.

    `rule` may be `"*"`. `place` narrows it to a keyword's id, `under PARENT`, a member, a field or
    the fault's name, or to several of these at once.
    """
    _REGISTRY.exceptions.setdefault(rule, []).append(frozenset(place))
