"""[Pin Mapping] (IBIS 7.0 section 5)."""

from collections import deque
from collections.abc import Callable, Iterator
from itertools import count, filterfalse, starmap
from typing import cast

from ibis_refimpl.areas.component.views import (
    RAILS,
    Component,
    Pin,
    PinBuses,
    PinMapping,
    pin_entries,
)
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.records import Record
from ibis_refimpl.model.wording import all_of

# The column that names the bus of a supply pin, and the one that must be NC.
_COLUMNS = {"GND": ("pulldown_ref", "pullup_ref"), "POWER": ("pullup_ref", "pulldown_ref")}


def _with_pins(mapping: PinMapping, rows: list[PinBuses]) -> Iterator[tuple[PinBuses, Pin]]:
    known = mapping.parent.pins
    for row in rows:
        pin = known.get(row.pin)
        if pin and pin.model_name and not row.hides():
            yield row, pin


@once
def _typical_rows(mapping: PinMapping) -> list[tuple[PinBuses, Pin]]:
    """The first of the rows that have the same labels and model and, on a rail, the same signal.

    A large component has few, and a rule that they all keep is kept by every row.
    """
    columns = mapping.columns
    if not columns:
        return list(_with_pins(mapping, mapping.rows))
    kinds = {
        name: (pin.model_name, pin.signal_name) if pin.model_name in RAILS else pin.model_name
        for name, pin in mapping.parent.pins.items()
    }
    labels = (column for name, column in columns.by_field.items() if name != "pin")
    keys = zip(map(kinds.get, mapping.entries("pin")), *labels, strict=True)
    firsts: dict[object, int] = {}
    deque(map(firsts.setdefault, keys, count()), maxlen=0)
    return list(
        _with_pins(mapping, cast(list[PinBuses], list(map(columns.record, firsts.values()))))
    )


def _rows_that(
    mapping: PinMapping, is_wrong: Callable[[PinBuses, Pin], bool]
) -> list[tuple[PinBuses, Pin]]:
    if not any(starmap(is_wrong, _typical_rows(mapping))):
        return []
    return [each for each in _with_pins(mapping, mapping.rows) if is_wrong(*each)]


def _labels(row: Record) -> Iterator[tuple[str, str]]:
    return ((name, label) for name, label in row.values.items() if name != "pin" and label != "NC")


@once
def _is_sound(mapping: PinMapping) -> bool:
    """Whether each row is that of a known pin. If not, it may be meant for any pin."""
    return all(map(mapping.parent.pins.__contains__, mapping.entries("pin")))


@once
def _unlisted(component: Component) -> list[Pin]:
    listed, pins = set[str](), component.pins
    for each in component.pin_mappings:
        listed.update(each.entries("pin"))
    if len(listed) == len(pins) and all(map(_is_sound, component.pin_mappings)):
        return []
    return [pins[name] for name in filterfalse(listed.__contains__, pins)]


@rule("pin-mapping/signal-pin-unlisted", "pin-mapping/other-pin-unlisted")
def pins_are_listed(mapping: PinMapping) -> Iterator[Fault]:
    component = mapping.parent
    if mapping is not component.pin_mapping or not _is_sound(mapping):
        return
    absent: dict[str, list[str]] = {}
    for pin in _unlisted(component):
        if pin.model_name:
            kind = "other" if pin.model_name in (*RAILS, "NC") else "signal"
            absent.setdefault(f"pin-mapping/{kind}-pin-unlisted", []).append(pin.pin)
    for id, names in absent.items():
        yield Fault(mapping, f"{mapping.title} has no row for pin {all_of(names)}", id)


@rule("pin-mapping/label-without-supply")
def labels_reach_a_supply(mapping: PinMapping) -> Iterator[Fault]:
    component = mapping.parent
    unlisted = [pin for pin in _unlisted(component) if pin.model_name in RAILS]
    must_list = mapping.profile.stated.get("pin-mapping/other-pin-unlisted")
    if not _is_sound(mapping) or (unlisted and must_list and must_list.severity == "error"):
        return
    rows = _typical_rows(mapping)
    supplied: set[str | None] = {
        each for row, pin in rows if pin.model_name in RAILS for _, each in _labels(row)
    }
    supplied.update(row.bus_label for row in (*component.bus_labels, *component.supply_pads))
    if None in pin_entries(component, "model_name"):
        # A pin whose row of [Pin] cannot be read may be a supply pin.
        unread = (row for row in mapping.rows if not component.pins[row.pin].model_name)
        supplied.update(each for row in unread for _, each in _labels(row))
    if supplied.issuperset(label for row, _ in rows for _, label in _labels(row)):
        return
    if "Bus Label" in mapping.profile.keywords:
        supplied.update(e.signal_name for e in component.pins.values() if e.model_name in RAILS)
    for row, _ in rows:
        for column, label in _labels(row):
            if label not in supplied and not mapping.document.hides(label):
                supplied.add(label)
                yield Fault(row.at(column), f"no POWER or GND pin is on the bus {label}")


@rule("pin-mapping/supply-column")
def supply_pin_has_one_bus(mapping: PinMapping) -> Iterator[Fault]:
    def has_two(row: PinBuses, pin: Pin) -> bool:
        return pin.model_name in RAILS and row.get(_COLUMNS[pin.model_name][1], "NC") != "NC"

    for row, pin in _rows_that(mapping, has_two):
        other = _COLUMNS[model := pin.model_name or ""][1]
        message = f"{row.pin} is a {model} pin, so its {other} must be NC, not {row[other]}"
        yield Fault(row.at(other), message)


@rule("pin-mapping/label-on-two-signals")
def bus_has_one_signal(mapping: PinMapping) -> Iterator[Fault]:
    signals: dict[str, str | None] = {}
    reported = {"NC"}
    for row, pin in (each for each in _typical_rows(mapping) if each[1].model_name in RAILS):
        column, signal = _COLUMNS[pin.model_name or ""][0], pin.signal_name
        label = row.values.get(column, "NC")
        if signals.setdefault(label, signal) != signal and label not in reported:
            reported.add(label)
            message = f"the bus {label} joins the signals {signals[label]} and {signal}"
            yield Fault(row.at(column), message)


@rule("pin-mapping/no-connect-on-bus")
def no_connect_has_no_bus(mapping: PinMapping) -> Iterator[Fault]:
    def is_on_a_bus(row: PinBuses, pin: Pin) -> bool:
        return pin.model_name == "NC" and {row.pulldown_ref, row.pullup_ref} != {"NC"}

    for row, _ in _rows_that(mapping, is_on_a_bus):
        yield Fault(row, f"{row.pin} is an NC pin, but is put on a bus")
