"""Models, their schedules and their thresholds: IBIS 7.0 section 6.1."""

from dataclasses import replace

from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.engine.faults.base import Base, Broken, members
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.faults.edits import moved, renamed, with_rows
from ibis_generators.output.tree import Entry, Node, member_of
from ibis_generators.values.written import in_corner, number

faults = Faults()

_SCHEDULE = "Driver Schedule"
_THRESHOLDS = "Receiver Thresholds"
_SINGLE_ENDED = ("Vth", "Vinh_ac", "Vinh_dc", "Vinl_ac", "Tslew_ac")
_DIFFERENTIAL = ("Vcross_low", "Vcross_high", "Vdiff_ac", "Vdiff_dc", "Tdiffslew_ac")
# Which of the four delays a row gives, where that is none of the five valid combinations.
_COMBINATIONS = ("1000", "0100", "0010", "0001", "1001", "0110", "1110", "1101", "1011", "0111")
# In nanoseconds: the two orders that Table 2 leaves out, and edges whose two delays are equal.
_SEQUENCES = [
    (1, 2, 1, 2),
    (2, 1, 2, 1),
    (1, 1, None, None),
    (None, None, 2, 2),
    (1, 1, 2, 1),
]


@faults.add("model/too-long", having="Model Selector")
def long_name_in_a_selector(base: Base) -> Broken:
    """No column of [Model Selector] has a limit of its own."""
    selector = base.node("Model Selector")
    model = base.node("Model", where=lambda each: each.name == selector.rows[0].value)
    assert model.keyword.argument
    name = "long".ljust(model.keyword.argument.fields[0].max_length or 0, "x")
    faulty = renamed(base.valid, str(model.name), name + "x")
    base.valid = renamed(base.valid, str(model.name), name)
    return Broken(faulty, model)


@faults.add_at_each(
    "model/open-side-conducts", (f"Model.Model_type={e}" for e in (*types.SINKS, *types.SOURCES))
)
def current_in_the_open_side(base: Base) -> Broken:
    open_types = (*types.SINKS, *types.SOURCES)
    part = base.part("Model", where=lambda each: each.value("Model_type") in open_types)
    id, sign = ("Pullup", -1) if part.value("Model_type") in types.SINKS else ("Pulldown", 1)
    part.need(f"[{id}]")
    base.keep()
    table = part.all(id)[0].frozen()

    def conducting(row: Entry) -> Entry:
        current = number(sign * in_corner(row.value, 0) / 100, "A")
        return replace(row, values=(row.value, current, None, None))

    return base.changed(table, with_rows(table, list(map(conducting, table.rows))))


def _with_delays(base: Base, delays: tuple[int | None, ...]) -> Broken:
    row = base.pick(base.node(_SCHEDULE).rows)
    times = (each and number(f"{each}e-9", "s") for each in delays)
    return base.changed(row, replace(row, values=(row.value, *times)))


@faults.add("driver-schedule/delay-combination", having=_SCHEDULE)
def delays_that_make_no_pair(base: Base) -> Broken:
    given = base.pick([*_COMBINATIONS, "0000"])
    delays = zip(given, (1, 2, 2, 1), strict=True)
    return _with_delays(base, tuple(delay if has == "1" else None for has, delay in delays))


@faults.add("driver-schedule/delay-sequence", having=_SCHEDULE)
def order_not_in_table_2(base: Base) -> Broken:
    return _with_delays(base, base.pick(_SEQUENCES))


@faults.add("driver-schedule/nested", having=_SCHEDULE)
def schedules_itself(base: Base) -> Broken:
    schedule = base.node(_SCHEDULE)
    row = base.pick(schedule.rows)
    return base.added(row.copy().with_field("model_name", base.parent(schedule).name), after=row)


@faults.add("driver-schedule/nested", having=_SCHEDULE)
def stage_with_a_schedule(base: Base) -> Broken:
    row = base.pick(base.node(_SCHEDULE).rows)
    base.part("Model", where=lambda each: each.name == row.value).make(f"[{_SCHEDULE}]")
    return base.rebuilt(row)


@faults.add("receiver-thresholds/too-late", having=_THRESHOLDS)
def after_another_keyword(base: Base) -> Broken:
    thresholds = base.node(_THRESHOLDS)
    model = base.parent(thresholds)
    others = [each for each in model.children if each.id not in ("Model Spec", _THRESHOLDS)]
    return base.changed(model, moved(model, thresholds, after=base.pick(others)), at=thresholds)


def _one_dropped(base: Base, names: tuple[str, ...]) -> Broken:
    node = base.node(_THRESHOLDS, where=lambda each: members(each, *names))
    return base.dropped(base.pick(members(node, *names)), at=node)


@faults.add("receiver-thresholds/single-ended-incomplete", having=f"{_THRESHOLDS}.Vth")
def single_ended_value_dropped(base: Base) -> Broken:
    return _one_dropped(base, _SINGLE_ENDED)


@faults.add("receiver-thresholds/differential-incomplete", having=f"{_THRESHOLDS}.Vdiff_ac")
def differential_value_dropped(base: Base) -> Broken:
    return _one_dropped(base, _DIFFERENTIAL)


def _external_supply(thresholds: Node) -> list[Entry]:
    supplies = (each for each in thresholds.parameters if member_of(each) == "Reference_supply")
    return [each for each in supplies if each.value == "Ext_ref"]


@faults.add(
    "receiver-thresholds/external-reference-missing",
    having=f"{_THRESHOLDS}.Reference_supply=Ext_ref",
)
def external_reference_dropped(base: Base) -> Broken:
    thresholds = base.node(_THRESHOLDS, where=_external_supply)
    references = base.parent(thresholds).find("External Reference")
    return base.dropped(*references, at=_external_supply(thresholds)[0])
