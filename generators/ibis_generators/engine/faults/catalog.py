"""The faults that can be made under one profile."""

from collections.abc import Mapping
from functools import cache, cached_property, lru_cache

from ibis_generators.engine.faults import general
from ibis_generators.engine.faults.declarations import Fault, registry
from ibis_generators.engine.plan import plan_of
from ibis_generators.engine.recipes import Recipe, barred_in, recipe_of
from ibis_spec import Profile


class Catalog:
    """Get one from `catalog_of`."""

    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        self._recipe = cache(self._make_recipe)

    def has(self, rule: str) -> bool:
        return any(map(self._is_possible, self._candidates.get(rule, ())))

    def faults(self, rule: str) -> dict[str, list[Fault]]:
        """The faults of a rule by name, each in all its places."""
        named: dict[str, list[Fault]] = {}
        for each in filter(self._is_possible, self._candidates.get(rule, ())):
            named.setdefault(each.name, []).append(each)
        return named

    def recipe(self, fault: Fault) -> Recipe | None:
        return self._recipe(fault.having, fault.without, fault.kind)

    @cached_property
    def _candidates(self) -> Mapping[str, list[Fault]]:
        written, exceptions = registry()
        rules = self.profile.rules.values()
        candidates: dict[str, list[Fault]] = {e.id: [] for e in rules if e.severity == "error"}
        for each in general.faults(self.profile):
            places = (*exceptions.get(each.rule, ()), *exceptions.get("*", ()))
            if each.rule in candidates and not any(
                map({each.name, *each.place}.issuperset, places)
            ):
                candidates[each.rule].append(each)
        return {id: [*faults, *written.get(id, ())] for id, faults in candidates.items()}

    def _is_possible(self, fault: Fault) -> bool:
        if fault.applies and not fault.applies(self.profile):
            return False
        return bool(fault.files or self.recipe(fault))

    def _make_recipe(
        self, having: tuple[str, ...], without: tuple[str, ...], kind: str
    ) -> Recipe | None:
        return recipe_of(plan_of(self.profile, barred_in(without, self.profile)), having, kind)


@lru_cache(maxsize=64)
def catalog_of(profile: Profile) -> Catalog:
    return Catalog(profile)
