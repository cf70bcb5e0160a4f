"""A model as the quality rules see it: its circuit in each state, its rails and its loads."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from ibis_refimpl.areas.external.views import external_models
from ibis_refimpl.areas.model import electrical
from ibis_refimpl.areas.model.circuit import Branch, Circuit, Curve, Load
from ibis_refimpl.areas.model.load_line import has_clear_tables
from ibis_refimpl.areas.model.views import (
    Model,
    Submodel,
    Waveform,
    all_models,
    differential_models,
    submodels,
)
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.functions import once
from ibis_refimpl.model.records import Corners, Located, Record
from ibis_refimpl.model.tables import CORNERS
from ibis_refimpl.quality.common import Mark, amount

State = Literal["low", "high", "off"]
DRIVING: tuple[State, State] = ("low", "high")


def mark(place: Located, plot: Node, *points: tuple[float, float], is_off: bool = False) -> Mark:
    return Mark(place.line, place.column, plot, points, is_off)


def mark_row(table: Node, curve: Curve, index: int, *more: tuple[float, float]) -> Mark:
    """A point of a curve, placed at its row."""
    assert table.table
    point = (curve.voltages[index], curve.currents[index])
    return mark(table.table.place(curve.rows[index]), table, point, *more)


def columns(table: Node | None) -> Iterator[tuple[int, str, Curve]]:
    """The number, name and curve of each corner for which a table has data of its own."""
    for corner, curve in enumerate(electrical.curves(table) if table else ()):
        if curve:
            yield corner, CORNERS[corner], curve


def name_of(table: Node) -> str:
    """`[Pullup] of dq`."""
    return f"{table.title} of {electrical.owner(table).name or 'its model'}"


def into(load: Load) -> str:
    """`into 50 ohm to 1.65 V`."""
    if math.isinf(load.ohms):
        return "with no Rref"
    return f"into {amount(load.ohms, 'ohm')} to {amount(load.volts, 'V')}"


class Setting(NamedTuple):
    """A sub-parameter, with a value for each corner."""

    record: Record
    values: Corners

    def __str__(self) -> str:
        return self.record.name


def own_setting(node: Node | None, name: str) -> Setting | None:
    record = node.parameter(name) if node else None
    if record is None or record.value is None:
        return None
    value = record.value
    return Setting(record, value.filled() if isinstance(value, Corners) else Corners(*[value] * 3))


class Device:
    """Get one from `device`."""

    def __init__(self, model: Model) -> None:
        self.model = model
        kind = (model.model_type or "").lower()
        self.is_ecl = kind.endswith("_ecl")
        self.receives = kind.startswith(("input", "i/o"))
        self.drives = kind.startswith(("output", "i/o", "3-state", "open_"))
        self.sinks = self.drives and not kind.endswith("open_source")
        self.sources = self.drives and not kind.endswith(("open_drain", "open_sink"))
        self.is_push_pull = self.sinks and self.sources and not self.is_ecl
        usage = differential_models(model.root)
        self.is_paired = model in usage.paired or kind.endswith("_diff")
        self.is_only_paired = self.is_paired and model not in usage.single
        # It is one stage of another model, whose sub-parameters and clamps hold in place of its.
        self.is_stage = model.name in _stages(model.root) and not (
            model in usage.single or model in usage.paired
        )
        # Its tables are not what a simulator uses.
        self.is_replaced = bool(model.driver_schedule or external_models(model))
        self.references = electrical.references(model)
        self._circuits: dict[tuple[State, int], Circuit | None] = {}

    def setting(self, name: str, edge: str = "") -> Setting | None:
        """The value that holds: that of [Model Spec] for one edge, for both, or that of [Model]."""
        spec = self.model.model_spec
        found = own_setting(spec, f"{name}_{edge}") if edge else None
        return found or own_setting(spec, name) or own_setting(self.model, name)

    def rails(self, corner: int) -> tuple[float, float] | None:
        """The lowest and the highest supply, if they are known and differ."""
        known = {id: each[corner] for id, each in self.references.items() if each}
        if len(known) < len(self.references):
            return None
        used = [volts for id, volts in known.items() if self.model.child(id)]
        if self.is_ecl:
            high = known["Pullup" if self.drives else "POWER Clamp"]
            span = self.model.profile.tables.get("ecl", {}).get("span", 0.0)
            used = [high, high - span, *(each for each in used if each < high)]
        else:
            driven = ("Pullup", "Pulldown") if self.drives else ("POWER Clamp", "GND Clamp")
            used += [known[id] for id in driven]
        return (min(used), max(used)) if min(used) < max(used) else None

    def driver(self, state: State) -> Node | None:
        return {"low": self.model.pulldown, "high": self.model.pullup, "off": None}[state]

    def circuit(self, state: State, corner: int) -> Circuit | None:
        """The sum of its own tables. None if a fault leaves one of them in doubt."""
        if (state, corner) not in self._circuits:
            self._circuits[state, corner] = self._circuit(state, corner)
        return self._circuits[state, corner]

    def _circuit(self, state: State, corner: int) -> Circuit | None:
        model, driver = self.model, self.driver(state)
        clamps = electrical.clamps(model, corner)
        if clamps is None or not model.model_type or not has_clear_tables(model):
            return None
        if driver is None:
            is_needed = {"low": self.sinks, "high": self.sources, "off": False}[state]
            return None if is_needed else Circuit(tuple(clamps))
        driving = electrical.branch(driver, corner)
        return Circuit((*clamps, driving)) if driving else None

    def whole_circuit(self, state: State, corner: int) -> Circuit | None:
        """With what its submodels add to a driven pad at rest."""
        own = self.circuit(state, corner)
        added = [
            branch
            for row in self.model.added_submodels
            if row.mode != "Non-Driving"
            for submodel in submodels(self.model.root)
            if submodel.name == row.submodel_name
            for branch in self._at_rest(submodel, state, corner)
        ]
        return own and Circuit((*own.branches, *added))

    def _at_rest(self, submodel: Submodel, state: State, corner: int) -> Iterator[Branch]:
        kind, spec = submodel.submodel_type, submodel.spec
        tables: list[tuple[str, Node | None]] = []
        if kind == "Dynamic_clamp":
            sides = ("GND", "POWER")
            tables = [(f"{each} Clamp", submodel.child(f"{each} Pulse Table")) for each in sides]
        elif kind == "Bus_hold" and not own_setting(spec, "Off_delay"):
            tables = [("Pullup" if state == "high" else "Pulldown", None)]
        for id, pulse in tables:
            table = submodel.child(id)
            if branch := table and electrical.branch(table, corner, self.model):
                pulses = electrical.curves(pulse) if pulse else [None] * 3
                offsets = pulses[corner] or pulses[0]
                offset = offsets.currents[0] if offsets else 0.0
                yield branch._replace(reference=branch.reference + offset)

    def levels(self, load: Load, corner: int) -> tuple[float, float] | None:
        """The low and the high level of its own tables into a load."""
        circuits = [self.circuit(state, corner) for state in DRIVING]
        low, high = (each.level(load) if each else None for each in circuits)
        return None if low is None or high is None else (low, high)

    def test_load(self, edge: str, corner: int) -> Load | None:
        """Rref to Vref. Without Rref the pad is free, and starts from the middle of the rails."""
        ohms, volts, rails = (
            self.setting("Rref", edge),
            self.setting("Vref", edge),
            self.rails(corner),
        )
        if ohms and ohms.values[corner] > 0:
            return Load(volts.values[corner] if volts else 0.0, ohms.values[corner])
        return Load(sum(rails) / 2, math.inf) if rails and not ohms else None

    @property
    def waveforms(self) -> list[Waveform]:
        return [*self.model.rising_waveforms, *self.model.falling_waveforms]


@once
def device(model: Model) -> Device:
    return Device(model)


def device_of(node: Node) -> Device | None:
    """That of the model which a keyword belongs to. None in a submodel."""
    model = electrical.owner(node)
    return device(model) if isinstance(model, Model) else None


def hosts_of(node: Node) -> list[Device]:
    """The buffers whose supplies a keyword of a model or a submodel uses."""
    hosts = electrical.hosts(electrical.owner(node))
    return [device(each) for each in hosts if isinstance(each, Model)]


@once
def _stages(root: Node) -> set[str]:
    return {row.value for model in all_models(root) for row in model.rows_of("Driver Schedule")}


def is_rising(waveform: Node) -> bool:
    return waveform.id == "Rising Waveform"


def ends(waveform: Node) -> Iterator[tuple[int, str, State]]:
    """The index of a waveform's first and last point, each with its verb and its state."""
    states = DRIVING if is_rising(waveform) else DRIVING[::-1]
    return zip((0, -1), ("starts", "ends"), states, strict=True)
