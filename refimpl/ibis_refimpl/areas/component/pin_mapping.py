"""[Pin Mapping] (IBIS 7.0 section 5)."""

from collections.abc import Iterator

from ibis_refimpl.areas.component.views import RAILS, parent, pins
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import rule
from ibis_refimpl.model.records import Record
from ibis_refimpl.model.wording import all_of

# The column that names the bus of a supply pin, and the one that must be NC.
_COLUMNS = {"GND": ("pulldown_ref", "pullup_ref"), "POWER": ("pullup_ref", "pulldown_ref")}


def _rows_with_pins(mapping: Node) -> Iterator[tuple[Record, Record]]:
    known = pins(parent(mapping))
    for row in mapping.rows:
        pin = known.get(row["pin"])
        if pin and "model_name" in pin and not row.broken:
            yield row, pin


def _labels(row: Record) -> Iterator[tuple[str, str]]:
    return ((name, label) for name, label in row.values.items() if name != "pin" and label != "NC")


def _is_sound(mapping: Node) -> bool:
    """Whether each row is that of a known pin. If not, it may be meant for any pin."""
    known = pins(parent(mapping))
    return all(row["pin"] in known for row in mapping.rows)


@rule("pin-mapping/signal-pin-unlisted", "pin-mapping/other-pin-unlisted")
def pins_are_listed(mapping: Node) -> Iterator[Fault]:
    component = parent(mapping)
    if mapping is not component.child(mapping.id) or not _is_sound(mapping):
        return
    listed = {row["pin"] for row in component.rows_of(mapping.id)}
    absent: dict[str, list[str]] = {}
    for name, pin in pins(component).items():
        if name not in listed and "model_name" in pin:
            kind = "other" if pin["model_name"] in (*RAILS, "NC") else "signal"
            absent.setdefault(f"pin-mapping/{kind}-pin-unlisted", []).append(name)
    for id, names in absent.items():
        yield Fault(mapping, f"{mapping.title} has no row for pin {all_of(names)}", id)


@rule("pin-mapping/label-without-supply")
def labels_reach_a_supply(mapping: Node) -> Iterator[Fault]:
    component = parent(mapping)
    listed = {row["pin"] for row in component.rows_of(mapping.id)}
    rails = [pin for pin in pins(component).values() if pin.get("model_name") in RAILS]
    unlisted = [pin for pin in rails if pin["pin"] not in listed]
    must_list = mapping.profile.stated.get("pin-mapping/other-pin-unlisted")
    if not _is_sound(mapping) or (unlisted and must_list and must_list.severity == "error"):
        return
    rows = list(_rows_with_pins(mapping))
    supplied = {each for row, pin in rows if pin["model_name"] in RAILS for _, each in _labels(row)}
    supplied |= mapping.document.shadow | _declared_labels(component)
    # A pin whose row of [Pin] cannot be read may be a supply pin.
    unread = (row for row in mapping.rows if "model_name" not in pins(component)[row["pin"]])
    supplied.update(each for row in unread for _, each in _labels(row))
    if "Bus Label" in mapping.profile.keywords:
        supplied.update(pin["signal_name"] for pin in rails)
    for row, _ in rows:
        for column, label in _labels(row):
            if label not in supplied:
                supplied.add(label)
                yield Fault(row.at(column), f"no POWER or GND pin is on the bus {label}")


def _declared_labels(component: Node) -> set[str]:
    rows = component.rows_of("Bus Label") + component.rows_of("Die Supply Pads")
    return {row["bus_label"] for row in rows if "bus_label" in row}


@rule("pin-mapping/supply-column")
def supply_pin_has_one_bus(mapping: Node) -> Iterator[Fault]:
    for row, pin in _rows_with_pins(mapping):
        model = pin["model_name"]
        if model in RAILS and row.get(other := _COLUMNS[model][1], "NC") != "NC":
            message = f"{row['pin']} is a {model} pin, so its {other} must be NC, not {row[other]}"
            yield Fault(row.at(other), message)


@rule("pin-mapping/label-on-two-signals")
def bus_has_one_signal(mapping: Node) -> Iterator[Fault]:
    signals: dict[str, str] = {}
    reported = {"NC"}
    for row, pin in _rows_with_pins(mapping):
        if pin["model_name"] in RAILS:
            column, signal = _COLUMNS[pin["model_name"]][0], pin["signal_name"]
            label = row.get(column, "NC")
            if signals.setdefault(label, signal) != signal and label not in reported:
                reported.add(label)
                message = f"the bus {label} joins the signals {signals[label]} and {signal}"
                yield Fault(row.at(column), message)


@rule("pin-mapping/no-connect-on-bus")
def no_connect_has_no_bus(mapping: Node) -> Iterator[Fault]:
    for row, pin in _rows_with_pins(mapping):
        buses = {row.get(column, "NC") for column in _COLUMNS["GND"]}
        if pin["model_name"] == "NC" and buses != {"NC"}:
            yield Fault(row, f"{row['pin']} is an NC pin, but is put on a bus")
