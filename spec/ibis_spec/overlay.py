"""Lays one manifest over another."""

from collections.abc import Mapping
from typing import Any

from ibis_spec.demands import with_expression
from ibis_spec.versions import is_by_version

SECTIONS = ("keywords", "rules", "limits", "files", "tables")
DIRECTIVES = ("replace", "remove", "add_choices", "remove_choices", "add_parents")
# A removed rule keeps an entry that no version reaches, which switches off a derived rule too.
_NEVER = {"until": "0.0"}


def overlay(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """The sections of `base` with the changes made. Neither argument is altered."""
    merged = {name: _merge(base.get(name, {}), changes.get(name, {})) for name in SECTIONS}
    for id, entry in changes.get("rules", {}).items():
        if entry.get("remove"):
            merged["rules"][id] = _NEVER
        elif entry.get("replace"):
            original = base.get("rules", {}).get(id, {})
            merged["rules"][id] = with_expression(merged["rules"][id], original)
    return merged


def _merge(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in changes.items():
        if key in DIRECTIVES:
            continue
        if not isinstance(value, dict) or is_by_version(value):
            merged[key] = value
        elif value.get("remove") is True:
            merged.pop(key, None)
        else:
            old = merged.get(key)
            keep = isinstance(old, dict) and not is_by_version(old) and not _supplants(value, old)
            merged[key] = _merge(merged[key] if keep else {}, value)
    _edit_list(merged, "choices", changes.get("add_choices"), changes.get("remove_choices"))
    _edit_list(merged, "parents", changes.get("add_parents"), None)
    if "add_choices" in changes and "choices_since" in merged:
        dates = merged["choices_since"].items()
        merged["choices_since"] = {k: v for k, v in dates if k not in changes["add_choices"]}
    return merged


def _supplants(new: Mapping[str, Any], old: Mapping[str, Any]) -> bool:
    """A keyword that we know only by name gives way to a draft's definition of it."""
    defines = old.get("unsupported") is True and "parents" in new and "unsupported" not in new
    return defines or bool(new.get("replace"))


def _edit_list(
    entry: dict[str, Any], key: str, added: list[str] | None, removed: list[str] | None
) -> None:
    def edit(old: list[str]) -> list[str]:
        return [each for each in dict.fromkeys(old + (added or [])) if each not in (removed or ())]

    if added or removed:
        old = entry.get(key, [])
        entry[key] = {k: edit(v) for k, v in old.items()} if isinstance(old, dict) else edit(old)
