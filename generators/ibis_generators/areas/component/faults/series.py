"""Series models, switches and the pins that they join: IBIS 7.0 sections 5 and 6.1."""

from dataclasses import replace

from ibis_generators.areas.component.valid.components import use_model
from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.faults.edits import clone, renamed, with_rows, with_value, with_words
from ibis_generators.output.tree import Entry, Node
from ibis_generators.values.written import Spelled, number, words

faults = Faults()

_MAPPING = "Series Pin Mapping"
_GROUPS = "Series Switch Groups"
_MOSFET = "Series MOSFET"
_SERIES = "Model.Model_type=Series"
_SWITCH = "Model.Model_type=Series_switch"


def _rows(mapping: Node, width: int) -> list[Entry]:
    return [each for each in mapping.rows if len(each.values) == width]


@faults.add("series-pin-mapping/not-a-series-model", having=_MAPPING)
def buffer_between_pins(base: Base) -> Broken:
    component = base.part("Component", where=lambda each: each.child(_MAPPING))
    buffer = use_model(component, types.SINGLE_ENDED, paired=False)
    base.keep()
    row = base.pick(component.all(_MAPPING)[0].rows)
    return base.added(replace(row.copy(), values=(*row.values[:2], buffer.name)), after=row)


@faults.add("series-pin-mapping/reserved-model", having=_SERIES, size="least")
def model_with_a_reserved_name(base: Base) -> Broken:
    row = base.node(_MAPPING).rows[0]
    return Broken(renamed(base.valid, str(row["model_name"]), base.pick(["POWER", "GND"])), row)


@faults.add("series-pin-mapping/group-on-series-model", having=[_SERIES, _SWITCH])
def group_of_a_switch(base: Base) -> Broken:
    mapping = base.node(_MAPPING, where=lambda each: _rows(each, 4))
    switch = base.pick(_rows(mapping, 4))
    model = base.node("Model", where=lambda each: _type(each) == "Series")
    return base.added(switch.copy().with_field("model_name", model.name), after=switch)


def _type(model: Node) -> object:
    return (entry := model.parameter("Model_type")) and entry.value


@faults.add("series-switch-groups/missing", having=_GROUPS)
def states_dropped(base: Base) -> Broken:
    groups = base.node(_GROUPS)
    mapping = base.parent(groups).find(_MAPPING)[0]
    return base.dropped(groups, at=_rows(mapping, 4)[0])


@faults.add("series-switch-groups/malformed", having=_GROUPS)
def state_incomplete(base: Base) -> Broken:
    part = base.part(_GROUPS)
    group = base.pick(part.facts["groups"])
    part.line("On", group, "/")
    part.body.append({"state": "On", "groups": [group]})
    base.keep()
    forms = [["On", group], [group, "/"], ["Open", group, "/"]]
    return base.changed(part.rows[-1], with_words(part.rows[-1], base.pick(forms)))


@faults.add("switch-state/buffer-table", having=_SWITCH, without="External Model")
def clamp_after_a_state(base: Base) -> Broken:
    switch = base.part("Model", where=lambda each: each.value("Model_type") == "Series_switch")
    state = switch.all(base.pick(["On", "Off"]))[0].frozen()
    switch.make(base.pick(["[GND Clamp]", "[POWER Clamp]"]))
    table = switch.children[-1].frozen()
    return base.added(table, after=state)


@faults.add("series-mosfet/same-vds", having=f"Model > {_MOSFET}")
@faults.add("series-mosfet/same-vds", having=f"On > {_MOSFET}")
@faults.add("series-mosfet/same-vds", having=f"Off > {_MOSFET}")
def table_twice(base: Base) -> Broken:
    """The second Vds may be spelled in another way."""
    table = base.node(_MOSFET)
    copy = clone(table)
    vds = copy.parameters[0]
    spelled = with_value(vds, 0, Spelled(base.pick(["", "+", "0"]) + words(vds.value)[0]))
    return base.added(copy.swap(vds, [spelled]), after=table, at=vds)


@faults.add("series-mosfet/too-many", having=[_SERIES, _MOSFET], without=_SWITCH, size="least")
@faults.add("series-mosfet/too-many", having=f"Off > {_MOSFET}", size="least")
def one_table_too_many(base: Base) -> Broken:
    model = base.node("Model", where=lambda each: each.find(_MOSFET))
    tables = model.find(_MOSFET)
    last = tables[-1]
    short = with_rows(last, [last.rows[0], last.rows[-1]])

    def with_vds(step: int) -> Node:
        copy = clone(short)
        vds = copy.parameters[0]
        return copy.swap(vds, [with_value(vds, 0, number(0.0007 * step, "V"))])

    *allowed, extra = map(
        with_vds, range(1, base.profile.limits["mosfet-tables"] - len(tables) + 2)
    )
    base.valid = base.valid.swap(last, [last, *allowed])
    return base.added(extra, after=allowed[-1])
