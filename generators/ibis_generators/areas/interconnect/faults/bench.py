"""Interconnect models with given terminals, for faults that depend on all the lines of a model."""

from collections.abc import Sequence
from dataclasses import replace

from ibis_generators.areas.component.valid.components import use_model
from ibis_generators.areas.component.valid.pins import add_pin, pins
from ibis_generators.areas.interconnect.valid.models import MODEL, connect, terminal_line
from ibis_generators.areas.interconnect.valid.sites import Terminal
from ibis_generators.areas.interconnect.valid.subcircuits import Subcircuit, attach_subcircuits
from ibis_generators.areas.interconnect.valid.terminals import SPANS, Span
from ibis_generators.areas.model.valid.model_types import SINGLE_ENDED
from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.part import Part
from ibis_generators.values.touchstone import touchstone

_SELECTOR = "Interconnect Model Selector"


class Bench:
    """New pins of a component, and a new group for the models between them."""

    def __init__(self, base: Base, id: str) -> None:
        self.base, self._id = base, id
        self.component = base.part("Component")
        self.span: Span = base.pick(SPANS)
        self._set: Part | None = None

    def signal_pin(self) -> str:
        if models := self.component.fact("pin_models"):
            return add_pin(self.component, models[0])
        use_model(self.component, SINGLE_ENDED, paired=False)
        return str(pins(self.component)[-1].value)

    def supply_pin(self) -> tuple[str, str]:
        """A pin on a new rail, and the name of its signal."""
        signal = self.base.build.names.plain("rail")
        return add_pin(self.component, self.base.pick(["GND", "POWER"]), signal), signal

    def path(self, pin: str = "", span: Span = ()) -> list[Terminal]:
        """The two I/O terminals of a pin, by default of a new one."""
        pin = pin or self.signal_pin()
        return [Terminal(f"{each.title()}_I/O", "pin_name", pin) for each in span or self.span]

    def rail(self, interface: str = "", signal: str = "") -> Terminal:
        """A terminal for a whole rail, by default a new one."""
        kind = f"{(interface or self.base.pick(self.span)).title()}_Rail"
        return Terminal(kind, "signal_name", signal or self.supply_pin()[1])

    def model(self, *slots: Terminal | None, has_ports: bool = False) -> Part:
        """Add a valid model. The twin has it, and all pins that were made before it."""
        build = self.base.build
        model = self._listed_model()
        if has_ports:
            text = touchstone(build.draw, len(slots) - 1)
            model.set("File_TS", build.attach(build.file_name(".ts"), text), width=1)
            if None in slots:
                model.make("Unused_port_termination")
        else:
            subcircuit = Subcircuit(build.names.plain("ckt"), len(slots), {})
            model.set("File_IBIS-ISS", attach_subcircuits(build, [subcircuit]), subcircuit.name)
        connect(model, slots)
        self.base.keep()
        return model

    def _listed_model(self) -> Part:
        component, root = self.component, self.component.root
        if self._id != MODEL:
            model = root.add(f"[{self._id}]")
            selector = component.child(_SELECTOR) or component.add(f"[{_SELECTOR}]")
            selector.row(model.name, "*")
            return model
        if not self._set:
            self._set = root.add("[Interconnect Model Set]")
            component.add("[Interconnect Model Group]").row(self._set.name, "NA")
        return self._set.add(f"[{MODEL}]")

    def rewired(self, model: Part, start: int, new: Sequence[Terminal], at: int = -1) -> Broken:
        """Other terminals from the row `start` on. The fault is on that row, or on the row `at`."""
        example = self.base.valid
        for row, terminal in zip(model.rows[start:], new, strict=False):
            values = terminal_line(model, int(str(row.value)), terminal)
            example = example.swap(row, [replace(row, values=values)])
        return Broken(example, model.rows[start if at < 0 else at])
