"""The derived rules that need the whole tree: counts, unique values and references."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import filterfalse
from typing import Any, NamedTuple

from ibis_refimpl.model.document import Document, Node
from ibis_refimpl.model.records import Record, column_of
from ibis_refimpl.model.wording import all_of, one_of, short, suggestion
from ibis_spec import Field, Keyword, Line, Profile, Reference
from ibis_spec.derived import undefined_rule

_ARGUMENT, _ROWS = "[argument]", "[rows]"


class _Constraint(NamedTuple):
    # A sub-parameter's name, or one of the two marks above.
    part: str
    line: Line
    field: Field


class _Plan(NamedTuple):
    """What there is to check for one keyword."""

    children: list[Keyword]
    parameters: list[str]
    unique: list[_Constraint]
    references: list[_Constraint]


def check_constraints(document: Document) -> None:
    for id, nodes in document.by_id.items():
        plan = _plan(document.profile, id)
        is_counted = plan.children or plan.parameters or nodes[0].keyword.max is not None
        for node in nodes:
            if is_counted:
                _check_presence(node, plan)
            for each in plan.unique:
                _check_unique(node, each)
            for each in plan.references:
                _check_references(node, each)


@lru_cache(maxsize=4096)
def _plan(profile: Profile, id: str) -> _Plan:
    keyword = profile.keywords.get(id, Keyword(id, id))
    if keyword.unsupported:
        return _Plan([], [], [], [])
    lines = {name: each.line for name, each in keyword.parameters.items()}
    lines |= {_ARGUMENT: keyword.argument} if keyword.argument else {}
    lines |= {_ROWS: keyword.rows.line} if keyword.rows else {}
    fields = [_Constraint(part, line, each) for part, line in lines.items() for each in line.fields]
    return _Plan(
        [each for each in profile.children(id) if {id, "*"}.intersection(each.required)],
        [name for name, each in keyword.parameters.items() if each.required],
        [each for each in fields if each.field.unique],
        [each for each in fields if each.field.refers_to],
    )


def _check_presence(node: Node, plan: _Plan) -> None:
    document, keyword = node.document, node.keyword
    for child in plan.children:
        if node.lacks(f"[{child.id}]"):
            document.hide()
            document.fault(f"{child.topic}/missing", node, f"{node.title} has no [{child.name}]")
    if absent := [name for name in plan.parameters if node.lacks(name)]:
        message = f"{node.title} lacks {all_of(absent)}"
        document.fault(f"{keyword.topic}/parameter-missing", node, message)
    siblings = node.parent.all(node.id) if node.parent else []
    most = keyword.max
    if most is not None and len(siblings) > most and siblings[most] is node and node.parent:
        message = (
            f"[{keyword.name}] is already on line {siblings[0].line}, and may occur only once"
            if most == 1
            else f"{node.parent.title} may have [{keyword.name}] only {most} times"
        )
        document.fault(f"{keyword.topic}/repeated", node, message)


def _records(node: Node, part: str) -> list[Record]:
    if part == _ARGUMENT:
        return [node.argument] if node.argument else []
    return node.rows if part == _ROWS else node.parameters_named(part)


def _each(value: Any) -> Iterable[Any]:
    return value if isinstance(value, list) else () if value is None else (value,)


def _distinct(node: Node, part: str, field: Field) -> set[Any]:
    name = field.name
    values = node.entries(name) if part == _ROWS else column_of(_records(node, part), name)
    return {one for each in values for one in each or ()} if field.type == "words" else set(values)


def _check_unique(node: Node, constraint: _Constraint) -> None:
    part, line, field = constraint
    is_name = part == _ARGUMENT and node.parent is not None
    is_once = is_name or (part != _ROWS and not node.keyword.parameters[part].repeat)
    # Sibling keywords share one record of what is taken by a line that each has once.
    key = (node.id, part, field.name)
    seen = node.parent.cache.setdefault(key, {}) if is_once and node.parent else {}
    if (
        part == _ROWS
        and field.type != "words"
        and len(_distinct(node, part, field)) == node.row_count
    ):
        return
    for record in _records(node, part):
        for value in _each(record.values.get(field.name)):
            if value not in seen:
                seen[value] = record.line
            elif value not in field.reserved:
                what = f"[{node.keyword.name}]" if is_name else part if line.lone else field.name
                what = "the name" if what == _ROWS else what
                message = f"{what} {short(str(value))} is already on line {seen[value]}"
                node.document.hide()
                node.document.fault(
                    f"{node.keyword.topic}/duplicate", record.at(field.name), message
                )


def _check_references(node: Node, constraint: _Constraint) -> None:
    part, line, field = constraint
    is_used = node.row_count if part == _ROWS else _records(node, part)
    targets = [defined(node, each) for each in field.refers_to] if is_used else []
    if not targets or None in targets:
        return
    document, known = node.document, [each for each in targets if each is not None]
    # A difference of sets would walk all that is known, for each node.
    unknown: Iterable[Any] = _distinct(node, part, field)
    for names in (*known, (None, *field.reserved)):
        unknown = filterfalse(names.__contains__, unknown)
    if not list(unknown):
        return
    rule = undefined_rule(node.keyword, line, field, "" if part[0] == "[" else part)
    for record in _records(node, part):
        for value in _each(record.values.get(field.name)):
            if value in known[0] or value in field.reserved or document.hides(value):
                continue
            too_long = field.max_length is not None and len(str(value)) > field.max_length
            if too_long or any(value in each for each in known):
                continue
            if any(document.hides(f"[{each.keyword}]") for each in field.refers_to):
                continue
            document.hide()
            message = "" if document.is_flooded(rule) else _undefined(str(value), field, known)
            document.word_fault(rule, record.at(field.name), str(value), message)


def _undefined(value: str, field: Field, known: list[dict[Any, None]]) -> str:
    names = (str(name) for each in known for name in each)
    wanted = one_of([*map(_describe, field.refers_to), *field.reserved])
    return f"{short(value)} is not {wanted}{suggestion(value, names)}"


def _describe(reference: Reference) -> str:
    what = f"the {reference.field} of a" if reference.field == "name" else f"a {reference.field} of"
    conditions = (f" whose {name} is {one_of(each)}" for name, each in reference.where.items())
    return f"{what} [{reference.keyword}]{''.join(conditions)}"


def defined(node: Node, reference: Reference) -> dict[Any, None] | None:
    """The values that a reference from this node may name, or None if that cannot be told."""
    target = node.profile.keywords.get(reference.keyword)
    if target is None:
        return {}
    scope: Node | None = node
    while scope is not None and not _can_hold(node.profile, scope.id, target):
        scope = scope.parent
    if scope is None:
        return None
    key = (reference.keyword, reference.field, str(reference.where))
    if key not in scope.cache:
        holders = list(_descendants(scope, target.id))
        # That a required keyword is missing is one fault, not one for each reference to it.
        is_missing = not holders and scope.id in target.required
        scope.cache[key] = None if is_missing else _values(holders, reference)
    values: dict[Any, None] | None = scope.cache[key]
    return values


def _can_hold(profile: Profile, parent: str, keyword: Keyword, depth: int = 0) -> bool:
    above = (profile.keywords[each] for each in keyword.parents if each in profile.keywords)
    return parent in keyword.parents or (
        depth < 8 and any(_can_hold(profile, parent, each, depth + 1) for each in above)
    )


def _descendants(node: Node, id: str) -> Iterator[Node]:
    for child in node.children:
        if child.id == id:
            yield child
        elif child.children:
            yield from _descendants(child, id)


def _has_lists(keyword: Keyword) -> bool:
    lines = [each.line for each in keyword.parameters.values()]
    lines += filter(None, [keyword.argument, keyword.rows.line if keyword.rows else None])
    return any(each.type == "words" for line in lines for each in line.fields)


def _values(holders: list[Node], reference: Reference) -> dict[Any, None]:
    found: dict[Any, None] = {}
    name, conditions = reference.field, reference.where.items()
    has_lists = bool(holders) and _has_lists(holders[0].keyword)
    for holder in holders:
        # A reserved word, such as NC among bus labels, defines nothing.
        fields = holder.keyword.rows.line.fields if holder.keyword.rows else ()
        nothing = [None, *[word for each in fields if each.name == name for word in each.reserved]]
        records = [*_records(holder, _ARGUMENT), *holder.rows, *holder.parameters]
        values: Iterable[Any]
        if len(records) == len(holder.rows) and not conditions:
            values = holder.entries(name)
        else:
            for field, allowed in conditions:
                default, fitting = holder.value(field), (*allowed, None)
                records = [each for each in records if each.values.get(field, default) in fitting]
            values = [e.value if e.name == name else e.values.get(name) for e in records]
        if has_lists:
            values = [one for each in values if each not in nothing for one in _each(each)]
            nothing = []
        own = dict.fromkeys(values)
        for each in nothing:
            own.pop(each, None)
        if found:
            found.update(own)
        else:
            found = own
    return found
