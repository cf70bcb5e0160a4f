"""The terminals that an interconnect model can have on a component: IBIS 7.0 section 11.2.1."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ibis_generators.areas.component.valid.components import use_model
from ibis_generators.areas.component.valid.pins import SUPPLIES, add_pin, pins
from ibis_generators.areas.interconnect.valid.rails import Rail, is_own_label, rails
from ibis_generators.areas.model.valid.model_types import BUFFERS
from ibis_generators.engine.part import Part

PIN, PAD, BUFFER = "pin", "pad", "buffer"
# The pins of one signal, which are two or more for a pair or for series elements.
Signal = tuple[str, ...]
_NO_BUFFER = (*SUPPLIES, "NC", "CIRCUITCALL")


class Terminal(NamedTuple):
    type: str
    qualifier: str = ""
    name: str = ""
    interface: str = ""
    # For a rail: its signal, then its label, then its pin or pad, as far as it narrows these down.
    reach: tuple[str, ...] = ()
    is_aggressor: bool = False

    def overlaps(self, other: "Terminal") -> bool:
        """Whether two rail terminals may have a pin, a pad or a buffer's supply in common."""
        if self.interface != other.interface:
            return False
        # Which bus a buffer's own supply is on may be unknown.
        if self.interface == BUFFER and not (self.reach and other.reach):
            return self == other or bool(self.reach or other.reach)
        return all(a == b for a, b in zip(self.reach, other.reach, strict=False))


class Site:
    """The pins and rails of a component. Without one, those of a component that we imagine."""

    def __init__(self, model: Part, component: Part | None) -> None:
        self._model, self._component = model, component
        table = model.profile.tables["interconnect-models"][model.id]
        self.types: Mapping[str, Mapping[str, Any]] = model.profile.tables[table["types"]]
        self._has_series_pins = table["series_pins"]

    def signals(self) -> list[Signal]:
        if not (component := self._component):
            return [("A1",), ("A2",), ("7",), ("D1", "D2")]
        joined: dict[str, Signal] = {pin: (pin,) for pin in self._buffered()}
        tables = ["Diff Pin", *(["Series Pin Mapping"] if self._has_series_pins else [])]
        for row in (row for id in tables for each in component.all(id) for row in each.rows):
            ends = (joined.get(str(pin), (str(pin),)) for pin in row.values[:2])
            signal = tuple(dict.fromkeys(pin for end in ends for pin in end))
            joined |= dict.fromkeys(signal, signal)
        usable = {str(row.value) for row in pins(component) if row["model_name"] != "CIRCUITCALL"}
        return [each for each in dict.fromkeys(joined.values()) if usable.issuperset(each)]

    def add_signal(self) -> None:
        """Give the component one more pin with a buffer."""
        if self._component and (models := self._component.fact("pin_models")):
            add_pin(self._component, models[0])
        elif self._component:
            use_model(self._component, BUFFERS)

    def need_rails(self, least: int) -> None:
        if self._component:
            rails(self._component, least)

    def io(self, interface: str, pin: str) -> Terminal:
        types = self.types.items()
        name = next(n for n, each in types if each.get("io") and each["interface"] == interface)
        return Terminal(name, "pin_name", pin, interface)

    def supplies(self) -> list[Terminal]:
        """Each rail terminal that may be generated. The component gets a rail if it has none."""
        found = rails(self._component, 1) if self._component else _imagined_rails()
        terminals = [each for rail in found for each in self._of_rail(rail)]
        columns = [name for name, each in self.types.items() if "column" in each]
        for pin in self._buffered():
            terminals += [Terminal(each, "pin_name", pin, BUFFER) for each in columns]
        return list(filter(self.allows, terminals))

    def allows(self, terminal: Terminal) -> bool:
        allows, id = self._model.build.plan.allows, self._model.id
        return allows(id, "type", terminal.type) and allows(id, "qualifier", terminal.qualifier)

    def _buffered(self) -> list[str]:
        if not self._component:
            return ["A1", "A2"]
        rows = pins(self._component)
        return [str(row.value) for row in rows if row["model_name"] not in _NO_BUFFER]

    def _of_rail(self, rail: Rail) -> Iterator[Terminal]:
        """A label is offered only at an interface where it is known to have something."""
        signal = rail.signal
        for interface, labels, qualifier, leaves in (
            (PIN, rail.pin_labels, "pin_name", rail.pins),
            (PAD, rail.labels, "pad_name", rail.pads),
            (BUFFER, rail.pin_labels, "", {}),
        ):
            type = f"{interface.title()}_Rail"
            yield Terminal(type, "signal_name", signal, interface, (signal,))
            if is_own_label(self._model, rail):
                yield Terminal(type, "bus_label", signal, interface, (signal,))
            for label in labels:
                yield Terminal(type, "bus_label", label, interface, (signal, label))
            for name, label in leaves.items():
                yield Terminal(type, qualifier, name, interface, (signal, label, name))


def _imagined_rails() -> list[Rail]:
    return [
        Rail("VSS", {"G1": "", "G2": ""}, {"VSS1": ""}, []),
        Rail("VDD", {"P1": "VDDa", "P2": "VDDb"}, {"VDD1": "VDDa", "VDD2": "VDDa"}, []),
    ]
