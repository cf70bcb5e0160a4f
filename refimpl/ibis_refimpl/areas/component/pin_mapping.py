"""[Pin Mapping] (IBIS 7.0 section 5)."""

from collections.abc import Iterator

from ibis_refimpl.areas.component.views import RAILS, Pin, PinBuses, PinMapping
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import rule
from ibis_refimpl.model.records import Record
from ibis_refimpl.model.wording import all_of

# The column that names the bus of a supply pin, and the one that must be NC.
_COLUMNS = {"GND": ("pulldown_ref", "pullup_ref"), "POWER": ("pullup_ref", "pulldown_ref")}


def _rows_with_pins(mapping: PinMapping) -> Iterator[tuple[PinBuses, Pin]]:
    known = mapping.parent.pins
    for row in mapping.rows:
        pin = known.get(row.pin)
        if pin and pin.model_name and not row.hides():
            yield row, pin


def _labels(row: Record) -> Iterator[tuple[str, str]]:
    return ((name, label) for name, label in row.values.items() if name != "pin" and label != "NC")


def _is_sound(mapping: PinMapping) -> bool:
    """Whether each row is that of a known pin. If not, it may be meant for any pin."""
    known = mapping.parent.pins
    return all(row.pin in known for row in mapping.rows)


@rule("pin-mapping/signal-pin-unlisted", "pin-mapping/other-pin-unlisted")
def pins_are_listed(mapping: PinMapping) -> Iterator[Fault]:
    component = mapping.parent
    if mapping is not component.pin_mapping or not _is_sound(mapping):
        return
    listed = {row.pin for row in component.pin_buses}
    absent: dict[str, list[str]] = {}
    for name, pin in component.pins.items():
        if name not in listed and pin.model_name:
            kind = "other" if pin.model_name in (*RAILS, "NC") else "signal"
            absent.setdefault(f"pin-mapping/{kind}-pin-unlisted", []).append(name)
    for id, names in absent.items():
        yield Fault(mapping, f"{mapping.title} has no row for pin {all_of(names)}", id)


@rule("pin-mapping/label-without-supply")
def labels_reach_a_supply(mapping: PinMapping) -> Iterator[Fault]:
    component = mapping.parent
    listed = {row.pin for row in component.pin_buses}
    rails = [pin for pin in component.pins.values() if pin.model_name in RAILS]
    unlisted = [pin for pin in rails if pin.pin not in listed]
    must_list = mapping.profile.stated.get("pin-mapping/other-pin-unlisted")
    if not _is_sound(mapping) or (unlisted and must_list and must_list.severity == "error"):
        return
    rows = list(_rows_with_pins(mapping))
    supplied: set[str | None] = {
        each for row, pin in rows if pin.model_name in RAILS for _, each in _labels(row)
    }
    supplied.update(row.bus_label for row in (*component.bus_labels, *component.supply_pads))
    # A pin whose row of [Pin] cannot be read may be a supply pin.
    unread = (row for row in mapping.rows if not component.pins[row.pin].model_name)
    supplied.update(each for row in unread for _, each in _labels(row))
    if "Bus Label" in mapping.profile.keywords:
        supplied.update(pin.signal_name for pin in rails)
    for row, _ in rows:
        for column, label in _labels(row):
            if label not in supplied and not mapping.document.hides(label):
                supplied.add(label)
                yield Fault(row.at(column), f"no POWER or GND pin is on the bus {label}")


@rule("pin-mapping/supply-column")
def supply_pin_has_one_bus(mapping: PinMapping) -> Iterator[Fault]:
    for row, pin in _rows_with_pins(mapping):
        model = pin.model_name
        if model in RAILS and row.get(other := _COLUMNS[model][1], "NC") != "NC":
            message = f"{row.pin} is a {model} pin, so its {other} must be NC, not {row[other]}"
            yield Fault(row.at(other), message)


@rule("pin-mapping/label-on-two-signals")
def bus_has_one_signal(mapping: PinMapping) -> Iterator[Fault]:
    signals: dict[str, str | None] = {}
    reported = {"NC"}
    for row, pin in _rows_with_pins(mapping):
        if pin.model_name in RAILS:
            column, signal = _COLUMNS[pin.model_name][0], pin.signal_name
            label = row.get(column, "NC")
            if signals.setdefault(label, signal) != signal and label not in reported:
                reported.add(label)
                message = f"the bus {label} joins the signals {signals[label]} and {signal}"
                yield Fault(row.at(column), message)


@rule("pin-mapping/no-connect-on-bus")
def no_connect_has_no_bus(mapping: PinMapping) -> Iterator[Fault]:
    for row, pin in _rows_with_pins(mapping):
        if pin.model_name == "NC" and {row.pulldown_ref, row.pullup_ref} != {"NC"}:
            yield Fault(row, f"{row.pin} is an NC pin, but is put on a bus")
