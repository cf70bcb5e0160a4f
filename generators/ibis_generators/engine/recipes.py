"""From the arguments of a strategy to the profiles and wishes that it draws from."""

import os
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ibis_generators.engine.plan import Plan, Target, plan_of
from ibis_generators.engine.requests import Wish, target_of, unknown, wish_for
from ibis_spec import Draft, DraftLike, IbisError, Profile, standard
from ibis_spec.versions import order

Names = str | Iterable[str]
Drafts = DraftLike | Iterable[DraftLike]


class Recipe(NamedTuple):
    plan: Plan
    wishes: Sequence[Wish]


def listed(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def drafts_of(drafts: Drafts) -> list[Draft]:
    several = [drafts] if isinstance(drafts, str | os.PathLike | Draft) else drafts
    return [standard().draft(each) for each in several]


def label(draft: Draft) -> str:
    return draft.name if draft.built_in else str(draft.folder)


def profiles_of(version: Names | None, drafts: Sequence[Draft]) -> list[Profile]:
    """The profiles, with first the one to shrink to: the newest whose whole text we have."""
    catalog = standard()
    if version is None and drafts:
        version = max((each.applies_over for each in drafts), key=order)
    versions = catalog.versions if version is None else listed(version)
    for each in versions:
        if each not in catalog.versions:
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
    profiles: Sequence[Profile], having: Sequence[str], without: Sequence[str], kind: str
) -> list[Recipe]:
    if kind not in (kinds := {*standard().data["files"]}.union(*(e.files for e in profiles))):
        raise IbisError(f"{kind} is no kind of file", f"the kinds are {', '.join(sorted(kinds))}")
    for text in (*(part for each in having for part in each.split(">")), *without):
        is_known = any(target_of(text, each) for each in profiles)
        # What is barred need not be in the chosen versions, if it is in any.
        if not is_known and not (text in without and _is_in_any_version(text)):
            raise unknown(text.strip(), profiles[0])
    plans = (plan_of(each, barred_in(without, each)) for each in profiles)
    if recipes := list(filter(None, (recipe_of(each, having, kind) for each in plans))):
        return recipes
    asked = [*(f" with {each}" for each in having), *(f" without {each}" for each in without)]
    versions = ", ".join(sorted((each.version for each in profiles), key=order))
    raise IbisError(f"no legal {kind} file{','.join(asked)} can be generated for IBIS {versions}")


def _is_in_any_version(text: str) -> bool:
    return any(target_of(text, standard().profile(each)) for each in reversed(standard().versions))


def barred_in(without: Sequence[str], profile: Profile) -> frozenset[Target]:
    targets = frozenset(filter(None, (target_of(each, profile) for each in without)))
    for id, name, value in targets:
        if name and not value and name not in profile.keywords[id].parameters:
            raise IbisError(f"{id}.{name} is a column, which `without` cannot bar")
    return targets


def recipe_of(plan: Plan, having: Sequence[str], kind: str) -> Recipe | None:
    file = plan.profile.files.get(kind)
    if not file or file.reader or file.unsupported or not plan.is_feasible(kind):
        return None
    wishes = [wish_for(each, plan, kind) for each in having]
    return Recipe(plan, list(filter(None, wishes))) if all(wishes) else None
