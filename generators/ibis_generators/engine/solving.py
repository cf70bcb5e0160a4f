"""Makes files keep the expressions of a user's draft, or break just one, by a local search.

A step changes only what the draft adds, and keeps all that the spec data says of it. It is taken
back, as a rule, if it leaves the files further from the goal.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

from hypothesis import reject

from ibis_generators.engine import fields
from ibis_generators.engine.assertions import Place, asserted, names_read, violations
from ibis_generators.engine.part import Build, Part
from ibis_generators.output.tree import Entry, member_of
from ibis_generators.values.drawing import SEEDS, one_in
from ibis_generators.values.seeding import Seed
from ibis_generators.values.touchstone import touchstone
from ibis_generators.values.written import Number, Value, number
from ibis_spec import Rule

# Past so many steps that bring it no nearer, other files are a better chance than these.
_PATIENCE = 200
# How many keywords of the standard a search may add for the draft's fields to refer to.
_MOST_ADDED = 3


class _Standing(NamedTuple):
    distance: int
    # What is broken and should not be.
    unwanted: list[tuple[Rule, Place]]
    wanted: list[Place]


def solve(build: Build, entry: str, breaking: str = "") -> tuple[str, int] | None:
    """Give the file and line at which the rule `breaking` is broken. Reject if the search fails."""
    if not asserted(build.profile) or build.requests:
        return None
    search = _Search(build, entry, breaking)
    with build.lean():
        build.draw.taking_from(Seed(str(build.draw(SEEDS)), 0.2), search.run)
    # A fault must not be put into a keyword that the search has dropped.
    build.parts = list(filter(_is_there, build.parts))
    # The order of keywords is settled only in the finished files.
    example = build.example(entry)
    end = search.standing(violations(build.profile, example.trees.values(), lambda: example))
    return reject() if end.distance else next((each.where for each in end.wanted), None)


class _Search:
    def __init__(self, build: Build, entry: str, breaking: str) -> None:
        self._build, self._draw, self._entry = build, build.draw, entry
        self._breaking = [each for each in asserted(build.profile) if each.id == breaking]
        # A step must not take away what was asked for.
        self._asked = [(e, [part for part in build.parts if part.meets(e)]) for e in build.asked]
        self._own = {each.id: _own(each) for each in build.parts}
        self._added = 0

    def standing(self, found: list[tuple[Rule, Place]]) -> _Standing:
        wanted = [place for rule, place in found if rule in self._breaking]
        unwanted = [(rule, place) for rule, place in found if rule not in self._breaking]
        distance = len(unwanted) + abs(len(wanted) - len(self._breaking))
        if len(wanted) > 1:
            unwanted = found
        return _Standing(distance + 1000 * (not self._is_kept()), unwanted, wanted)

    def _is_kept(self) -> bool:
        return all(any(p.meets(e) and _is_there(p) for p in parts) for e, parts in self._asked)

    def _judged(self) -> _Standing:
        build = self._build
        roots = [each for each in build.parts if not each.parent]
        return self.standing(violations(build.profile, roots, lambda: build.example(self._entry)))

    def _size(self, but: Part) -> int:
        return sum(1 + len(e.rows) for e in self._build.parts if e is not but and _is_there(e))

    def _names(self, part: Part) -> list[str]:
        if part.id not in self._own:
            self._own[part.id] = _own(part)
        return self._own[part.id]

    def run(self) -> None:
        now = self._judged()
        nearest, idle = now.distance, 0
        while now.distance and idle < _PATIENCE:
            parts = [each for each in self._build.parts if self._names(each) and _is_there(each)]
            if not parts:
                return
            now = self._tried(parts, now)
            nearest, idle = min(nearest, now.distance), (idle + 1) * (now.distance >= nearest)

    def _tried(self, parts: list[Part], now: _Standing) -> _Standing:
        """Take one step, most often at a violation or at what its rule reads."""
        draw, place, rules = self._draw, None, self._breaking
        if now.unwanted and not draw(one_in(4)):
            rule, place = draw.choice(now.unwanted)
            rules = [rule]
        near = [each for each in parts if place and place.mark in _marks(each)]
        part, read = draw.choice(near or parts), names_read(rules)
        undo, lines, size = _saved(part), _lines(part), self._size(part)
        faulty = [e for e in (*part.parameters, *part.rows) if place and e.mark is place.mark]
        names = self._names(part)
        likely = [e for e in names if not e or part.keyword.parameters[e].key in read]
        if faulty and member_of(faulty[0]) in names and draw(one_in(3)):
            likely = [member_of(faulty[0])]
        name = draw.choice(names if draw(one_in(6)) or not likely else likely)
        if name or not draw(one_in(12)):
            _step(part, name, faulty, is_breaking=bool(self._breaking))
        elif self._added < _MOST_ADDED:
            self._added += _add_to_refer_to(part, read)
        if _lines(part) == lines and self._size(part) == size:
            return now
        if _is_valid(part) and self._is_kept():
            after = self._judged()
            if after.distance <= now.distance + draw(one_in(12)):
                return after
        undo()
        # What a step has defined elsewhere stays.
        return now if self._size(part) == size else self._judged()


def _marks(part: Part) -> list[object]:
    return [part.mark, *(each.mark for each in (*part.parameters, *part.rows))]


def _lines(part: Part) -> object:
    entries = filter(None, (part.argument, *part.parameters, *part.rows))
    return [(each.mark, each.values) for each in entries], part.rows_first, _is_there(part)


def _add_to_refer_to(part: Part, read: Collection[str]) -> bool:
    """Add something of the standard, and by preference a keyword that an expression reads."""
    if not part.parent or part.build.is_full:
        return False
    holder = part.draw.choice([part.parent, *part.parent.related])
    features = (e.name for e in holder.menu.features.values() if not e.stage and e.make)
    options = [each for each in features if not holder.has(each) and holder.allows(each)]
    named = [e for e in options if (child := holder.menu.children.get(e)) and child.key in read]
    if options:
        holder.make(part.draw.choice(named or options))
    return bool(options)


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


def _step(part: Part, name: str, faulty: list[Entry], *, is_breaking: bool) -> None:
    """Change a sub-parameter, or for `""` the keyword. `faulty` are the lines to choose first."""
    draw, kind = part.draw, part.draw.choice(range(8))
    lines = part.parameters if name else part.rows
    own = [each for each in lines if member_of(each) == name]
    chosen = [each for each in faulty if member_of(each) == name] or own
    is_table = part.keyword.rows and part.keyword.rows.table
    if part.course and name in part.course.variant.settings:
        return
    if kind == 0 and own:
        del lines[[each.mark for each in lines].index(draw.choice(chosen).mark)]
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
    elif kind == 3 and not name and not is_table and draw.choice([False, True]):
        _renumber(part)
    elif kind == 3 and not name and not is_table:
        part.rows.reverse()
        part.rows_first = is_breaking and not part.rows_first
    elif part.argument and not name and part.parent and (kind == 4 or is_table or not own):
        arguments = (each.argument for each in part.parent.all(part.id))
        part.argument = _changed(part, part.argument, list(filter(None, arguments)))
    elif own and (name or not is_table):
        old = draw.choice(chosen)
        peers = part.parent.all(part.id) if part.parent and _is_apart(old) else []
        own += [each for peer in peers for each in peer.parameters_named(name)]
        lines[[each.mark for each in lines].index(old.mark)] = _changed(part, old, own)


def _renumber(part: Part) -> None:
    """Count up the integers of the rows, so that a limit on them all can come down."""
    for index, field in enumerate(part.keyword.rows.line.fields if part.keyword.rows else ()):
        small = [each for each in range(len(part.rows) + 1) if fields.fits(field, each)]
        if field.type == "integer" and not field.refers_to and len(small) >= len(part.rows):
            part.rows = [
                row.with_field(field.name, value) if index < len(row.values) else row
                for row, value in zip(part.rows, small, strict=False)
            ]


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
        # A large integer seldom keeps a rule, and makes room for more of them.
        if options and not draw(one_in(8 if isinstance(value, int) else 2)):
            value = draw.choice(options)
        values[index : index + 1] = [value]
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
