"""The entries of the spec data, as a draft would write them."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ibis_harness.bird.cases import latest_version
from ibis_harness.terminal import wrapped
from ibis_spec import Draft, IbisError, Keyword, Profile, Rule, standard
from ibis_spec.definitions import normal, slug
from ibis_spec.expressions import shapes
from ibis_spec.manifest import SCHEMA, ManifestError
from ibis_spec.spelling import did_you_mean
from ibis_spec.versions import in_any_version, is_by_version
from ibis_spec.vetting.tables import FORMATS, RESERVED

Keys = tuple[str, ...]
_WIDTH = 100
_KINDS = {"string": "text", "any": "a number or text", "bool": "true or false"}


def profile_for(names: Sequence[str]) -> tuple[Profile, list[str]]:
    """The profile that a draft is written for, and comments on what is left out of it.

    Whoever has a wrong name in a rule needs the right ones, so such rules do not stop this.
    """
    catalog = standard()
    drafts = [catalog.draft(each) for each in names]
    users = [each for each in drafts if not each.built_in]
    version = latest_version(users) if users else catalog.data["tables"]["versions"]["last_read"]
    try:
        return catalog.profile(version, drafts), []
    except ManifestError as error:
        bare = (e if e.built_in else Draft(e.folder, {**e.data, "rules": {}}) for e in drafts)
        notes = [_comment(f"{e.path}:{e.line}: {e.message}") for e in error.mistakes]
        return catalog.profile(version, bare), [*notes, "# The draft's rules are left out.", ""]


def entries(profile: Profile, name: str) -> Iterator[str]:
    """Each entry of that name. Copied into a draft as it is, it changes nothing."""
    names = _names(profile)
    wanted = normal(name.strip().removeprefix("[").removesuffix("]"))
    found = [keys for title, keys in names if normal(title) == wanted]
    if not found:
        advice = did_you_mean(name.strip("[]"), (title for title, _ in names))
        raise IbisError(
            f"nothing is called {name}{advice}",
            hint="`bird show` lists the names; with --draft it knows those of a draft",
        )
    for index, keys in enumerate(dict.fromkeys(found)):
        yield from [""] * bool(index)
        yield from _entry(profile, keys)


def index(profile: Profile) -> Iterator[str]:
    data = profile.data
    for title, names in (
        ("Keywords", dict.fromkeys(f"[{e.get('name', id)}]" for id, e in data["keywords"].items())),
        ("AMI parameters", data["tables"][RESERVED]),
        ("Limits", data["limits"]),
        ("Tables", data["tables"]),
    ):
        yield wrapped(f"{title}: {', '.join(sorted(names))}", "", "  ")
    yield "Sub-parameters, AMI formats and the ids that `rules` lists can be shown too."


def editor_schema() -> dict[str, Any]:
    """The manifest's JSON Schema, with the standard's names for an editor to offer."""
    schema: dict[str, Any] = json.loads(SCHEMA.read_bytes())
    data, known = standard().data, schema["properties"]
    for names, table in (
        *((data[each], known[each]) for each in ("keywords", "rules", "limits")),
        (data["tables"][RESERVED], known["tables"]["properties"][RESERVED]),
    ):
        table.setdefault("properties", {}).update(
            dict.fromkeys(names, table["additionalProperties"])
        )
    words, places = data["tables"]["ami-language"], [*data["keywords"], *data["files"]]
    for entry, key, names in (
        ("keyword", "parents", places),
        ("rule", "keyword", places),
        ("ami-parameter", "usages", words["usages"]),
        ("ami-parameter", "types", words["types"]),
        ("ami-parameter", "formats", list(data["tables"][FORMATS])),
    ):
        keys = schema["$defs"][entry]["properties"]
        name = {"type": "string", "examples": names}
        offered = [{"type": "array", "items": name}, *[name] * (key == "keyword")]
        description = keys[key].pop("description")
        keys[key] = {"description": description, "anyOf": [*offered, keys[key]]}
    return schema


def _names(profile: Profile) -> list[tuple[str, Keys]]:
    data = profile.data
    names: list[tuple[str, Keys]] = []
    for id, entry in data["keywords"].items():
        names += [(each, ("keywords", id)) for each in (id, entry.get("name", id))]
        names += [(e, ("keywords", id, "parameters", e)) for e in entry.get("parameters", ())]
    for table in (RESERVED, FORMATS):
        names += [(each, ("tables", table, each)) for each in data["tables"][table]]
    names += [(id, (kind, id)) for kind in ("limits", "tables", "files") for id in data[kind]]
    names.append(("file", ("files", ".ibs")))
    return names + [(id, ("rules", id)) for id in (*data["rules"], *profile.rules)]


def _entry(profile: Profile, keys: Keys) -> Iterator[str]:
    entry: Any = profile.data
    for key in keys:
        entry = entry.get(key, {})
    kind, id = keys[:2]
    rule = profile.rules.get(id) if kind == "rules" else None
    if rule and rule.derived:
        yield _comment(f"It follows from a definition. {rule.statement}")
        entry = {"severity": rule.severity} | entry
    elif rule and not rule.is_data:
        yield _comment("Python checks it. A draft may change its severity, or remove it.")
    if kind == "keywords" and entry.get("unsupported") is True:
        yield _comment("Only its name is known. A draft that gives it parents defines it anew.")
    if keys[:2] in (("tables", RESERVED), ("tables", FORMATS)) and len(keys) == 2:
        for name in entry:
            yield from (*_entry(profile, (*keys, name)), "")
        return
    yield f"[{'.'.join(map(_key, keys))}]"
    if (kind in ("keywords", "rules") or len(keys) > 2) and not (rule and rule.derived):
        yield "replace = true  # or leave this out, and keep only the keys that you change"
    yield from _assignments((), entry)
    if kind == "limits":
        yield _comment(f"Used by {', '.join(_users(profile, id)) or 'rules in Python'}.")
    elif kind == "keywords" and len(keys) == 2 and id in profile.keywords:
        yield from _about_keyword(profile, profile.keywords[id])
    elif kind == "files" and id in profile.files and not profile.files[id].reader:
        yield from ("", _comment("In an expression, file is the whole file."))
        yield from _members("file", shapes.variables(profile, id)["file"])


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else json.dumps(name, ensure_ascii=False)


def _value(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (f"{_key(key)} = {_value(each)}" for key, each in value.items())
        return f"{{ {', '.join(pairs)} }}" if value else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str | bool) else str(value)


def _assignments(keys: Keys, table: Mapping[str, Any]) -> Iterator[str]:
    """A table is written on one line, unless it is long or holds the lines of a keyword."""
    for key, value in table.items():
        start = f"{'.'.join(map(_key, (*keys, key)))} = "
        is_long = len(start + _value(value)) > _WIDTH
        is_table = isinstance(value, dict) and value and not is_by_version(value)
        if is_table and (is_long or key in ("rows", "fields", "parameters")):
            yield from _assignments((*keys, key), value)
        elif is_long and isinstance(value, list) and isinstance(value[0], dict):
            yield from (f"{start}[", *(f"  {_value(each)}," for each in value), "]")
        else:
            yield start + _value(value)


def _comment(text: str) -> str:
    return wrapped(text, "# ", "#   ")


def _users(profile: Profile, limit: str) -> Iterator[str]:
    def places(table: Mapping[str, Any], title: str) -> Iterator[str]:
        for key, value in table.items():
            if isinstance(value, dict) and not is_by_version(value):
                is_named = key not in ("argument", "rows", "fields", "parameters", "count")
                yield from places(value, f"{title} {key}" if is_named else title)
            elif limit in in_any_version(value) or f"limits.{slug(limit, '_')}" in str(value):
                yield title

    data = profile.data
    found = [each for id, entry in data["keywords"].items() for each in places(entry, f"[{id}]")]
    found += [each for id, entry in data["rules"].items() for each in places(entry, id)]
    yield from dict.fromkeys(
        [*found, *(f"[{e}]" for e in data["limits"][limit].get("read_by", ()))]
    )


def _about_keyword(profile: Profile, keyword: Keyword) -> Iterator[str]:
    if keyword.unsupported:
        return
    variables = shapes.variables(profile, keyword.id)
    own = variables.pop("self")
    yield ""
    yield _comment(f"In an expression on it, self is {_described(own, 0 if own.members() else 1)}.")
    yield from _members("self", own)
    yield _comment(f"Its other variables: {', '.join(sorted(variables))}.")
    if keyword.parents[:1] and keyword.parents[0] in profile.keywords:
        yield _comment(
            f"In [{keyword.parents[0]}] it is {keyword.key}{', a list' * keyword.repeat}."
        )
    rules: list[Rule] = [each for each in profile.rules.values() if keyword.id in each.keywords]
    yield _comment(f"Its rules: {', '.join(each.id for each in rules) or 'none'}.")


def _members(variable: str, shape: shapes.Shape) -> Iterator[str]:
    for name, member in shape.members().items():
        yield f"#   {variable}.{name}: {_described(member, 1)}{'; optional' * member.is_optional}"


def _described(shape: shapes.Shape, depth: int) -> str:
    if shape.item:
        return f"a list, each {_described(shape.item, depth)}"
    if shape.kind != "object":
        return _KINDS.get(shape.kind, f"a {shape.kind}")
    names = ", ".join(shape.members()) if depth and not shape.title.startswith("[") else ""
    return f"{{{names}}}" if names else shape.title
