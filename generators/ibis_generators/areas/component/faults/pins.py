"""Pins, their buses and their rails: IBIS 7.0 section 5."""

from dataclasses import replace

from hypothesis import strategies as st

from ibis_generators.areas.component.valid.pins import SUPPLIES, add_pin, add_supply_pin, pins
from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.faults.edits import with_rows, with_value
from ibis_generators.engine.part import Part
from ibis_generators.output.tree import Entry, Node

faults = Faults()

_MAPPING = "Pin Mapping"

# Pins use the models, and a label is in the rows of several pins.
faults.not_general("model/missing")
faults.not_general("pin-mapping/too-long")


@faults.add("model/missing", size="least", without=["Diff Pin", "Series Pin Mapping"])
def no_model(base: Base) -> Broken:
    table = base.node("Pin")
    rows = [each.with_field("model_name", "NC") for each in table.rows]
    example = base.valid.swap(table, [with_rows(table, rows)])
    for each in example.find("Model"):
        example = example.swap(each, [])
    return Broken(example, example.root)


@faults.add("pin/rail-signal-mixed", without=_MAPPING)
def other_model_on_a_rail(base: Base) -> Broken:
    component, kind = base.part("Component"), base.pick(SUPPLIES)
    signal = base.build.names.plain("rail")
    add_pin(component, kind, signal)
    add_pin(component, kind, signal)
    base.keep()
    row = pins(component)[-1]
    others = [each for each in ("NC", *SUPPLIES) if each != kind]
    return base.changed(row, row.with_field("model_name", base.pick(others)))


@faults.add("pin/series-model", having="Series Pin Mapping", without=_MAPPING)
def series_model_on_a_pin(base: Base) -> Broken:
    model = base.part("Model", where=lambda each: each.value("Model_type") in types.SERIES)
    component = base.part("Component")
    add_pin(component, "NC")
    base.keep()
    row = pins(component)[-1]
    return base.changed(row, row.with_field("model_name", model.name))


def _mapped(base: Base) -> Part:
    return base.part("Component", where=lambda each: each.child(_MAPPING))


def _row(component: Part, *models: str) -> tuple[Node, list[Entry]]:
    """[Pin Mapping], and its rows for the pins that have one of these model names."""
    mapping = component.all(_MAPPING)[0].frozen()
    names = {each.value for each in pins(component, *models)}
    return mapping, [each for each in mapping.rows if each.value in names]


def _new_supply(base: Base, component: Part, kind: str) -> Entry:
    """The row of a new POWER or GND pin, which is alone on its signal and on its bus."""
    pin = add_supply_pin(component, kind, new_signal=True)
    mapping = component.all(_MAPPING)[0]
    mapping.rows = [each for each in mapping.rows if each.value != pin]
    label = base.build.names.plain("bus")
    row = mapping.row(pin, *((label, "NC") if kind == "GND" else ("NC", label)), width=3)
    base.keep()
    return row


def _buffer_row(base: Base) -> tuple[Node, Entry]:
    """The row of a pin that has a model."""
    component = base.part("Component", where=lambda each: each.child(_MAPPING) and _buffers(each))
    mapping, rows = _row(component, *_buffers(component))
    return mapping, base.pick(rows)


def _buffers(component: Part) -> list[str]:
    names = (str(each["model_name"]) for each in pins(component))
    return [each for each in names if each not in (*SUPPLIES, "NC")]


_WITH_A_BUFFER = [_MAPPING, "Model.Model_type=Input"]


@faults.add("pin-mapping/signal-pin-unlisted", having=_WITH_A_BUFFER)
def signal_pin_dropped(base: Base) -> Broken:
    mapping, row = _buffer_row(base)
    return base.dropped(row, at=mapping)


@faults.add("pin-mapping/other-pin-unlisted", having=_MAPPING)
def other_pin_dropped(base: Base) -> Broken:
    component = _mapped(base)
    pin = add_pin(component, base.pick(["NC", *SUPPLIES]))
    base.keep()
    mapping = component.all(_MAPPING)[0].frozen()
    return base.dropped(*(each for each in mapping.rows if each.value == pin), at=mapping)


@faults.add("pin-mapping/label-without-supply", having=_WITH_A_BUFFER)
def unknown_bus(base: Base) -> Broken:
    _, row = _buffer_row(base)
    column = base.draw(st.integers(1, len(row.values) - 1))
    return base.changed(row, with_value(row, column, base.build.names.plain("none")))


@faults.add("pin-mapping/supply-column", having=_MAPPING)
def label_in_both_columns(base: Base) -> Broken:
    row = _new_supply(base, _mapped(base), base.pick(SUPPLIES))
    label = next(each for each in row.values[1:] if each != "NC")
    return base.changed(row, replace(row, values=(row.value, label, label)))


@faults.add("pin-mapping/label-on-two-signals", having=_MAPPING)
def one_bus_for_two_signals(base: Base) -> Broken:
    component, kind = _mapped(base), base.pick(SUPPLIES)
    first, second = (_new_supply(base, component, kind) for _ in range(2))
    return base.changed(second, replace(second, values=(second.value, *first.values[1:])))


@faults.add("pin-mapping/too-long", having=_MAPPING)
def long_label(base: Base) -> Broken:
    kind = base.pick(SUPPLIES)
    row, column = _new_supply(base, _mapped(base), kind), 1 if kind == "GND" else 2
    assert row.form
    name = "long".ljust(row.form.fields[column].max_length or 0, "x")
    base.valid = base.valid.swap(row, [with_value(row, column, name)])
    return base.changed(row, with_value(row, column, name + "x"))


@faults.add("die-supply-pads/label-heading-missing", having="Die Supply Pads", size="lean")
def unused_heading_dropped(base: Base) -> Broken:
    component = base.part("Component", where=lambda each: each.child("Die Supply Pads"))
    pads = component.all("Die Supply Pads")[0].frozen()
    narrow = with_rows(pads, [replace(each, values=each.values[:2]) for each in pads.rows])
    base.valid = base.valid.swap(pads, [replace(narrow, headings=pads.keyword.headings)])
    return base.changed(pads, replace(narrow, headings=pads.keyword.headings[:1]))
