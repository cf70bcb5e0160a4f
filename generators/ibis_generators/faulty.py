"""The public strategy for single faults."""

import difflib
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Any

from hypothesis import strategies as st

from ibis_generators.engine.faults.base import Base
from ibis_generators.engine.faults.catalog import Catalog
from ibis_generators.engine.faults.declarations import Fault
from ibis_generators.engine.recipes import Drafts, drafts_of, labels
from ibis_generators.engine.solving import solve
from ibis_generators.output.example import Example
from ibis_generators.output.ordering import Names, listed
from ibis_generators.registry import catalog_of, plans_of
from ibis_generators.values.drawing import Draw
from ibis_spec import IbisError, standard

# The characters by which a fault may lengthen a line.
_SPARE = 30


@dataclass(frozen=True, repr=False)
class SingleFault:
    """Files that break one rule once, and the valid files that they were made from."""

    rule: str
    # Which of the rule's faults it is.
    name: str
    example: Example
    twin: Example
    # Where the fault is found, if that is known.
    file: str | None = None
    line: int | None = None

    def __repr__(self) -> str:
        place = f" at {self.file}:{self.line}" if self.line else ""
        return f"<SingleFault {self.name}{place}, {self.example!r}>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))


def faulty_files(
    version: Names | None = None,
    drafts: Drafts = (),
    *,
    rule: Names = "*",
    name: str | None = None,
    lean: bool = False,
) -> st.SearchStrategy[SingleFault]:
    """Files with exactly one error, each with its rule, its line and its valid twin.

    `version` and `drafts` are as for `ibis_files`. `rule` is one or several ids, or patterns such
    as `pin/*`, and `name` is one of the faults that `breakable_rules` lists for them. With `lean`,
    a file has little but the keyword that is at fault.
    """
    named = drafts_of(drafts)
    catalogs = [catalog_of(each) for each in plans_of(version, named)]
    rules = dict.fromkeys(id for each in listed(rule) for id in _matching(each, name, catalogs))
    if not rules:
        raise IbisError("the list of rules is empty")
    return _faulty(catalogs, list(rules), name, labels(named), lean)


def breakable_rules(version: Names | None = None, drafts: Drafts = ()) -> dict[str, list[str]]:
    """The rules that `faulty_files` can break, in order of id, each with its faults' names."""
    found: dict[str, set[str]] = {}
    for plan in plans_of(version, drafts):
        for id in plan.profile.rules:
            found.setdefault(id, set()).update(catalog_of(plan).faults(id))
    return {id: sorted(names) for id, names in sorted(found.items()) if names}


def _having(rule: str, name: str | None, catalog: Catalog) -> bool:
    return name in catalog.faults(rule) if name else catalog.has(rule)


def _matching(pattern: str, name: str | None, catalogs: Sequence[Catalog]) -> list[str]:
    known = sorted({id for each in catalogs for id in each.profile.rules})
    matches = [id for id in known if fnmatchcase(id, pattern)]
    if found := [id for id in matches if any(_having(id, name, each) for each in catalogs)]:
        return found
    if matches:
        called = f" called {name}" if name else ""
        raise IbisError(
            f"{pattern} has no single fault{called} in the chosen versions",
            hint="only errors have one; breakable_rules() lists them",
        )
    if elsewhere := standard().rules.get(pattern):
        places = ", ".join([*elsewhere.versions, *elsewhere.drafts])
        raise IbisError(f"{pattern} is no rule of the chosen versions", f"it holds in {places}")
    close = difflib.get_close_matches(pattern, known, 1)
    hint = f"did you mean {close[0]}?" if close else "breakable_rules() lists the rules"
    raise IbisError(f"no rule is called {pattern}", hint)


@st.composite
def _faulty(
    draw: st.DrawFn,
    catalogs: Sequence[Catalog],
    rules: Sequence[str],
    name: str | None,
    drafts: tuple[str, ...],
    lean: bool,
) -> SingleFault:
    choice = Draw(draw).choice
    rule, first = choice(rules), choice(range(len(catalogs)))
    in_turn = (*catalogs[first:], *catalogs[:first])
    catalog = next(each for each in in_turn if _having(rule, name, each))
    faults = catalog.faults(rule)
    fault = choice(faults[name or choice(list(faults))])
    base = _base(Draw(draw), catalog, fault, drafts, lean)
    # An odd name in what the fault adds could be a second fault.
    base.build.names.only_plain = True
    example, at = fault.make(base)
    if at is None or isinstance(at, tuple):
        return SingleFault(rule, fault.name, example.breaking(rule), base.valid, *(at or ()))
    place = example.place(at)
    return SingleFault(rule, fault.name, example.breaking(rule, at), base.valid, *place)


def _base(draw: Draw, catalog: Catalog, fault: Fault, drafts: tuple[str, ...], lean: bool) -> Base:
    recipe = catalog.recipe(fault)
    assert recipe
    sizes: list[set[str] | None] = [set()]
    if fault.size != "least":
        sizes += [recipe.keywords] * 2
    if fault.size == "full" and not lean:
        sizes.append(None)
    build = recipe.start(draw, draw.choice(sizes))
    build.room -= _SPARE
    name = fault.entry(build) if fault.entry else "case" + fault.kind
    if not fault.entry:
        build.file(fault.kind, name).fill()
    solve(build, name)
    return Base(build.example(name, drafts), build)
