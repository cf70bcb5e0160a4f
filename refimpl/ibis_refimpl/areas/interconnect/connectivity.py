"""The rails of a component, and which pins, die pads and buffers a terminal joins.

A rail signal holds bus labels. A label holds pins, die pads and the supply terminals of buffers.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, Generic, NamedTuple, TypeVar

from ibis_refimpl.areas.component.views import (
    RAILS,
    BusLabel,
    BusLabelList,
    Component,
    Pin,
    SupplyPad,
    SupplyPadList,
)
from ibis_refimpl.areas.interconnect.views import InterconnectModel, TerminalLine
from ibis_refimpl.model.functions import once

COLUMNS = ("pulldown_ref", "pullup_ref", "gnd_clamp_ref", "power_clamp_ref", "ext_ref")
# A clamp is on the bus of its driver, unless it has a label of its own.
_SHARED = {"gnd_clamp_ref": "pulldown_ref", "power_clamp_ref": "pullup_ref"}

_Item = TypeVar("_Item")


class Point(NamedTuple):
    """Something that can be named at one interface."""

    # "signal_name", "bus_label", "pin_name" or "pad_name" on a rail; "io"; or one of COLUMNS.
    kind: str
    name: str


class Terminal(NamedTuple):
    """A terminal line of an interconnect model."""

    number: int
    type: str
    # "pin", "pad" or "buffer". The global ground is at none, and has no qualifier or name.
    interface: str
    qualifier: str
    name: str
    is_io: bool
    is_aggressor: bool
    # For the supply terminal of one buffer: its column of [Pin Mapping].
    supply: str
    row: TerminalLine

    def __str__(self) -> str:
        return f"{self.type} {self.qualifier} {self.name}".rstrip()

    @property
    def point(self) -> Point:
        return Point("io" if self.is_io else self.supply or self.qualifier, self.name)


class Joined(NamedTuple):
    """What a terminal shorts together. It is at one interface, so the other two are empty."""

    pins: tuple[str, ...] = ()
    # The die pad of an I/O pin has the name of that pin.
    pads: tuple[str, ...] = ()
    # The kind of each is "io" or a column of [Pin Mapping], and its name is the buffer's pin.
    buffers: tuple[Point, ...] = ()


class Bus(NamedTuple):
    """Where on the rails something is. What the file does not tell is None."""

    signal: str | None
    label: str | None


class Rails:
    """Get one from `rails`."""

    def __init__(self, component: Component) -> None:
        self._component = component
        # The entries of each pin's row by column. A draft may give the columns other names.
        self._mapping = {
            row.pin: {
                column: row.get(field.name, "NC")
                for column, field in zip(COLUMNS, row.form.fields[1:], strict=False)
            }
            for row in reversed(component.pin_buses)
        }
        # The POWER and GND pins.
        self.pins = {
            name: Bus(row.signal_name, self._label_of_pin(row))
            for name, row in component.pins.items()
            if row.model_name in RAILS
        }
        self.signals = dict.fromkeys(str(each.signal) for each in self.pins.values())
        # Each bus label, with its signal if that is known.
        self.labels: dict[str, str | None] = {}
        for label, signal in self._declared_labels():
            if label not in (None, "NC") and self.labels.get(label) is None:
                self.labels[label] = signal if signal in self.signals else None
        self.pads: dict[str, Bus] = {}
        for row in component.supply_pads:
            self.pads.setdefault(row.pad_name, self._bus_of_pad(row))

    def bus(self, point: Point) -> Bus:
        kind, name = point
        if kind == "signal_name":
            return Bus(name, None)
        if kind == "bus_label":
            return self._bus_of_label(name)
        if kind in COLUMNS:
            return self._bus_of_label(self._label_of_buffer(name, kind))
        known = {"pin_name": self.pins, "pad_name": self.pads}.get(kind, {})
        return known.get(name, Bus(None, None))

    def stated_labels(self, pin: str) -> dict[str, str] | None:
        """The labels in a pin's row of [Pin Mapping] by column, or None if it has no row."""
        row = self._mapping.get(pin)
        return None if row is None else {key: each for key, each in row.items() if each != "NC"}

    def holders(self, point: Point) -> list[Point]:
        """The point itself, and the label and the signal that it lies within."""
        signal, label = self.bus(point)
        wider = (("bus_label", label), ("signal_name", signal))
        return list(dict.fromkeys([point, *(Point(kind, name) for kind, name in wider if name)]))

    def within(self, interface: str, point: Point) -> list[Point]:
        """The rail pins, die pads or buffer supply terminals that a point stands for."""
        return self._contents.get((interface, point), [])

    def pin_on(self, signal: str, label: str) -> str | None:
        """A pin that has both this signal and this label."""
        return self._pin_by_bus.get(Bus(signal, label))

    def joined(self, terminal: Terminal) -> Joined:
        point, interface = terminal.point, terminal.interface
        points = [point] if terminal.is_io or terminal.supply else self.within(interface, point)
        if interface == "buffer":
            return Joined(buffers=tuple(points))
        names = tuple(each.name for each in points)
        return Joined(pins=names) if interface == "pin" else Joined(pads=names)

    @cached_property
    def _pin_by_bus(self) -> Mapping[Bus, str]:
        return {bus: name for name, bus in reversed(self.pins.items())}

    @cached_property
    def _contents(self) -> Mapping[tuple[str, Point], list[Point]]:
        buffers = [name for name in self._component.pins if name not in self.pins]
        leaves = {
            "pin": [Point("pin_name", name) for name in self.pins],
            "pad": [Point("pad_name", name) for name in self.pads],
            "buffer": [Point(column, name) for name in buffers for column in COLUMNS],
        }
        contents = defaultdict(list)
        for interface, points in leaves.items():
            for point in points:
                for holder in self.holders(point):
                    contents[interface, holder].append(point)
        return contents

    def _declared_labels(self) -> Iterator[tuple[Any, Any]]:
        """Labels with their signals, the most trusted first."""
        signals_count = self._component.profile.tables["rails"]["signals_are_labels"]
        for name, bus in self.pins.items():
            row = self._mapping.get(name)
            if signals_count or row:
                yield bus.label, bus.signal
            yield from ((row.get(column), bus.signal) for column in COLUMNS if row)
        for record in (*self._component.bus_labels, *self._component.supply_pads):
            yield record.bus_label, record.signal_name
        yield from ((each, each) for each in self.signals if signals_count)
        for row in self._mapping.values():
            yield from ((row.get(column), row.get(column)) for column in COLUMNS)

    def _label_of_pin(self, pin: Pin) -> str:
        own = "pullup_ref" if pin.model_name == "POWER" else "pulldown_ref"
        row = self._mapping.get(pin.pin)
        labels = (row.get(column, "NC") for column in (own, *COLUMNS)) if row else ()
        return str(next((each for each in labels if each != "NC"), pin.signal_name))

    def _label_of_buffer(self, pin: str, column: str) -> str | None:
        row = self._mapping.get(pin)
        labels = (row.get(each, "NC") for each in (column, _SHARED.get(column, ""))) if row else ()
        return next((each for each in labels if each != "NC"), None)

    def _bus_of_label(self, label: str | None) -> Bus:
        signal = self.labels.get(label or "")
        return Bus(signal or (label if label in self.signals else None), label)

    def _bus_of_pad(self, row: SupplyPad) -> Bus:
        if signal := row.signal_name:
            return Bus(signal, row.bus_label or signal)
        # A draft may give one column that is either a signal or a label.
        return self._bus_of_label(row.get("rail"))


@once
def rails(component: Component) -> Rails:
    return Rails(component)


def labels_on_two_signals(node: BusLabelList | SupplyPadList) -> Iterator[tuple[BusLabel, str]]:
    """Each row of [Bus Label] or [Die Supply Pads] that moves a label, with a message."""
    known, seen = rails(node.parent), set()
    for row in node.rows:
        label, signal = row.bus_label, row.signal_name
        # A label that [Bus Label] repeats, and a signal that is no rail, are faults of their own.
        is_repeated = isinstance(node, BusLabelList) and label in seen
        seen.add(label)
        first = known.labels.get(label or "")
        if first not in (None, signal) and signal in known.signals and not is_repeated:
            yield row, f"the bus label {label} is on the signal {first}, and here on {signal}"


class Overlaps(Generic[_Item]):
    """Items on points of one interface, to find one that holds or lies within another point."""

    def __init__(self, rails: Rails) -> None:
        self._rails = rails
        self._on: dict[Point, _Item] = {}
        self._within: dict[Point, _Item] = {}

    def add(self, point: Point, item: _Item) -> None:
        self._on.setdefault(point, item)
        for holder in self._rails.holders(point):
            self._within.setdefault(holder, item)

    def find(self, point: Point) -> _Item | None:
        around = (self._on[each] for each in self._rails.holders(point) if each in self._on)
        return next(around, self._within.get(point))


def dialect(model: InterconnectModel) -> Mapping[str, Any]:
    """The entry of the table `interconnect-models` for a model's keyword."""
    entry: Mapping[str, Any] = model.profile.tables["interconnect-models"][model.id]
    return entry


def terminal_types(model: InterconnectModel) -> Mapping[str, Mapping[str, Any]]:
    types: Mapping[str, Mapping[str, Any]] = model.profile.tables[dialect(model)["types"]]
    return types


@once
def terminals(model: InterconnectModel) -> list[Terminal]:
    """The terminal lines that can be read, in file order."""
    types, mark = terminal_types(model), dialect(model)["aggressor"]
    return [
        Terminal(
            number=row.number,
            type=row.type,
            interface=entry.get("interface", ""),
            qualifier=row.qualifier,
            name=row.get("name", ""),
            is_io=entry.get("io", False),
            is_aggressor=mark in row,
            supply=entry.get("column", ""),
            row=row,
        )
        for row in model.rows
        if not row.hides() and (entry := types.get(row.type)) is not None
    ]
