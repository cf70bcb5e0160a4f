"""Submodels: IBIS 7.0 section 6.2, and [Add Submodel] of section 6.1."""

from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.engine.faults.base import Base, Broken, members
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.faults.edits import clone, with_name, with_value
from ibis_generators.engine.part import Part
from ibis_generators.values.written import in_corner, number

faults = Faults()

_SPEC = "Submodel Spec"
_BUS_HOLD = "Submodel.Submodel_type=Bus_hold"
_FALL_BACK = "Submodel.Submodel_type=Fall_back"
_TRIGGERS = {"GND Pulse Table": "V_trigger_f", "POWER Pulse Table": "V_trigger_r"}
# The mode in which a model of each type never is.
_NEVER = {
    **{each: "Non-Driving" for each in types.DRIVERS if each not in types.SWITCHED},
    **dict.fromkeys((*types.INPUTS, "Terminator"), "Driving"),
}


@faults.add_at_each("add-submodel/mode-conflict", (f"Model.Model_type={each}" for each in _NEVER))
def mode_that_never_comes(base: Base) -> Broken:
    model = base.part("Model", where=lambda each: each.value("Model_type") in _NEVER)
    model.need("[Add Submodel]")
    base.keep()
    row = base.pick(model.all("Add Submodel")[0].rows)
    return base.changed(row, row.with_field("mode", _NEVER[str(model.value("Model_type"))]))


@faults.add("submodel/unused", having="Add Submodel")
def never_added(base: Base) -> Broken:
    used = base.node("Submodel")
    return base.added(with_name(clone(used), base.build.names.plain("spare", 20)), after=used)


def _submodel(base: Base, *kinds: str) -> Part:
    return base.part("Submodel", where=lambda each: each.value("Submodel_type") in kinds)


@faults.add_at_each("submodel-spec/trigger-missing", [_BUS_HOLD, _FALL_BACK])
def trigger_dropped(base: Base) -> Broken:
    spec = _submodel(base, "Bus_hold", "Fall_back").all(_SPEC)[0].frozen()
    return base.dropped(base.pick(members(spec, *_TRIGGERS.values())), at=spec)


@faults.add("submodel-spec/off-delay-not-allowed", having=_FALL_BACK)
def off_delay_in_a_fall_back(base: Base) -> Broken:
    return base.rebuilt(_submodel(base, "Fall_back").all(_SPEC)[0].set("Off_delay"))


@faults.add("submodel-spec/off-delay-not-allowed", having=f"{_SPEC}.Off_delay")
def off_delay_with_both_tables(base: Base) -> Broken:
    spec = base.part(_SPEC, where=lambda each: each.has("Off_delay"))
    spec.lineage[1].need("[Pullup]", "[Pulldown]")
    return base.rebuilt(spec.parameters_named("Off_delay")[0])


@faults.add_at_each("pulse-table/trigger-missing", _TRIGGERS)
def trigger_of_the_table_dropped(base: Base) -> Broken:
    table = base.node(*_TRIGGERS)
    spec = base.parent(table).find(_SPEC)[0]
    trigger = members(spec, _TRIGGERS[table.id])
    return base.dropped(*(trigger if len(spec.parameters) > 1 else [spec]), at=table)


@faults.add_at_each("pulse-table/does-not-return", _TRIGGERS)
def ends_at_another_voltage(base: Base) -> Broken:
    row = base.node(*_TRIGGERS).rows[-1]
    column = base.pick([each for each in (1, 2, 3) if row.values[each] is not None])
    voltage = number(in_corner(row.values[column], 0) + base.pick([0.5, -0.5, 0.05]), "V")
    return base.changed(row, with_value(row, column, voltage))
