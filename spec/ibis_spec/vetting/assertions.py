"""The mistakes in a draft's expressions."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from ibis_spec.definitions import Assertion, Rule
from ibis_spec.demands import CONDITIONS, OF_MEMBERS, is_assertion
from ibis_spec.expressions.checking import AssertionMistake, check_assertion
from ibis_spec.manifest import KeyPath
from ibis_spec.profile import Profile
from ibis_spec.vetting.names import Problem

_HELPERS = ("for_each", "where", "at", "message")


def problems(draft: Mapping[str, Any], profiles: Sequence[Profile]) -> Iterator[Problem]:
    """An expression must make sense in one of the profiles: it may name what only some have."""
    for id in (id for id, entry in draft.get("rules", {}).items() if is_written(entry)):
        whole = profiles[0].data["rules"][id]
        yield from mixtures(["rules", id], whole)
        holding = [each for each in profiles if id in each.stated]
        found = [list(mistakes(each.stated[id], each, whole)) for each in holding]
        if found and all(found):
            yield from found[0]
        elif not found and _parts(whole, []):
            yield ["rules", id], f"the rule {id} holds in no version that has its keyword"


def is_written(entry: Mapping[str, Any]) -> bool:
    """Whether an entry has an expression of its own, and does not only inherit one."""
    keys = {key for _, part in _tables(entry, []) for key in part}
    return "remove" not in keys and not keys.isdisjoint(Assertion._fields)


@lru_cache(maxsize=1024)
def is_outdated(profile: Profile, id: str, keyword: str) -> bool:
    """Whether a user's draft has taken away something that an expression of ours names."""
    entries = (
        each.data.get("rules", {}).get(id, {}) for each in profile.drafts if not each.built_in
    )
    rule = profile.stated[id]._replace(keywords=(keyword,))
    return not any(map(is_written, entries)) and any(
        _first(e, rule, profile) for e in rule.assertions
    )


def mistakes(rule: Rule, profile: Profile, entry: Mapping[str, Any]) -> Iterator[Problem]:
    for assertion, (keys, part) in zip(rule.assertions, _parts(entry, []), strict=False):
        if mistake := _first(assertion, rule, profile):
            at = [*(keys if mistake.key in part else []), mistake.key]
            yield ["rules", rule.id, *at], f"{mistake.key}: {mistake}"


def _first(assertion: Assertion, rule: Rule, profile: Profile) -> AssertionMistake | None:
    for id in (each for each in rule.keywords if each in profile.keywords or each in profile.files):
        if id in profile.files and profile.files[id].reader:
            return AssertionMistake("keyword", f"an expression cannot look into a {id} file")
        try:
            check_assertion(assertion, profile, id)
        except AssertionMistake as mistake:
            return mistake
    return None


def _parts(entry: Mapping[str, Any], at: KeyPath) -> list[tuple[KeyPath, Mapping[str, Any]]]:
    """The tables of a rule that are assertions, in the order of `Rule.assertions`."""
    return [(keys, part) for keys, part in _tables(entry, at) if is_assertion(part)]


def _tables(entry: Mapping[str, Any], at: KeyPath) -> list[tuple[KeyPath, Mapping[str, Any]]]:
    checks = enumerate(entry.get("checks", ()))
    return [(at, entry), *(([*at, "checks", index], each) for index, each in checks)]


def mixtures(at: KeyPath, entry: Mapping[str, Any]) -> Iterator[Problem]:
    """Keys of the two forms of a rule in one table, where one of them would be passed over."""
    for keys, part in _tables(entry, at):
        if is_assertion(part):
            for key in (each for each in CONDITIONS if each in part or each in entry):
                yield [*keys, key], f"{key} does not apply to an expression; say it in where"
            for key in (each for each in OF_MEMBERS if each in part):
                yield [*keys, key], f"{key} and an expression need a table each, under checks"
            if "require" in part and "unique" in part:
                yield [*keys, "unique"], "require and unique need a table each, under checks"
        elif part is not entry or not entry.get("checks"):
            for key in (each for each in _HELPERS if each in part or each in entry):
                yield [*keys, key], f"{key} has no effect without require or unique"
