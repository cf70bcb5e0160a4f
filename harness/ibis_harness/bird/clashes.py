"""Where a draft collides with the standard, with another draft, or with its own Python."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ibis_refimpl.areas import registry
from ibis_refimpl.engine.registry import functions_of
from ibis_spec import Draft, Keyword, Profile, standard
from ibis_spec.definitions import normal
from ibis_spec.manifest import KeyPath
from ibis_spec.overlay import SECTIONS
from ibis_spec.vetting import did_you_mean

_PROSE = ("clause", "statement", "line")


class Clash(NamedTuple):
    severity: str
    keys: KeyPath
    message: str


def clashes(draft: Draft, beside: Sequence[Draft]) -> Iterator[Clash]:
    """`beside` are the other drafts that the user lays over the standard with this one."""
    catalog = standard()
    below = catalog.below(draft, beside)
    before = catalog.profile(draft.applies_over, below)
    after = catalog.profile(draft.applies_over, [*below, draft])
    yield from _of_head(draft, beside)
    for id, entry in draft.data.get("keywords", {}).items():
        if id in after.keywords:
            yield from _with_base(after.keywords[id], entry, before)
            yield from _with_siblings(after.keywords[id], after)
        elif not entry.get("remove"):
            yield _absent(["keywords", id], f"[{id}]", after)
    yield from _with_python(draft, after)
    together = [each for each in catalog.expand([*beside, draft]) if each is not draft]
    for other in dict.fromkeys([*together, *catalog.drafts.values()]):
        if other not in below and not _are_related(draft, other, beside):
            yield from _with_draft(draft, other, other in together)


def _of_head(draft: Draft, beside: Sequence[Draft]) -> Iterator[Clash]:
    catalog = standard()
    known = {*catalog.drafts, *(each.name for each in beside)}
    for name in (each for each in draft.replaces if each not in known):
        message = f"there is no draft {name} to replace{did_you_mean(name, known)}"
        yield Clash("warning", ["draft", "replaces"], message)
    if not draft.built_in and draft.name in catalog.drafts:
        message = f"{draft.name} is also a built-in draft; this folder takes its place"
        yield Clash("warning", ["draft", "name"], message)
    if not draft.built_in and draft.ratified_in:
        yield Clash("warning", ["draft", "ratified_in"], "ratified_in has no effect in a folder")


def _absent(keys: KeyPath, what: str, profile: Profile) -> Clash:
    since = profile.data[str(keys[0])].get(keys[1], {}).get("since")
    later = f'; IBIS has it from {since}, so write since = "{profile.version}" or replace = true'
    message = f"{what} does not hold in IBIS {profile.version}, which the draft applies over"
    if since:
        return Clash("error", keys, message + later)
    # It may be meant for use beside another draft.
    return Clash("warning", keys, f"{message}, unless another draft brings what it is about")


def _with_base(keyword: Keyword, entry: Mapping[str, Any], before: Profile) -> Iterator[Clash]:
    keys = ["keywords", keyword.id]
    old = before.keywords.get(keyword.id)
    if old and "parents" in entry and not entry.get("replace"):
        is_moved = set(entry) <= {"parents", "required", "clause"}
        message = (
            f"IBIS {before.version} already has [{old.name}], and the two definitions are merged;"
            " to redefine it write replace = true, and to extend it leave out parents"
        )
        yield from () if is_moved else [Clash("error", keys, message)]


def _with_siblings(keyword: Keyword, profile: Profile) -> Iterator[Clash]:
    keys = ["keywords", keyword.id]
    parents = profile.files if "*" in keyword.parents else keyword.parents
    siblings = {each.id: each for id in parents for each in profile.children(id)}
    for other in (each for each in siblings.values() if each.id != keyword.id):
        if normal(other.name) == normal(keyword.name):
            said = f'[{keyword.name}] is another spelling of [{other.name}]; its id is "{other.id}"'
            yield Clash("error", keys, said)
        elif other.key == keyword.key:
            said = f"[{keyword.name}] and [{other.name}] are both {other.key} in dump; set key"
            yield Clash("error", keys, said)
    if keyword.end and (taken := profile.named(keyword.end)):
        yield Clash("error", [*keys, "end"], f"[{taken[0].name}] is a keyword already")


def _with_python(draft: Draft, profile: Profile) -> Iterator[Clash]:
    found = registry(profile)
    for id, entry in draft.data.get("rules", {}).items():
        rule = profile.rules.get(id)
        if rule is None and not entry.get("remove") and "statement" in entry:
            yield _absent(["rules", id], f"the rule {id}", profile)
        is_idle = rule and not (rule.derived or rule.checks or id in found.functions)
        # A reader of a body or a file reports its rules without a function of their own.
        if is_idle and id not in standard().data["rules"] and not _has_readers(draft):
            message = (
                f"nothing checks the rule {id}: give it a keyword and needs, needs_any, forbids,"
                " count or order, or a function in the draft's Python"
            )
            yield Clash("error", ["rules", id], message)
    for id in draft.data.get("keywords", ()):
        body = profile.keywords[id].body if id in profile.keywords else None
        if body not in (None, "text", *found.body_readers):
            yield Clash("error", ["keywords", id, "body"], f"no reader is written for {body}")
    for role, names, function in functions_of(draft) if not draft.built_in else ():
        yield from _of_function(function.__name__, names, profile) if role == "rule" else ()


def _of_function(function: str, ids: Sequence[str], profile: Profile) -> Iterator[Clash]:
    for id in (each for each in ids if each not in profile.data["rules"]):
        advice = did_you_mean(id, profile.stated)
        yield Clash("error", ["draft", "python"], f"{function} is for no rule: {id}{advice}")
    stated = [profile.stated[each] for each in ids if each in profile.stated]
    if stated and not any(each.keywords for each in stated):
        message = f"{stated[0].id} has no keyword, so {function} is never called"
        yield Clash("error", ["rules", stated[0].id], message)


def _has_readers(draft: Draft) -> bool:
    return any(role in ("body", "file") for role, _, _ in functions_of(draft))


def _are_related(draft: Draft, other: Draft, beside: Sequence[Draft]) -> bool:
    """Whether one is meant to change, or to stand in for, the other."""
    is_rival = other.name in (draft.name, *draft.replaces) or draft.name in other.replaces
    return is_rival or draft in standard().below(other, beside)


def _with_draft(draft: Draft, other: Draft, is_applied: bool) -> Iterator[Clash]:
    severity = "error" if is_applied else "warning"
    base = standard().data
    theirs = {normal(each.get("name", id)) for id, each in _new_keywords(other, base).items()}
    shared = [
        id for id, e in _new_keywords(draft, base).items() if normal(e.get("name", id)) in theirs
    ]
    for id in shared:
        yield Clash(severity, ["keywords", id], f"the draft {other.name} defines [{id}] too")
    if other.applies_over != draft.applies_over and not is_applied:
        return
    for section in SECTIONS:
        for id, entry in draft.data.get(section, {}).items():
            rival = other.data.get(section, {}).get(id) if id not in shared else None
            for keys in _differences(entry, rival, [section, id]) if rival else ():
                said = f"the draft {other.name} sets {'.'.join(map(str, keys))} otherwise"
                yield Clash(severity, keys, f"{said}, and the one that is named last wins")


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
