"""Makes files keep the expressions of a user's draft, or break just one, by a local search.

A step changes only what the draft adds, and keeps all that the spec data says of it. It is taken
back, as a rule, if it leaves the files further from the goal.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from hypothesis import reject

from ibis_generators.engine import fields
from ibis_generators.engine.assertions import Place, asserted, violations
from ibis_generators.engine.part import Build, Part
from ibis_generators.output.tree import Entry, member_of
from ibis_generators.values.drawing import SEEDS, Draw, one_in
from ibis_generators.values.seeding import Seed
from ibis_generators.values.touchstone import touchstone
from ibis_generators.values.written import Number, Value, number

_MOST_STEPS = 500


def solve(build: Build, entry: str, breaking: str = "") -> Place | None:
    """Give the place at which the rule `breaking` is broken. If the search fails, reject."""
    if not asserted(build.profile):
        return None
    # A step must not take away what was asked for.
    asked = [(e, part) for e in build.asked for part in build.parts if part.meets(e)]

    def distance() -> tuple[int, Place | None]:
        found = violations(build.example(entry))
        own = [place for rule, place in found if rule.id == breaking]
        others = [rule for rule, _ in found if rule.id != breaking]
        is_kept = all(
            any(p.meets(e) and _is_there(p) for e, p in asked if e is each) for each in build.asked
        )
        cost = len(others) + (abs(len(own) - 1) if breaking else 0)
        return cost + 1000 * (not is_kept), next(iter(own), None)

    def size() -> int:
        return sum(1 + len(each.rows) for each in build.parts if _is_there(each))

    best = distance()

    def search() -> None:
        nonlocal best
        for _ in range(_MOST_STEPS):
            if not best[0] or not (parts := [e for e in build.parts if _own(e) and _is_there(e)]):
                return
            part = build.draw.choice(parts)
            undo, before = _saved(part), size()
            _step(part, build.draw, is_breaking=bool(breaking))
            if _is_valid(part) and (now := distance())[0] <= best[0] + build.draw(one_in(8)):
                best = now
                continue
            undo()
            # What a step has defined elsewhere stays.
            if size() != before:
                best = distance()

    with build.lean():
        build.draw.taking_from(Seed(str(build.draw(SEEDS)), 0.2), search)
    cost, place = distance()
    return reject() if cost else place


def _own(part: Part) -> list[str]:
    """The sub-parameters that a user's draft defines, and `""` if it defines the keyword."""
    drafts = (each for each in part.profile.drafts if not each.built_in)
    entries = [each.data.get("keywords", {}).get(part.id, {}) for each in drafts]
    if any("parents" in each for each in entries):
        return ["", *part.keyword.parameters]
    named = (pair for each in entries for pair in each.get("parameters", {}).items())
    return [name for name, each in named if {"type", "fields"} & {*each} and name in part.menu.most]


def _is_there(part: Part) -> bool:
    return all(each in each.parent.children for each in part.lineage if each.parent)


def _is_apart(entry: Entry) -> bool:
    """Whether no sibling of its keyword may have the same line."""
    once = entry.parameter and not entry.parameter.repeat and entry.parameter.line.fields
    return any(each.unique for each in once or ())


def _saved(part: Part) -> Callable[[], None]:
    parent = part.parent or part
    was = part.argument, [*part.parameters], [*part.rows], part.rows_first
    siblings = parent.all(part.id)

    def undo() -> None:
        part.argument, part.parameters, part.rows, part.rows_first = was
        parent.children = [*(each for each in parent.children if each.id != part.id), *siblings]

    return undo


def _is_valid(part: Part) -> bool:
    rows = part.keyword.rows
    if rows and not max(rows.min, 1) <= len(part.rows) <= (rows.max or len(part.rows)):
        return False
    return all(
        not e.course or e.course.variant.completed(e.members) == tuple(sorted(e.members))
        for e in part.lineage[:2]
    )


def _step(part: Part, draw: Draw, *, is_breaking: bool) -> None:
    name, kind = draw.choice(_own(part)), draw.choice(range(12))
    lines = part.parameters if name else part.rows
    own = [each for each in lines if member_of(each) == name]
    is_table = part.keyword.rows and part.keyword.rows.table
    if part.course and name in part.course.variant.settings:
        return
    if kind == 0 and own:
        lines.remove(draw.choice(own))
    elif kind == 1 and name in part.menu.features and (not own or part.allows(name)):
        part.make(name)
    elif kind == 1 and not name and part.keyword.rows and not is_table:
        if len(own) < min(map(fields.capacity, part.keyword.rows.line.fields)):
            part.row()
    elif kind == 2 and not name and part.parent:
        if part.parent.allows(part.member) and draw.choice([False, True]):
            part.parent.make(part.member)
            # A new one seldom keeps the expressions, and this one may.
            new = part.parent.all(part.id)[-1]
            if new.course and part.course and new.course.variant is part.course.variant:
                apart = [e for e in new.parameters if _is_apart(e)]
                new.parameters = [*apart, *(e.copy() for e in part.parameters if not _is_apart(e))]
                new.rows = [each.copy() for each in part.rows]
        else:
            part.parent.children.remove(part)
    elif kind == 3 and not name and not is_table:
        part.rows.reverse()
        part.rows_first = is_breaking and not part.rows_first
    elif kind == 4 and not name and part.parent and not part.build.is_full:
        # More for its fields to refer to.
        holder = draw.choice([part.parent, *part.parent.related])
        options = [e.name for e in holder.menu.features.values() if not e.stage and e.make]
        if holder.allows(feature := draw.choice(options or [""])) and not holder.has(feature):
            holder.make(feature)
    elif own and (name or not is_table):
        old = draw.choice(own)
        peers = part.parent.all(part.id) if part.parent and _is_apart(old) else []
        own += [each for peer in peers for each in peer.parameters_named(name)]
        lines[[each.mark for each in lines].index(old.mark)] = _changed(part, old, own)
    elif part.argument and not name and part.parent:
        arguments = (each.argument for each in part.parent.all(part.id))
        part.argument = _changed(part, part.argument, list(filter(None, arguments)))


def _changed(part: Part, entry: Entry, peers: list[Entry]) -> Entry:
    """The line with one other value, or with another count of values."""
    assert entry.form
    draw, form = part.draw, entry.form
    width = len(entry.values) if draw.choice(range(6)) else draw.choice(form.counts) or 1
    values, changed = list(entry.values[:width]), draw.choice(range(width))
    for index in sorted({changed, *range(len(values), width)}):
        field = form.fields[index]
        used = [e.values[index] for e in peers if e is not entry and index < len(e.values)]
        value = part.any_value(field, member_of(entry) or field.name, used)
        if field.type == "file":
            ports = draw.choice([1, 2, 3, 4])
            value = part.build.attach(part.build.file_name(f".s{ports}p"), touchstone(draw, ports))
        near = [e for e in _near(part, value) if fields.fits(field, e) and not field.refers_to]
        options = [*near, *used] if not field.unique else [e for e in near if e not in used]
        values[index : index + 1] = [draw.choice([value, draw.choice(options or [value])])]
    return replace(entry, values=tuple(values))


def _near(part: Part, value: Value) -> Iterator[Value]:
    """Small amounts, and those of the keyword's other lines, which an expression may compare."""
    if isinstance(value, int):
        yield from range(8)
    if isinstance(value, Number):
        yield from (number(each, value.unit) for each in range(4))
    if isinstance(value, int | Number):
        known = (each for line in (*part.parameters, *part.rows) for each in line.values)
        yield from (each for each in known if type(each) is type(value))
