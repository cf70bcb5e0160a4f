"""[Pin Mapping] (IBIS 7.0 section 5)."""

from collections.abc import Iterator

from ibis_refimpl.areas.component.views import RAILS, Component, Pin, PinBuses, PinMapping
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.records import Record, column_of
from ibis_refimpl.model.wording import all_of

# The column that names the bus of a supply pin, and the one that must be NC.
_COLUMNS = {"GND": ("pulldown_ref", "pullup_ref"), "POWER": ("pullup_ref", "pulldown_ref")}


def _rows_with_pins(mapping: PinMapping) -> Iterator[tuple[PinBuses, Pin]]:
    known = mapping.parent.pins
    for row in mapping.rows:
        pin = known.get(row.pin)
        if pin and pin.model_name and not row.hides():
            yield row, pin


@once
def _rows_of_rails(mapping: PinMapping) -> list[tuple[PinBuses, Pin]]:
    """Those of POWER and GND pins."""
    rails = _rails(mapping.parent)
    return [(row, rails[row.pin]) for row in mapping.rows if row.pin in rails and not row.hides()]


@once
def _rails(component: Component) -> dict[str, Pin]:
    return {name: pin for name, pin in component.pins.items() if pin.model_name in RAILS}


@once
def _listed(component: Component) -> set[str]:
    return {row.pin for row in component.pin_buses}


@once
def _model_names(component: Component) -> set[str | None]:
    return {pin.model_name for pin in component.pins.values()}


def _labels(row: Record) -> Iterator[tuple[str, str]]:
    return ((name, label) for name, label in row.values.items() if name != "pin" and label != "NC")


def _labels_in(rows: list[PinBuses]) -> set[str | None]:
    labels: set[str | None] = set()
    for name in set().union(*[row.values for row in rows]) - {"pin"}:
        labels.update(column_of(rows, name))
    return labels - {"NC", None}


@once
def _is_sound(mapping: PinMapping) -> bool:
    """Whether each row is that of a known pin. If not, it may be meant for any pin."""
    return all(map(mapping.parent.pins.__contains__, [row.pin for row in mapping.rows]))


@rule("pin-mapping/signal-pin-unlisted", "pin-mapping/other-pin-unlisted")
def pins_are_listed(mapping: PinMapping) -> Iterator[Fault]:
    component = mapping.parent
    if mapping is not component.pin_mapping or not _is_sound(mapping):
        return
    listed, pins = _listed(component), component.pins
    absent: dict[str, list[str]] = {}
    for name, pin in () if listed.issuperset(pins) else pins.items():
        if name not in listed and pin.model_name:
            kind = "other" if pin.model_name in (*RAILS, "NC") else "signal"
            absent.setdefault(f"pin-mapping/{kind}-pin-unlisted", []).append(name)
    for id, names in absent.items():
        yield Fault(mapping, f"{mapping.title} has no row for pin {all_of(names)}", id)


@rule("pin-mapping/label-without-supply")
def labels_reach_a_supply(mapping: PinMapping) -> Iterator[Fault]:
    component = mapping.parent
    listed, rails = _listed(component), _rails(component)
    unlisted = not listed.issuperset(rails)
    must_list = mapping.profile.stated.get("pin-mapping/other-pin-unlisted")
    if not _is_sound(mapping) or (unlisted and must_list and must_list.severity == "error"):
        return
    supplied = _labels_in([row for row, _ in _rows_of_rails(mapping)])
    supplied.update(row.bus_label for row in (*component.bus_labels, *component.supply_pads))
    if None in _model_names(component):
        # A pin whose row of [Pin] cannot be read may be a supply pin.
        pins = component.pins
        supplied |= _labels_in([row for row in mapping.rows if not pins[row.pin].model_name])
    if "Bus Label" in mapping.profile.keywords:
        supplied.update([pin.signal_name for pin in rails.values()])
    if supplied >= _labels_in(mapping.rows):
        return
    for row, _ in _rows_with_pins(mapping):
        for column, label in _labels(row):
            if label not in supplied and not mapping.document.hides(label):
                supplied.add(label)
                yield Fault(row.at(column), f"no POWER or GND pin is on the bus {label}")


@rule("pin-mapping/supply-column")
def supply_pin_has_one_bus(mapping: PinMapping) -> Iterator[Fault]:
    for row, pin in _rows_of_rails(mapping):
        model = pin.model_name or ""
        if row.values.get(other := _COLUMNS[model][1], "NC") != "NC":
            message = f"{row.pin} is a {model} pin, so its {other} must be NC, not {row[other]}"
            yield Fault(row.at(other), message)


@rule("pin-mapping/label-on-two-signals")
def bus_has_one_signal(mapping: PinMapping) -> Iterator[Fault]:
    signals: dict[str, str | None] = {}
    reported = {"NC"}
    for row, pin in _rows_of_rails(mapping):
        column, signal = _COLUMNS[pin.model_name or ""][0], pin.signal_name
        label = row.values.get(column, "NC")
        if signals.setdefault(label, signal) != signal and label not in reported:
            reported.add(label)
            message = f"the bus {label} joins the signals {signals[label]} and {signal}"
            yield Fault(row.at(column), message)


@rule("pin-mapping/no-connect-on-bus")
def no_connect_has_no_bus(mapping: PinMapping) -> Iterator[Fault]:
    for row, pin in _rows_with_pins(mapping) if "NC" in _model_names(mapping.parent) else ():
        if pin.model_name == "NC" and {row.pulldown_ref, row.pullup_ref} != {"NC"}:
            yield Fault(row, f"{row.pin} is an NC pin, but is put on a bus")
