"""Where a draft collides with the standard, with another draft, or with its own Python."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ibis_refimpl.areas import registry
from ibis_refimpl.engine.registry import functions_of, lapsed_rules
from ibis_spec import Draft, Profile, standard
from ibis_spec.definitions import normal
from ibis_spec.derived import derive
from ibis_spec.manifest import KeyPath
from ibis_spec.overlay import SECTIONS
from ibis_spec.spelling import did_you_mean
from ibis_spec.vetting.change import Flaw

_PROSE = ("clause", "statement", "line")


def clashes(draft: Draft, beside: Sequence[Draft]) -> Iterator[Flaw]:
    """`beside` are the other drafts that the user lays over the standard with this one."""
    catalog = standard()
    below = catalog.below(draft, beside)
    profiles = [catalog.profile(each, [*below, draft]) for each in draft.versions]
    yield from _of_head(draft, beside)
    yield from _of_absent(draft, profiles)
    for profile in profiles:
        yield from _with_python(draft, profile)
    yield from _of_silenced(draft, profiles[0])
    together = [each for each in catalog.expand([*beside, draft]) if each is not draft]
    for other in dict.fromkeys([*together, *catalog.drafts.values()]):
        if other not in below and not _are_related(draft, other, beside):
            yield from _with_draft(draft, other, other in together)


def _of_head(draft: Draft, beside: Sequence[Draft]) -> Iterator[Flaw]:
    catalog = standard()
    known = {*catalog.drafts, *(each.name for each in beside)}
    for name in (each for each in draft.replaces if each not in known):
        message = f"there is no draft {name} to replace{did_you_mean(name, known)}"
        yield Flaw("warning", ["draft", "replaces"], message)
    if not draft.built_in and draft.name in catalog.drafts:
        message = f"{draft.name} is also a built-in draft; this folder takes its place"
        yield Flaw("warning", ["draft", "name"], message)
    if not draft.built_in and draft.ratified_in:
        yield Flaw("warning", ["draft", "ratified_in"], "ratified_in has no effect in a folder")


def _of_absent(draft: Draft, profiles: Sequence[Profile]) -> Iterator[Flaw]:
    for id, entry in draft.data.get("keywords", {}).items():
        if {"remove", "until"}.isdisjoint(entry) and not any(
            id in each.keywords for each in profiles
        ):
            yield _absent(["keywords", id], f"[{id}]", profiles[0])
    for id, entry in draft.data.get("rules", {}).items():
        is_stated = "statement" in entry and not entry.get("remove")
        if is_stated and not any(id in each.rules for each in profiles):
            yield _absent(["rules", id], f"the rule {id}", profiles[0])


def _absent(keys: KeyPath, what: str, profile: Profile) -> Flaw:
    since = profile.data[str(keys[0])].get(keys[1], {}).get("since")
    later = f'; IBIS has it from {since}, so write since = "{profile.version}" or replace = true'
    message = f"{what} does not hold in IBIS {profile.version}, which the draft applies over"
    if since:
        return Flaw("error", keys, message + later)
    # It may be meant for use beside another draft.
    return Flaw("warning", keys, f"{message}, unless another draft brings what it is about")


def _of_silenced(draft: Draft, profile: Profile) -> Iterator[Flaw]:
    """A demand does nothing if its rule has the id of one that IBIS has only from later on."""
    written = (e for id, e in profile.keywords.items() if id in draft.data.get("keywords", ()))
    base = standard().profile(profile.version, [e for e in profile.drafts if e is not draft])
    known = derive(base.keywords.values())
    for id, rule in derive(written).items():
        since = profile.data["rules"].get(id, {}).get("since")
        is_meant = id in known or id in draft.data.get("rules", ())
        if since and not (is_meant or profile.holds(id)):
            message = (
                f'"{rule.statement}" is not checked, as the standard\'s {id} holds only from'
                f' {since}; write [rules."{id}"] with replace = true'
            )
            yield Flaw("error", ["keywords", rule.keywords[0]], message)


def _with_python(draft: Draft, profile: Profile) -> Iterator[Flaw]:
    found = registry(profile)
    for id, rules in lapsed_rules(profile).items():
        held = (profile.rules[each] for each in rules if each in profile.rules)
        unchecked = (each.id for each in held if not (each.is_data or each.derived))
        if lapsed := [each for each in unchecked if each not in found.functions]:
            said = f"without the standard's body of [{id}], nothing checks {', '.join(lapsed)}"
            yield Flaw("warning", ["keywords", id], f"{said}; give each a require, or remove it")
    for id in draft.data.get("rules", ()):
        rule = profile.rules.get(id)
        is_idle = rule and not (rule.derived or rule.is_data or id in found.functions)
        # A reader of a body or a file reports its rules without a function of their own.
        if is_idle and id not in standard().data["rules"] and not _has_readers(draft):
            message = (
                f"nothing checks the rule {id}: give it a keyword and require, unique, needs,"
                " needs_any, forbids, count or order, or a function in the draft's Python"
            )
            yield Flaw("error", ["rules", id], message)
    for id in draft.data.get("keywords", ()):
        body = profile.keywords[id].body if id in profile.keywords else None
        if body not in (None, "text", *found.body_readers):
            yield Flaw("error", ["keywords", id, "body"], f"no reader is written for {body}")
    for role, names, function in functions_of(draft) if not draft.built_in else ():
        yield from _of_function(function.__name__, names, profile) if role == "rule" else ()


def _of_function(function: str, ids: Sequence[str], profile: Profile) -> Iterator[Flaw]:
    for id in (each for each in ids if each not in profile.data["rules"]):
        advice = did_you_mean(id, profile.stated)
        yield Flaw("error", ["draft", "python"], f"{function} is for no rule: {id}{advice}")
    stated = [profile.stated[each] for each in ids if each in profile.stated]
    if stated and not any(each.keywords for each in stated):
        message = f"{stated[0].id} has no keyword, so {function} is never called"
        yield Flaw("error", ["rules", stated[0].id], message)


def _has_readers(draft: Draft) -> bool:
    return any(role in ("body", "file") for role, _, _ in functions_of(draft))


def _are_related(draft: Draft, other: Draft, beside: Sequence[Draft]) -> bool:
    """Whether one is meant to change, or to stand in for, the other."""
    is_rival = other.name in (draft.name, *draft.replaces) or draft.name in other.replaces
    return is_rival or draft in standard().below(other, beside)


def _with_draft(draft: Draft, other: Draft, is_applied: bool) -> Iterator[Flaw]:
    severity = "error" if is_applied else "warning"
    base = standard().data
    theirs = {normal(each.get("name", id)) for id, each in _new_keywords(other, base).items()}
    shared = [
        id for id, e in _new_keywords(draft, base).items() if normal(e.get("name", id)) in theirs
    ]
    for id in shared:
        yield Flaw(severity, ["keywords", id], f"the draft {other.name} defines [{id}] too")
    if other.applies_over != draft.applies_over and not is_applied:
        return
    for section in SECTIONS:
        for id, entry in draft.data.get(section, {}).items():
            rival = other.data.get(section, {}).get(id) if id not in shared else None
            for keys in _differences(entry, rival, [section, id]) if rival else ():
                said = f"the draft {other.name} sets {'.'.join(map(str, keys))} otherwise"
                yield Flaw(severity, keys, f"{said}, and the one that is named last wins")


def _new_keywords(draft: Draft, base: Mapping[str, Any]) -> dict[str, Any]:
    keywords = draft.data.get("keywords", {}).items()
    return {id: each for id, each in keywords if "parents" in each and id not in base["keywords"]}


def _differences(ours: Any, theirs: Any, keys: list[str]) -> Iterator[list[str]]:
    are_tables = isinstance(ours, dict) and isinstance(theirs, dict)
    if not are_tables or {"replace", "remove"} & {*ours, *theirs}:
        yield from [keys] if ours != theirs else ()
    else:
        for key in ours:
            if key in theirs and key not in _PROSE and not key.startswith(("add_", "remove_")):
                yield from _differences(ours[key], theirs[key], [*keys, key])
