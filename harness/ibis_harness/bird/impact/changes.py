"""The keywords, limits and rules that differ between two profiles, in words."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ibis_spec import Keyword, Line, Profile, Reference, Rule

# What only describes a definition, or follows from its other keys.
_NO_MATTER = {"id", "clause", "shape", "later_parameters", "later_choices", "length_unknown"}
_SIDES = {(False, True): "added", (True, False): "removed", (True, True): "changed"}


class Change(NamedTuple):
    # "keyword", "limit", "rule", "file kind" or "table".
    kind: str
    name: str
    # "added", "removed" or "changed".
    how: str
    details: tuple[str, ...]


def changes(before: Profile, after: Profile) -> list[Change]:
    found = []
    sections = [
        ("keyword", before.keywords, after.keywords),
        ("limit", before.limits, after.limits),
        ("file kind", before.files, after.files),
        ("rule", before.rules, after.rules),
        ("table", before.tables, after.tables),
    ]
    for kind, olds, news in sections:
        for id in dict.fromkeys([*news, *olds]):
            old, new = olds.get(id), news.get(id)
            how = _SIDES[id in olds, id in news]
            either = new if id in news else old
            details = tuple(_details(old, new) if how == "changed" else _described(either))
            if details or how != "changed":
                name = f"[{either.name}]" if isinstance(either, Keyword) else id
                found.append(Change(kind, name, how, details))
    return found


def _described(entry: Any) -> Iterator[str]:
    if isinstance(entry, Keyword):
        places = (each if each[0] in ".*" else f"[{each}]" for each in entry.parents)
        required = f"; required in {', '.join(entry.required)}" * bool(entry.required)
        yield f"under {', '.join(places)}{required}"
    elif isinstance(entry, Rule):
        yield f"{entry.severity}: {entry.statement}"
    elif isinstance(entry, int | float | str):
        yield str(entry)


def _details(old: Any, new: Any) -> Iterator[str]:
    if not isinstance(new, Rule):
        yield from _differences(_plain(old), _plain(new), ())
        return
    if old.severity != new.severity:
        yield f"severity: {old.severity} -> {new.severity}"
    # The statement of a derived rule changes with its keyword, whose change is listed.
    was, now = ((each.statement, each.checks, each.assertions) for each in (old, new))
    if not new.derived and was != now:
        yield f"now: {new.statement}"
    elif not new.derived:
        yield from _differences(list(old.keywords), list(new.keywords), ("keywords",))


def _plain(value: Any) -> Any:
    if isinstance(value, Reference):
        return f"{value.keyword}.{value.field}" + (f" where {value.where}" if value.where else "")
    if isinstance(value, Line):
        fields = {each.name: _plain(each._replace(name="")) for each in value.fields}
        whole = {"columns": " ".join(fields), "counts": list(value.counts), **fields}
        return next(iter(fields.values())) if value.lone else whole
    if hasattr(value, "_asdict"):
        plain = {
            key: _plain(each) for key, each in value._asdict().items() if key not in _NO_MATTER
        }
        line = plain.pop("line", {})
        return {**line, **plain}
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items() if key != "clause"}
    return [_plain(each) for each in value] if isinstance(value, list | tuple) else value


def _differences(old: Any, new: Any, keys: tuple[str, ...]) -> Iterator[str]:
    where = f"{'.'.join(keys)}: " if keys else ""
    if isinstance(old, dict) and isinstance(new, dict):
        for key in dict.fromkeys([*new, *old]):
            yield from _differences(old.get(key), new.get(key), (*keys, key))
    elif isinstance(old, dict) or isinstance(new, dict):
        yield where + ("added" if isinstance(new, dict) else "removed")
    elif isinstance(old, list) and isinstance(new, list) and old and new and old != new:
        gained = [each for each in new if each not in old]
        lost = [each for each in old if each not in new]
        parts = [
            f"{verb} {_shown(each)}" for verb, each in (("gains", gained), ("loses", lost)) if each
        ]
        yield where + ("; ".join(parts) or f"{_shown(old)} -> {_shown(new)}")
    elif old != new:
        yield f"{where}{_shown(old)} -> {_shown(new)}"


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(_shown, value)) or "none"
    return str(value).lower() if value is None or isinstance(value, bool) else str(value)
