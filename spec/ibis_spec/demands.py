"""What the entry of a rule demands: members, or that expressions hold."""

from collections.abc import Iterable, Mapping
from typing import Any

from ibis_spec.definitions import Assertion, slug

Data = Mapping[str, Any]

OF_MEMBERS = ("needs", "needs_any", "forbids", "count", "order")
CONDITIONS = ("only_if", "except_if", "when", "unless")
_DEMANDING = {*OF_MEMBERS, "require", "unique", "checks"}


def is_assertion(part: Data) -> bool:
    return "require" in part or "unique" in part


def parts_of(rule: Data) -> list[Data]:
    """The demands of a rule: its own, and each of its `checks`, which inherit its keys."""
    if _DEMANDING.isdisjoint(rule):
        return []
    shared = {key: value for key, value in rule.items() if key not in ("require", "unique")}
    own = [shared] if any(key in rule for key in OF_MEMBERS) else []
    own += [dict(rule)] if is_assertion(rule) else []
    return [*own, *({**shared, **each} for each in rule.get("checks", ()))]


def with_expression(entry: Data, original: Data) -> Data:
    """A rule that demands nothing keeps the expression of the one that it takes the place of."""
    if entry.get("remove") or parts_of(entry) or not any(map(is_assertion, parts_of(original))):
        return entry
    kept = {key: original[key] for key in (*Assertion._fields, "checks") if key in original}
    return {**kept, **entry}


def migrated(manifest: Data, built_ins: Iterable[Data]) -> Data:
    """A copy of a built-in draft, with the expressions that its `module` once stood for."""
    head = dict(manifest["draft"])
    origins = (each for each in built_ins if slug(each["draft"]["name"], "_") == head.get("module"))
    if (origin := next(origins, None)) is None:
        return manifest
    if "module" not in origin["draft"]:
        del head["module"]
    known, rules = origin.get("rules", {}), manifest.get("rules", {})
    rules = {id: with_expression(each, known.get(id, {})) for id, each in rules.items()}
    return {**manifest, "draft": head, **({"rules": rules} if rules else {})}
