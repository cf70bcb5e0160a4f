"""The types of the dump form, by which an expression is checked before any file is read."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from ibis_spec.definitions import Field, Keyword, Line, slug
from ibis_spec.expressions.form import variable_of
from ibis_spec.profile import Profile


class Shape(NamedTuple):
    """`kind` is bool, number, string, list, object, null or any."""

    kind: str
    # What a message calls an object.
    title: str = ""
    item: "Shape | None" = None
    members: Callable[[], Mapping[str, "Shape"]] = dict
    # The field that it is a value of, with its choices and bounds.
    field: Field | None = None
    # A legal file may leave it out, or have NA.
    is_optional: bool = False


BOOL, NUMBER, STRING, NULL, ANY = map(Shape, ("bool", "number", "string", "null", "any"))


def list_of(item: Shape) -> Shape:
    return Shape("list", item=item)


def object_of(title: str, members: Mapping[str, Shape]) -> Shape:
    return Shape("object", title, members=lambda: members)


def optional(shape: Shape, is_optional: bool = True) -> Shape:
    return shape._replace(is_optional=shape.is_optional or is_optional)


# What the readers in Python offer to expressions, by the name of the body.
BODIES = {
    "text": STRING,
    "pin-numbers": list_of(object_of("a pin of [Pin Numbers]", {"pin": STRING})),
    "merged-pins": object_of("[Merged Pins]", {"pins": list_of(STRING)}),
    "switch-groups": list_of(object_of("a state", {"state": STRING, "groups": list_of(STRING)})),
}


def variables(profile: Profile, id: str) -> dict[str, Shape]:
    """The names that a rule on a keyword or a kind of file may use."""
    keyword = _keyword(profile, id)
    outer = [_keyword(profile, each) for each in above(profile, id)]
    groups: dict[str, list[Keyword]] = {}
    for each in outer:
        groups.setdefault(variable_of(each), []).append(each)
    groups["parent"] = [each for each in outer if each.id in _parents(profile, id)]
    found = {
        name: either([of_keyword(profile, each) for each in group])
        for name, group in groups.items()
        if group
    }
    limits = {
        slug(name, "_"): STRING if isinstance(value, str) else NUMBER
        for name, value in profile.limits.items()
    }
    own = of_keyword(profile, keyword)
    return found | {variable_of(keyword): own, "self": own, "limits": object_of("limits", limits)}


def _keyword(profile: Profile, id: str) -> Keyword:
    return profile.keywords.get(id) or Keyword(id, id)


def _parents(profile: Profile, id: str) -> list[str]:
    named = _keyword(profile, id).parents
    kinds = (each.extension for each in profile.files.values() if not each.reader)
    places = kinds if "*" in named else named
    return [each for each in places if each in profile.keywords or each in profile.files]


def above(profile: Profile, id: str, seen: set[str] | None = None) -> Iterable[str]:
    """The keywords and kinds of file that a keyword may stand in, at any depth."""
    seen = seen or {id}
    for each in _parents(profile, id):
        if each not in seen:
            seen.add(each)
            yield each
            yield from above(profile, each, seen)


def either(shapes: list[Shape]) -> Shape:
    """One of several objects, which has the members of any."""
    if len(shapes) == 1:
        return shapes[0]
    title = " or ".join(dict.fromkeys(each.title for each in shapes))
    known = [each.members() for each in shapes]
    members = {
        name: member if all(other.get(name) == member for other in known) else _loosened(member)
        for each in known
        for name, member in each.items()
    }
    return object_of(title, members)


def _loosened(shape: Shape) -> Shape:
    """Another keyword may lack the member, or give it other choices."""
    return optional(shape)._replace(field=None)


def of_keyword(profile: Profile, keyword: Keyword) -> Shape:
    title = "the file" if keyword.id.startswith(".") else f"[{keyword.name}]"
    if keyword.shape == "value" and keyword.argument:
        return _of_line(keyword.argument, title)
    if keyword.shape == "rows" and keyword.rows:
        return list_of(_of_line(keyword.rows.line, f"a row of {title}"))
    if keyword.shape == "body":
        return BODIES.get(keyword.body or "", object_of(title, {}))
    return Shape("object", title, members=lambda: _members(profile, keyword, title))


def _members(profile: Profile, keyword: Keyword, title: str) -> dict[str, Shape]:
    members = _of_fields(keyword.argument) if keyword.argument else {}
    for each in keyword.parameters.values():
        shape = _of_line(each.line, each.name)
        members[each.key] = optional(list_of(shape) if each.repeat else shape, not each.required)
    if keyword.rows:
        members[keyword.rows.key] = list_of(_of_line(keyword.rows.line, f"a row of {title}"))
    if body := BODIES.get(keyword.body or ""):
        members |= body.members() if body.kind == "object" else {"body": body}
    for child in (each for each in profile.children(keyword.id) if not each.unsupported):
        shape, is_required = of_keyword(profile, child), {keyword.id, "*"} & {*child.required}
        members[child.key] = optional(list_of(shape) if child.repeat else shape, not is_required)
    return members


def _of_line(line: Line, title: str) -> Shape:
    fields = _of_fields(line)
    return object_of(title, fields) if len(fields) != 1 else next(iter(fields.values()))


def _of_fields(line: Line) -> dict[str, Shape]:
    return {
        each.name: optional(_of_field(each), index >= min(line.counts))
        for index, each in enumerate(line.fields)
    }


def _of_field(field: Field) -> Shape:
    if field.type in ("corners", "ramp"):
        slope = object_of("a fraction", {"dv": NUMBER, "dt": NUMBER})
        typ = slope if field.type == "ramp" else NUMBER._replace(field=field)
        other = optional(typ, field.na)
        return object_of("three corners", {"typ": typ, "min": other, "max": other})
    if field.type == "words":
        return list_of(STRING)
    if field.type == "value" or field.or_name:
        return optional(ANY, field.na)
    kind = "number" if field.type in ("number", "integer") else "string"
    return Shape(kind, field=field, is_optional=field.na)
