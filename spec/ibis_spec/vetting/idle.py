"""Rules that can never fire, and keys that have no effect."""

from collections.abc import Iterator, Mapping
from typing import Any

from ibis_spec.definitions import Check, Field, Keyword, Line, Rule, slug
from ibis_spec.demands import CONDITIONS, parts_of
from ibis_spec.derived import NUMERIC, bounds
from ibis_spec.expressions.checking import AssertionMistake
from ibis_spec.expressions.outcomes import outcomes
from ibis_spec.expressions.shapes import above
from ibis_spec.manifest import KeyPath
from ibis_spec.profile import Profile
from ibis_spec.spelling import did_you_mean, or_one_of
from ibis_spec.versions import in_any_version, order
from ibis_spec.vetting import assertions
from ibis_spec.vetting.change import Change, Flaw, columns_of, error, lines_of, warning


def entries(change: Change) -> Iterator[Flaw]:
    """What is wrong in every version."""
    yield from _spans([], change.draft.data)
    known = change.before.data["limits"]
    used = repr([change.after.data["keywords"], change.after.data["rules"]])
    has_python = change.draft.python or change.draft.module
    for name in (each for each in change.entry("limits") if each not in known):
        if not (has_python or repr(name) in used or f"limits.{slug(name, '_')}" in used):
            yield error(
                ["limits", name], f"nothing uses the limit {name}{did_you_mean(name, known)}"
            )
    for section in ("limits", "tables"):
        for name in change.entry(section).keys() & change.before.data[section].keys():
            if name not in change.after.data[section]:
                yield error([section, name], f"the checker needs {name}; change it, or its rules")
    for id, entry in change.entry("keywords").items():
        old = change.before.data["keywords"].get(id, {})
        yield from _choice_edits(
            ["keywords", id], entry, old, change.after.data["keywords"].get(id)
        )


def _spans(at: KeyPath, table: Mapping[str, Any]) -> Iterator[Flaw]:
    since, until = table.get("since"), table.get("until")
    if len(at) > 1 and at[0] != "tables" and since and until and order(since) > order(until):
        yield error([*at, "until"], f"{at[-1]} holds in no version: {until} is before {since}")
    for key, value in table.items():
        if isinstance(value, dict) and key not in ("only_if", "except_if", "choices_since"):
            yield from _spans([*at, key], value) if key not in ("since", "until") else ()


def _choice_edits(at: KeyPath, entry: Any, old: Any, new: Any) -> Iterator[Flaw]:
    if not isinstance(entry, dict) or not isinstance(new, dict):
        return
    old = old if isinstance(old, dict) else {}
    for key, table in (("remove_choices", old), ("choices_since", new)):
        known = in_any_version(table.get("choices"))
        for name in (each for each in entry.get(key, ()) if each not in known):
            yield error(
                [*at, key], f"{at[-1]} has no choice {name}{or_one_of(name, map(str, known))}"
            )
    for key, value in entry.items():
        yield from _choice_edits([*at, key], value, old.get(key), new.get(key))


def has_subject(change: Change, flaw: Flaw) -> bool:
    """Whether a version has the keyword or rule that a flaw is about."""
    section, id = flaw.keys[:2]
    return id in (change.after.stated if section == "rules" else change.after.keywords)


def rules(change: Change) -> Iterator[Flaw]:
    """What has no effect in one version."""
    for keyword in change.keywords():
        yield from _of_keyword(change, keyword)
    for rule in change.rules():
        yield from _of_rule(change, rule)
    for rule in change.after.asserted:
        yield from _of_inherited(change, rule)


def _of_inherited(change: Change, rule: Rule) -> Iterator[Flaw]:
    """An expression of the standard, where the draft changes its rule or what it names."""
    own, whole = change.entry("rules", rule.id), change.after.data["rules"][rule.id]
    if assertions.is_written(own) or not (own or change.keywords()):
        return
    yield from (error(*each) for each in assertions.mixtures(["rules", rule.id], whole))
    lost = next(assertions.mistakes(rule, change.after, whole), None)
    old = change.before.stated.get(rule.id)
    if lost and not (old and any(assertions.mistakes(old, change.before, whole))):
        ids = [each.id for each in change.keywords()]
        ids.sort(key=lambda id: id not in rule.keywords)
        said = f"the rule {rule.id} no longer fits, and is not checked ({lost[1]})"
        at = ["rules", rule.id] if own else ["keywords", ids[0]]
        yield warning(at, f"{said}; amend it, or remove it")


def _of_keyword(change: Change, keyword: Keyword) -> Iterator[Flaw]:
    at, entry = ["keywords", keyword.id], change.entry("keywords", keyword.id)
    if "|" in keyword.name:
        yield error(at, f"[{keyword.name}] can never be read, as | starts a comment")
    if keyword.body and (keyword.rows or keyword.parameters):
        yield error(at, f"[{keyword.name}] has a body, so its rows and sub-parameters are not read")
    if keyword.rows and not keyword.rows.table and keyword.headings:
        columns = len(keyword.rows.line.fields) - 1
        if len(keyword.headings) != columns:
            said = f"[{keyword.name}] has {len(keyword.headings)} headings for {columns} columns"
            yield error([*at, "headings"], f"{said}; the first column has none")
    for key in ("optional_headings", "unordered_headings"):
        for name in (
            each for each in in_any_version(entry.get(key)) if each not in keyword.headings
        ):
            yield error(
                [*at, key], f"there is no heading {name}{or_one_of(name, keyword.headings)}"
            )
    for keys, line in lines_of(keyword):
        yield from _of_line(keys, line) if change.entry(*keys) else ()
    for keys, title, _, field in columns_of(keyword):
        written = change.entry(*keys)
        yield from _of_field(keys, title, field, written)
        if "refers_to" in written:
            yield from _of_references([*keys, "refers_to"], keyword, field, change.after)
        parameter = keyword.parameters.get(keys[3]) if keys[2] == "parameters" else None
        is_many = keys[2] == "rows" or field.type == "words" or (parameter and parameter.repeat)
        if written.get("unique") is True and not (is_many or keyword.repeat):
            yield error([*keys, "unique"], f"unique can never fire: {title} occurs only once")


def _of_references(at: KeyPath, keyword: Keyword, field: Field, profile: Profile) -> Iterator[Flaw]:
    for reference in (each for each in field.refers_to if each.keyword in profile.keywords):
        target = profile.keywords[reference.keyword]
        if {keyword.id, *above(profile, keyword.id)}.isdisjoint(above(profile, target.id)):
            yield error(at, f"refers_to can never fire: no file has [{target.name}] beside it")
        columns = {
            c.keys[3] if c.keys[2] == "parameters" else c.field.name: c for c in columns_of(target)
        }
        for name in reference.where.keys() & columns.keys():
            known = [*columns[name].field.choices, *columns[name].field.later_choices]
            for value in (each for each in reference.where[name] if known and each not in known):
                yield error(at, f"{name} is never {value}{or_one_of(value, known)}")


def _of_line(at: KeyPath, line: Line) -> Iterator[Flaw]:
    for field, later in zip(line.fields, line.fields[1:], strict=False):
        if field.type in ("text", "words"):
            said = f"{field.name} takes the rest of the line, so {later.name} is never read"
            yield error([*at, "fields", field.name], said)


def _of_field(at: KeyPath, title: str, field: Field, written: Mapping[str, Any]) -> Iterator[Flaw]:
    fits = {
        "ordered": field.type in ("corners", "ramp"),
        "or_name": field.type in NUMERIC,
        "lenient": field.type in ("number", "choice"),
        "refers_to": field.type not in ("corners", "ramp"),
        "max_length": field.type not in ("corners", "ramp"),
    }
    if bounds(field) and written and field.type not in NUMERIC:
        yield error([*at, "type"], f"{title} is no number, but stays {bounds(field)}; replace it")
    for key in (each for each, is_fit in fits.items() if written.get(each) and not is_fit):
        yield error([*at, key], f"{key} has no effect on {title}, which is of type {field.type}")
    for word in (each for each in field.reserved if written and each != each.upper()):
        yield error([*at, "reserved"], f"write the reserved word {word} as {word.upper()}")


def _of_rule(change: Change, rule: Rule) -> Iterator[Flaw]:
    at, profile = ["rules", rule.id], change.after
    entry = change.entry("rules", rule.id)
    if not parts_of(profile.data["rules"][rule.id]):
        for key in (each for each in CONDITIONS if each in entry):
            yield error([*at, key], f"{key} has no effect without needs, forbids, count or order")
    holders = [profile.keywords.get(id) or Keyword(id, id) for id in rule.keywords]
    for check in rule.checks:
        reasons = [list(_of_check(check, each, profile)) for each in holders]
        for key, why in reasons[0] if reasons and all(reasons) else ():
            yield error([*at, key], f"the rule {rule.id} can never fire: {why}")
        for key in ("only_if", "except_if"):
            for name, values in getattr(check, key).items():
                yield from _of_values([*at, key], name, values, holders)
    for assertion in rule.assertions:
        try:
            found = [outcomes(assertion, profile, each.id) for each in holders]
        except AssertionMistake:
            continue
        if not any(each.can_fail for each in found):
            key = "require" if any(each.can_apply for each in found) else "where"
            why = "require is always true" if key == "require" else "where is never true"
            yield error([*at, key], f"the rule {rule.id} can never fire: {why}")
        elif not any(each.can_hold for each in found):
            advice = 'to forbid something, say it in where, with require = "false"'
            yield error([*at, "require"], f"require is never true where it applies; {advice}")
        elif assertion.unique and not assertion.for_each:
            advice = "put it on the parent, with a for_each over these keywords"
            yield error([*at, "unique"], f"unique can never fire without for_each; {advice}")


def field_named(keyword: Keyword, name: str) -> Field | None:
    """The field whose value `only_if` looks at."""
    if name in keyword.parameters:
        return keyword.parameters[name].line.fields[0]
    fields = keyword.argument.fields if keyword.argument else ()
    return next((each for each in fields if each.name == name), None)


def _of_values(at: KeyPath, name: str, values: list[str], holders: list[Keyword]) -> Iterator[Flaw]:
    fields = [field for each in holders if (field := field_named(each, name))]
    rows = [each.rows.line.fields for each in holders if each.rows]
    if not fields and any(each.name == name for line in rows for each in line):
        yield error(at, f"{at[-1]} cannot look at {name}, a field of each row; write for_each")
    if fields and all(each.type in NUMERIC and each.type != "value" for each in fields):
        yield error(at, f"{name} is a number, which {at[-1]} cannot compare; write where")
    if fields and all(each.type == "choice" for each in fields):
        known = [word for each in fields for word in (*each.choices, *each.later_choices)]
        for value in (each for each in values if each not in known):
            yield error(at, f"{name} is never {value}{or_one_of(value, known)}")


def _of_check(check: Check, keyword: Keyword, profile: Profile) -> Iterator[tuple[str, str]]:
    for name, values in check.only_if.items():
        if set(values) <= set(check.except_if.get(name, ())):
            yield "only_if", f"no value of {name} is left"
    if check.when and set(check.when) <= set(check.unless):
        yield "unless", "unless names all that when does"
    present = set(check.when) if len(check.when) == 1 else set()
    most = sum(most_lines(profile, keyword, each) for each in check.counted)
    demands = {
        "needs": set(check.needs) - present,
        "needs_any": check.needs_any and present.isdisjoint(check.needs_any),
        "forbids": set(check.forbids) - set(check.unless),
        "count": check.counted and (check.min or (check.max is not None and check.max < most)),
        "order": check.earlier and check.later and len({*check.earlier, *check.later}) > 1,
    }
    if not any(demands.values()):
        yield "keyword", "it demands nothing that a file could fail to do"


def most_lines(profile: Profile, keyword: Keyword, member: str) -> float:
    """How often a member may occur."""
    if member.startswith("["):
        child = profile.keywords.get(member[1:-1])
        return 0 if child is None else float("inf") if child.max is None else child.max
    parameter = keyword.parameters.get(member)
    return 0 if parameter is None else float("inf") if parameter.repeat else 1
