"""What a draft may say on purpose, but more likely by oversight."""

import math
from collections.abc import Iterator

from ibis_spec.definitions import Keyword
from ibis_spec.derived import NUMERIC
from ibis_spec.profile import Profile
from ibis_spec.versions import in_any_version
from ibis_spec.vetting.change import Change, Column, Flaw, columns_of, warning

_MOST_NAMED = 12


def flaws(change: Change) -> Iterator[Flaw]:
    yield from _of_lengths(change)
    for keyword in change.keywords():
        yield from _of_new_choices(change, keyword)
        yield from _of_rows(change, keyword)
        yield from _of_row_count(change, keyword)


def _listed(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + f" and {more} more" * (more > 0)


def _columns(profile: Profile) -> dict[tuple[str, ...], Column]:
    return {
        each.keys: each for keyword in profile.keywords.values() for each in columns_of(keyword)
    }


def _limit_of(profile: Profile, column: Column) -> str | None:
    """The limit that a field takes its length from."""
    entry = profile.data
    for key in column.keys:
        entry = entry.get(key, {})
    return next((e for e in in_any_version(entry.get("max_length")) if isinstance(e, str)), None)


def _refers(source: Column, target: Column) -> bool:
    name = target.keys[3] if target.keys[2] == "parameters" else target.field.name
    return any(each[:2] == (target.keyword.id, name) for each in source.field.refers_to)


def _of_lengths(change: Change) -> Iterator[Flaw]:
    """A name may be longer in one place, and not in the others that hold the same name."""
    old, new = _columns(change.before), _columns(change.after)
    lengths = {keys: each.field.max_length for keys, each in new.items()}
    for keys in (each for each in new if each in old and not new[each].keyword.unsupported):
        was, now, raised = old[keys].field.max_length, lengths[keys], new[keys]
        if was is None or (now is not None and now <= was):
            continue
        limit = _limit_of(change.before, old[keys])
        left = [
            each.title
            for at, each in new.items()
            if (most := lengths[at]) is not None and (now is None or most < now)
            if _refers(each, raised)
            or _refers(raised, each)
            or (limit and _limit_of(change.after, each) == limit)
        ]
        if limit and change.after.limits.get(limit) == was:
            left += [f"[{id}]" for id in change.after.data["limits"][limit].get("read_by", ())]
        if left:
            said = f"{raised.title} may now pass {was} characters, but not {_listed(left)}"
            is_own = bool(change.entry(*keys))
            advice = f"; to change them all, set [limits.{limit}] value" * bool(limit and is_own)
            yield warning(
                [*keys, "max_length"] if is_own else ["limits", limit or ""], said + advice
            )


def _of_row_count(change: Change, keyword: Keyword) -> Iterator[Flaw]:
    """One table may have more rows, and not those of its topic or with the same limit."""

    def most(profile: Profile, id: str) -> float:
        rows = profile.keywords[id].rows if id in profile.keywords else None
        return math.inf if rows is None or rows.max is None else rows.max

    def limit(id: str) -> list[str]:
        figures = in_any_version(
            change.before.data["keywords"].get(id, {}).get("rows", {}).get("max")
        )
        return [each for each in figures if isinstance(each, str)][:1]

    was, named = most(change.before, keyword.id), limit(keyword.id)
    left = [
        f"[{each.name}]"
        for id, each in change.after.keywords.items()
        if most(change.after, id) == was < most(change.after, keyword.id)
        and (limit(id) == named if named else each.topic == keyword.topic)
    ]
    if left and keyword.rows:
        said = f"[{keyword.name}] may now pass {was} rows, but not {_listed(left)}"
        advice = "".join(f"; to change them all, set [limits.{each}] value" for each in named)
        yield warning(["keywords", keyword.id, "rows", "max"], said + advice)


def _of_new_choices(change: Change, keyword: Keyword) -> Iterator[Flaw]:
    """A new choice, such as a Model_type, falls outside each rule that lists the old ones."""
    old = change.before.keywords.get(keyword.id)
    said = repr([change.entry("rules"), change.entry("tables")])
    for name, parameter in keyword.parameters.items():
        if old is None or name not in old.parameters or change.draft.module:
            continue
        rules = [
            rule.id
            for rule in change.after.stated.values()
            if keyword.id in rule.keywords
            and any(name in each.only_if or name in each.except_if for each in rule.checks)
        ]
        had = old.parameters[name].line.fields[0].choices
        choices = parameter.line.fields[0].choices
        new = [each for each in choices if each not in had and f"'{each}'" not in said]
        if new and rules:
            yield warning(
                ["keywords", keyword.id, "parameters", name],
                f"no rule names the new {name} {_listed(new)}, though these depend on {name}:"
                f" {_listed(rules)}; `bird show RULE` prints each to amend",
            )


def _of_rows(change: Change, keyword: Keyword) -> Iterator[Flaw]:
    first = keyword.rows.line.fields[0] if keyword.rows else None
    if first is None or first.type in NUMERIC:
        return
    at = ["keywords", keyword.id]
    written = keyword.parameters if change.entry(*at, "rows") else change.entry(*at, "parameters")
    choices = [each.lower() for each in first.choices]
    for name in (each for each in written if each in keyword.parameters):
        if (not choices or name.lower() in choices) and not keyword.parameters[name].equals:
            yield warning(
                [*at, "parameters", name],
                f"a row of [{keyword.name}] whose {first.name} is {name} is read as that"
                f" sub-parameter, and a misspelt {name} as a row; equals = true tells them apart",
            )
