"""From the arguments of a strategy to the profiles and requests that it draws from."""

import os
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

from hypothesis import strategies as st

from ibis_generators.engine.filling import FilledPart
from ibis_generators.engine.part import Build
from ibis_generators.engine.plan import Plan, Target, plan_of
from ibis_generators.engine.requests import Request, request_for, target_of, unknown
from ibis_generators.engine.solving import solve
from ibis_generators.output.example import Example
from ibis_generators.output.ordering import Names, listed
from ibis_generators.values.drawing import Draw
from ibis_spec import Draft, DraftLike, IbisError, Profile, standard
from ibis_spec.versions import order

Drafts = DraftLike | Iterable[DraftLike]


class Recipe(NamedTuple):
    plan: Plan
    requests: Sequence[Request] = ()

    def start(self, draw: Draw, focus: Collection[str] | None) -> Build:
        """Optional things are added inside the keywords of `focus`, or for None anywhere."""
        build = Build(draw, self.plan, self.requests, FilledPart)
        build.focus = focus
        return build

    @property
    def keywords(self) -> set[str]:
        return {each.keyword for each in self.requests}


def drafts_of(drafts: Drafts) -> list[Draft]:
    several = [drafts] if isinstance(drafts, str | os.PathLike | Draft) else drafts
    return [standard().draft(each) for each in several]


def labels(drafts: Drafts) -> tuple[str, ...]:
    """How a parser is told of them."""
    return tuple(each.name if each.built_in else str(each.folder) for each in drafts_of(drafts))


def profiles_of(version: Names | None, drafts: Sequence[Draft]) -> list[Profile]:
    """The profiles, with first the one to shrink to: the newest whose whole text we have."""
    catalog = standard()
    if version is None and drafts:
        version = max((each.applies_over for each in drafts), key=order)
    versions = catalog.versions if version is None else listed(version)
    for each in versions:
        if each not in catalog.versions and not any(each in one.versions for one in drafts):
            known = ", ".join(catalog.versions)
            raise IbisError(
                f"files of IBIS {each} cannot be generated", f"the versions are {known}"
            )
    if not versions:
        raise IbisError("the list of versions is empty")
    last_read = order(catalog.data["tables"]["versions"]["last_read"])
    ranked = sorted(versions, key=lambda each: (order(each) <= last_read, order(each)))
    return [catalog.profile(each, drafts) for each in reversed(ranked)]


def recipes_of(
    plans: Sequence[Plan], having: Sequence[str], without: Sequence[str], kind: str
) -> list[Recipe]:
    profiles = [each.profile for each in plans]
    if kind not in (kinds := {*standard().data["files"]}.union(*(e.files for e in profiles))):
        raise IbisError(f"{kind} is no kind of file", f"the kinds are {', '.join(sorted(kinds))}")
    for text in (*(part for each in having for part in each.split(">")), *without):
        is_known = any(target_of(text, each) for each in plans)
        # What is barred need not be in the chosen versions, if it is in any.
        if not is_known and not (text in without and is_in_any_version(text, plans[0])):
            raise unknown(text.strip(), plans[0])
    if recipes := list(filter(None, (recipe_of(each, having, kind, without) for each in plans))):
        return recipes
    asked = [*(f" with {each}" for each in having), *(f" without {each}" for each in without)]
    versions = ", ".join(sorted((each.version for each in profiles), key=order))
    raise IbisError(f"no legal {kind} file{','.join(asked)} can be generated for IBIS {versions}")


def is_in_any_version(text: str, plan: Plan) -> bool:
    profiles = map(standard().profile, reversed(standard().versions))
    return any(target_of(text, plan_of(plan.features, each)) for each in profiles)


def _barred(without: Sequence[str], plan: Plan) -> frozenset[Target]:
    targets = frozenset(filter(None, (target_of(each, plan) for each in without)))
    for id, name, value in targets:
        if name and not value and name not in plan.profile.keywords[id].parameters:
            raise IbisError(f"{id}.{name} is a column, which `without` cannot bar")
    return targets


def recipe_of(
    plan: Plan, having: Sequence[str], kind: str, without: Sequence[str] = ()
) -> Recipe | None:
    if barred := _barred(without, plan):
        plan = plan_of(plan.features, plan.profile, barred)
    file = plan.profile.files.get(kind)
    if not file or file.reader or file.unsupported or not plan.is_feasible(kind):
        return None
    requests = [request_for(each, plan, kind) for each in having]
    return Recipe(plan, list(filter(None, requests))) if all(requests) else None


@st.composite
def examples(
    draw: st.DrawFn,
    recipes: Sequence[Recipe],
    drafts: tuple[str, ...],
    entry: Callable[[Build], str],
    lean: bool,
) -> Example:
    """`entry` adds the files, and gives the name of the one that a parser is given."""
    recipe = draw(st.sampled_from(recipes))
    build = recipe.start(Draw(draw), recipe.keywords if lean else None)
    solve(build, name := entry(build))
    return build.example(name, drafts)
