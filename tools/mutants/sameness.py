"""Proves that a mutant is the same checker as the original. Only such a mutant is not run."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, Final

from ibis_refimpl.areas import registry
from ibis_refimpl.model.document import RuleFunction
from ibis_spec import Catalog, Profile
from mutants.making import versions
from mutants.mutant import Mutant
from mutants.settings import Effect, Setting, effects
from mutants.subjects import lacks_subject

# Each holds in every version: alone, with each draft, and with each set of drafts that a case has.
CRITERIA: Final = {
    "same-profile": "the changed entry resolves to what it was",
    "no-column": "a line gains a field that no count reaches, or a count past its fields",
    "no-keyword": "a rule changes only where its keyword is absent",
    "no-member": "a member rule changes only where it names members that are absent",
    "same-calls": "a rule's function is still called for the keyword, for another of its rules",
    "no-subject": "an entry changes only where what its code looks at is absent (subjects.toml)",
}
_DEMANDS = ("needs", "needs_any", "forbids", "count", "order")

Entry = dict[str, Any] | None


class Sameness:
    def __init__(self, catalog: Catalog, draft_sets: Iterable[tuple[str, ...]]) -> None:
        self._catalog = catalog
        sets = sorted({(), *((name,) for name in catalog.drafts), *draft_sets})
        self._settings = [Setting(each, drafts) for drafts in sets for each in versions(catalog)]
        self._profile = cache(catalog.profile)

    def criterion(self, mutant: Mutant) -> str | None:
        """The last of `CRITERIA` that is needed to show it, or None if it may differ."""
        if mutant.kind in ("rule", "scale"):
            return None
        needed = {"same-profile"}
        for setting, effect in effects(mutant, self._catalog, self._settings):
            if not (reason := self._why_same(mutant, setting, effect)):
                return None
            needed.add(reason)
        return max(needed, key=list(CRITERIA).index)

    def _why_same(self, mutant: Mutant, setting: Setting, effect: Effect) -> str | None:
        if mutant.section == "keywords":
            before, after = map(_with_reachable_columns, effect)
            return "no-column" if before == after else None
        profile = self._profile(*setting)
        if mutant.section == "rules" and (reason := _why_same_rule(mutant.id, effect, profile)):
            return reason
        return "no-subject" if lacks_subject(mutant, profile) else None


def _with_reachable_columns(data: Any) -> Any:
    if not isinstance(data, dict):
        return data
    table = {key: _with_reachable_columns(value) for key, value in data.items()}
    if table.get("counts") and "fields" in table:
        table["counts"] = [each for each in table["counts"] if each <= len(table["fields"])]
        table["fields"] = list(table["fields"].items())[: max(table["counts"], default=0)]
    return table


def _why_same_rule(id: str, effect: Effect, profile: Profile) -> str | None:
    before, after = (_on_present_keywords(each, profile) for each in effect)
    if before == after:
        return "no-keyword"
    is_adjustment = before is not None and after is not None and "statement" not in before
    if is_adjustment and id not in profile.rules:
        # The entry only adjusts a derived rule, which no keyword of this profile gives rise to.
        return "no-keyword"
    if any(_checks(each) for each in (before, after)):
        is_idle = _live(before, profile) == _live(after, profile)
        return "no-member" if is_idle and id not in registry(profile).functions else None
    is_function = id in registry(profile).functions
    if is_function and before and after and before | {"keyword": ()} == after | {"keyword": ()}:
        return "same-calls" if _calls(id, before, profile) == _calls(id, after, profile) else None
    return None


def _calls(id: str, rule: Mapping[str, Any], profile: Profile) -> dict[str, list[RuleFunction]]:
    """The functions that are called for each keyword, in order, if this is the rule's entry."""
    keywords = {each.id: each.keywords for each in profile.stated.values()} | {id: rule["keyword"]}
    calls: dict[str, list[RuleFunction]] = {}
    for each, function in registry(profile).functions.items():
        for keyword in (k for k in keywords.get(each, ()) if _is_present(k, profile)):
            if function not in calls.setdefault(keyword, []):
                calls[keyword].append(function)
    return calls


def _is_present(id: str, profile: Profile) -> bool:
    return id in profile.keywords or id in profile.files


def _on_present_keywords(rule: Entry, profile: Profile) -> Entry:
    if rule is None or not (ids := rule.get("keyword")):
        return rule
    listed = [ids] if isinstance(ids, str) else ids
    present = [each for each in listed if _is_present(each, profile)]
    return rule | {"keyword": present} if present else None


def _checks(rule: Entry) -> list[dict[str, Any]]:
    parts = [rule, *(rule | each for each in rule.get("checks", ()))] if rule else []
    return [each for each in parts if any(key in each for key in _DEMANDS)]


def _live(rule: Entry, profile: Profile) -> list[dict[str, Any]]:
    """The checks of a member rule that can find something."""
    checks = _checks(rule)
    return [each for each in checks if any(_can_fire(each, id, profile) for id in each["keyword"])]


def _can_fire(check: Mapping[str, Any], id: str, profile: Profile) -> bool:
    parameters = profile.keywords[id].parameters
    members = {*parameters, *(f"[{each.id}]" for each in profile.children(id))}
    for name, values in check.get("only_if", {}).items():
        if name in parameters:
            field = parameters[name].line.fields[0]
            if field.type == "choice" and set(field.choices).isdisjoint(values):
                return False
    if check.get("when") and members.isdisjoint(check["when"]):
        return False
    if any(key in check for key in ("needs", "needs_any", "count")):
        return True
    in_order = [not members.isdisjoint(each) for each in check.get("order", [()])]
    return all(in_order) or not members.isdisjoint(check.get("forbids", ()))
