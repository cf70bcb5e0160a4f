"""The faults that can be made under one profile."""

from collections.abc import Mapping
from functools import cache, cached_property, partial

from ibis_generators.engine.faults import general
from ibis_generators.engine.faults.declarations import Fault, Faults
from ibis_generators.engine.plan import Plan
from ibis_generators.engine.recipes import Recipe, recipe_of


class Catalog:
    def __init__(self, plan: Plan, declared: Faults) -> None:
        self.plan, self.profile, self._declared = plan, plan.profile, declared
        self._recipe = cache(partial(recipe_of, plan))

    def has(self, rule: str) -> bool:
        return any(map(self._is_possible, self._candidates.get(rule, ())))

    def faults(self, rule: str) -> dict[str, list[Fault]]:
        """The faults of a rule by name, each in all its places."""
        named: dict[str, list[Fault]] = {}
        for each in filter(self._is_possible, self._candidates.get(rule, ())):
            named.setdefault(each.name, []).append(each)
        return named

    def recipe(self, fault: Fault) -> Recipe | None:
        return self._recipe(fault.having, fault.kind, fault.without)

    @cached_property
    def _candidates(self) -> Mapping[str, list[Fault]]:
        written, exceptions = self._declared.written, self._declared.exceptions
        rules = self.profile.rules.values()
        candidates: dict[str, list[Fault]] = {e.id: [] for e in rules if e.severity == "error"}
        for each in general.faults(self.plan):
            places = (*exceptions.get(each.rule, ()), *exceptions.get("*", ()))
            if each.rule in candidates and not any(
                map({each.name, *each.place}.issuperset, places)
            ):
                candidates[each.rule].append(each)
        return {id: [*faults, *written.get(id, ())] for id, faults in candidates.items()}

    def _is_possible(self, fault: Fault) -> bool:
        if fault.applies and not fault.applies(self.profile):
            return False
        return bool(self.recipe(fault))
