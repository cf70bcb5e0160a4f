"""Package models, their stubs and their merged pins: IBIS 7.0 sections 5 and 7."""

from dataclasses import replace

from ibis_generators.areas.component.valid.pins import SUPPLIES, add_pin
from ibis_generators.areas.package.valid import sections
from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.faults.edits import moved, renamed, with_name
from ibis_generators.engine.faults.lines import body_lines, child, free_line
from ibis_generators.engine.part import Part
from ibis_generators.output.tree import Entry, Node

faults = Faults()

_DEFINITION, _SECTIONS, _MERGED = "Define Package Model", "Number Of Sections", "Merged Pins"
_SECTION = "Len=0 L=1n /"
_MALFORMED = ("Len=0 L=1n", "Len=0 L 1n /", "Len=0 L=1n L=2n /", "Len=0 G=1n /", "Len=0 L=x /")

# A name that is too long here is either not defined, or too long in its definition as well.
faults.not_general("package-model/too-long")
faults.not_general("alternate-package-models/too-long")
# The merging pin must also be in [Pin Numbers].
faults.not_general("merged-pins/without-matrices")


@faults.add("package-model/undefined", without="Package Model")
def never_defined(base: Base) -> Broken:
    return base.rebuilt(base.part("Component").add("[Package Model]", "none"))


@faults.add("package-model/undefined", having="Package Model")
def misnamed(base: Base) -> Broken:
    node = base.node("Package Model")
    return base.changed(node, with_name(node, base.build.names.plain("none")))


@faults.add("package-model/undefined", having="Alternate Package Models")
def alternate_never_defined(base: Base) -> Broken:
    row = base.pick(base.node("Alternate Package Models").rows)
    return base.added(replace(row.copy(), values=("none",)), after=row)


@faults.add("package-model/malformed", without="Package Model")
def no_name(base: Base) -> Broken:
    part = base.part("Component").add("[Package Model]")
    part.argument = None
    return base.rebuilt(part)


@faults.add("pin-numbers/count", having=_DEFINITION)
def one_pin_short(base: Base) -> Broken:
    definition = base.node(_DEFINITION)
    count, listed = child(definition, "Number Of Pins"), child(definition, "Pin Numbers")
    return base.changed(count, with_name(count, len(listed.body) + 1), at=listed)


# After 7.0 the limit is unknown.
@faults.add(
    "pin-numbers/too-long", having=_MERGED, kind=".pkg", applies=lambda each: not each.is_newer
)
def long_merging_pin(base: Base) -> Broken:
    merged = base.node(_MERGED)
    lines = body_lines(child(base.parent(merged), "Pin Numbers"))
    line = next(each for each in lines if each.value == merged.name)
    base.valid = renamed(base.valid, str(merged.name), "LONG5")
    return Broken(renamed(base.valid, "LONG5", "LONG66"), line)


@faults.add("pin-numbers/too-long", having=_SECTIONS, kind=".pkg", applies=lambda e: not e.is_newer)
def long_name_of_a_stub(base: Base) -> Broken:
    line = body_lines(_stubs(base))[0]
    return base.changed(line, replace(line, values=("LONG66", *line.values[1:])))


@faults.add("pin-numbers/sections-not-allowed", having="Model Data")
def section_beside_matrices(base: Base) -> Broken:
    line = base.pick(body_lines(child(base.parent(base.node("Model Data")), "Pin Numbers")))
    return base.changed(line, replace(line, values=(line.value, _SECTION)))


def _stubs(base: Base) -> Node:
    return child(base.parent(base.node(_SECTIONS)), "Pin Numbers")


def _last_stub(stubs: Node) -> list[Entry]:
    lines = body_lines(stubs)
    return lines[[each.value for each in lines].index(stubs.body[-1]["pin"]) :]


@faults.add("pin-numbers/sections-missing", having=_SECTIONS)
def bare_pin(base: Base) -> Broken:
    first, *rest = _last_stub(_stubs(base))
    example = base.dropped(*rest, at=None).example
    return Broken(example.swap(first, [replace(first, values=first.values[:1])]), first)


@faults.add("pin-numbers/too-many-sections", having=_SECTIONS)
def one_section_over(base: Base) -> Broken:
    stubs = _stubs(base)
    most = int(str(child(base.parent(stubs), _SECTIONS).name))
    room = most - sections.count(stubs.body[-1]["sections"])
    more = [free_line(_SECTION) for _ in range(room + 1)]
    longer = replace(stubs, content=(*stubs.content, *more))
    return base.changed(stubs, longer, at=_last_stub(stubs)[0])


def _after_last_stub(base: Base, *texts: str) -> Broken:
    """The fault is on the first of some more lines, for which [Number Of Sections] leaves room."""
    stubs = _stubs(base)
    limit = child(base.parent(stubs), _SECTIONS)
    base.valid = base.valid.swap(limit, [with_name(limit, int(str(limit.name)) + 1)])
    more = [free_line(each) for each in texts]
    return base.changed(stubs, replace(stubs, content=(*stubs.content, *more)), at=more[0])


@faults.add("section/malformed", having=_SECTIONS)
def miswritten_section(base: Base) -> Broken:
    return _after_last_stub(base, base.pick(_MALFORMED))


@faults.add("section/no-values", having=_SECTIONS)
def length_alone(base: Base) -> Broken:
    return _after_last_stub(base, "Len=1 /")


@faults.add("section/unbalanced-fork", having=_SECTIONS)
def half_a_fork(base: Base) -> Broken:
    return _after_last_stub(base, *base.pick([("Fork", _SECTION), ("Endfork",)]))


@faults.add("merged-pins/without-matrices", having=_SECTIONS, kind=".pkg")
def merged_beside_sections(base: Base) -> Broken:
    definition = base.part(_DEFINITION, where=lambda each: each.child(_SECTIONS))
    merged = definition.add(f"[{_MERGED}]", definition.facts["pins"][0])
    merged.line("none")
    return base.rebuilt(merged)


@faults.add("merged-pins/out-of-order", having=_MERGED)
def merged_out_of_place(base: Base) -> Broken:
    merged = base.node(_MERGED)
    definition = base.parent(merged)
    after = child(definition, base.pick(["Model Data", "Number Of Pins"]))
    return base.changed(definition, moved(definition, merged, after=after), at=merged)


@faults.add("merged-pins/empty", having=_MERGED)
def nothing_merged(base: Base) -> Broken:
    merged = base.node(_MERGED)
    return base.changed(merged, replace(merged, content=()))


@faults.add("merged-pins/merging-pin-unlisted", having=_MERGED, kind=".pkg")
def merging_pin_unlisted(base: Base) -> Broken:
    merged = base.node(_MERGED)
    return base.changed(merged, with_name(merged, "none"))


def _also_merged(base: Base, merged: Node, pin: str) -> Broken:
    return base.added(free_line(pin), after=body_lines(merged)[-1])


@faults.add("merged-pins/merged-pin-listed", having=_MERGED, kind=".pkg")
def listed_pin_merged(base: Base) -> Broken:
    merged = base.node(_MERGED)
    return _also_merged(base, merged, child(base.parent(merged), "Pin Numbers").body[0]["pin"])


@faults.add("merged-pins/duplicate", having=_MERGED)
def merged_twice(base: Base) -> Broken:
    merged = base.node(_MERGED)
    return _also_merged(base, merged, base.pick(merged.body["pins"]))


def _used_merge(base: Base) -> tuple[Part, Part]:
    """[Merged Pins], and the component that uses its package model."""
    merged = base.part(_MERGED, where=lambda each: each.fact("component"))
    return merged, merged.fact("component")


@faults.add("merged-pins/not-a-supply-pin", having=_MERGED)
def unconnected_pin_merged(base: Base) -> Broken:
    merged, component = _used_merge(base)
    pin = add_pin(component, "NC")
    base.keep()
    return _also_merged(base, merged.frozen(), pin)


@faults.add("merged-pins/not-on-one-bus", having=_MERGED)
def pin_of_another_bus(base: Base) -> Broken:
    (merged, component), names = _used_merge(base), base.build.names
    pin = add_pin(component, base.pick(SUPPLIES), names.plain("rail"), names.plain("bus"))
    base.keep()
    return _also_merged(base, merged.frozen(), pin)
