"""Derives the JSON Schema of the dump form from the spec data."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ibis_harness.claims import scopes
from ibis_harness.values import written
from ibis_harness.values.units import table_units, unit_of
from ibis_harness.values.written import STRING, Schema, array, corners, number, record
from ibis_spec import Field, Keyword, Line, Profile, standard

_ABOUT = (
    "Derived from the spec data by tools/write_schemas.py; docs/dump.md explains it. `x-unit` is "
    "the unit of a number, `x-reserved` lists words that are given in upper case, and `x-scope` "
    "names the scope of all that is under it. A draft may add keys; see `x-drafts`."
)
# How often a part that holds itself, such as a fork, is followed.
_DEPTH = 4


@cache
def dump_schema(version: str | None = None) -> Schema:
    """The schema for one IBIS version, by default the last."""
    profile = standard().profile(version)
    kinds = [each for each in profile.files.values() if not each.unsupported]
    properties: Schema = {
        "schema_version": {"const": 1},
        "kind": {"enum": [each.extension.removeprefix(".") for each in kinds]},
    }
    for kind in kinds:
        scope = {"x-scope": scopes.of_kind(kind.extension)}
        own = written.FILES.get(kind.extension, {})
        properties |= {key: each | scope for key, each in own.items()}
        properties |= _children(kind.extension, "", profile)
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "The values of an IBIS file, as `ibis-conformance dump` prints them",
        **record(properties, "schema_version", "kind", description=_ABOUT),
        "x-drafts": written.DRAFTS,
        "$defs": written.DEFINITIONS,
    }


def _children(parent: str, key: str, profile: Profile) -> Schema:
    found = {}
    for keyword in profile.children(parent):
        if not keyword.unsupported and keyword.id != "End":
            one = _keyword(keyword, key, profile)
            scope = scopes.of_keyword(keyword.id, profile)
            notes = {"title": f"[{keyword.name}]"} | ({} if scope == "core" else {"x-scope": scope})
            found[keyword.key] = notes | (array(one) if keyword.repeat else one)
    return found


def _keyword(keyword: Keyword, parent_key: str, profile: Profile) -> Schema:
    effective = written.EFFECTIVE.get(keyword.id)
    derived = {"effective": effective} if effective else {}
    body = written.body(keyword.body, parent_key) if keyword.body else {}
    if keyword.shape == "value" and keyword.argument:
        return _line(keyword.argument, keyword.key)
    if keyword.shape == "rows":
        return _rows(keyword, derived)
    if keyword.shape == "body":
        return body
    fields = keyword.argument.fields if keyword.argument else ()
    properties = {field.name: _field(field, field.name) for field in fields}
    for parameter in keyword.parameters.values():
        one = _line(parameter.line, parameter.key)
        properties[parameter.key] = array(one) if parameter.repeat else one
    if keyword.rows:
        properties[keyword.rows.key] = _rows(keyword, {})
    properties |= body.get("properties", {}) | _children(keyword.id, keyword.key, profile)
    always = _always(keyword).union(body.get("required", ()))
    return record(properties | derived, *(each for each in properties if each in always))


def _always(keyword: Keyword) -> set[str]:
    """The keys that the keyword must have in every version that has it."""
    found = []
    for profile in map(standard().profile, standard().versions):
        if then := profile.keywords.get(keyword.id):
            fields = then.argument.fields[: min(then.argument.counts)] if then.argument else ()
            keys = {each.name for each in fields} | ({then.rows.key} if then.rows else set())
            keys |= {each.key for each in then.parameters.values() if each.required}
            found.append(keys | {e.key for e in profile.children(then.id) if then.id in e.required})
    return set.intersection(*found)


def _rows(keyword: Keyword, derived: Schema) -> Schema:
    assert keyword.rows
    if not keyword.rows.table:
        return array(_line(keyword.rows.line, keyword.key, derived))
    first, others = table_units(keyword.key)
    columns = [number(first), *[number(others, na=True)] * 3]
    return array({"type": "array", "prefixItems": columns, "minItems": 4, "items": False})


def _line(line: Line, key: str, derived: Schema | None = None) -> Schema:
    if len(line.fields) == 1:
        lone = _field(line.fields[0], key)
        return lone | {"type": [lone["type"], "null"]} if 0 in line.counts else lone
    properties = {field.name: _field(field, field.name) for field in line.fields}
    return record(properties | (derived or {}), *list(properties)[: min(line.counts)])


def _field(field: Field, key: str) -> Schema:
    unit = unit_of(key)
    match field.type:
        case "choice":
            return {"enum": list(field.choices)}
        case "corners":
            return corners(unit)
        case "ramp":
            slope = record({"dv": number("V"), "dt": number("s")}, "dv", "dt")
            optional = slope | {"type": ["object", "null"]}
            return record({"typ": slope, "min": optional, "max": optional}, "typ", "min", "max")
        case "words":
            return array(STRING)
        case "value":
            return {"type": ["number", "string"], "x-unit": "as written"}
    numeric = field.type in ("number", "integer")
    types = [field.type if numeric else "string", *["string"] * field.or_name, *["null"] * field.na]
    notes = {"x-unit": unit if field.type == "number" else None, "x-reserved": [*field.reserved]}
    return {"type": types if len(types) > 1 else types[0]} | {k: v for k, v in notes.items() if v}


class Place(NamedTuple):
    """A place in the dump form."""

    steps: tuple[str, ...]
    """Keys and columns, with `*` for any index or name."""
    schema: Schema
    scope: str

    @property
    def pattern(self) -> str:
        return "".join(f"/{each}" for each in self.steps)

    @property
    def is_leaf(self) -> bool:
        return not parts(self.schema)


@cache
def places(version: str | None = None) -> tuple[Place, ...]:
    """Every field, object and list of the schema, each before those within it."""

    def walk(place: Place, followed: int) -> Iterator[Place]:
        yield place
        for step, schema in parts(place.schema).items():
            scope, repeats = schema.get("x-scope", place.scope), "$ref" in schema
            if repeats:
                schema = written.DEFINITIONS[schema["$ref"].rpartition("/")[2]]
            if followed + repeats <= _DEPTH:
                yield from walk(Place((*place.steps, step), schema, scope), followed + repeats)

    return tuple(walk(Place((), dump_schema(version), scopes.CORE), 0))[1:]


def parts(schema: Schema) -> dict[str, Schema]:
    if "prefixItems" in schema:
        return {str(index): each for index, each in enumerate(schema["prefixItems"])}
    if schema.get("type") == "array":
        return {"*": schema["items"]}
    named = schema.get("additionalProperties")
    return {"*": named} if named else schema.get("properties", {})
