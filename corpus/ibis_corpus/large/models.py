"""[Model] and [Submodel], each with its own choice of the optional parts."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ibis_corpus.large.document import Block
from ibis_corpus.large.tables import Buffer

SERIES_TYPES = ("Series", "Series_switch")
_C_COMP_PARTS = ("C_comp_pullup", "C_comp_pulldown", "C_comp_power_clamp", "C_comp_gnd_clamp")
# Each is written whole or not at all: its first version, and a typical value for each name.
_MODEL_SPEC: tuple[tuple[str, dict[str, float]], ...] = (
    ("3.0", {"Vinh": 2.1}),
    ("3.0", {"Vinl": 0.7}),
    ("3.0", {"Vinh+": 2.4, "Vinh-": 1.7, "Vinl+": 1.0, "Vinl-": 0.6}),
    ("3.0", {"Vinh": 2.1, "Vinl": 0.7, "Pulse_high": 3.0, "Pulse_low": 0.2, "Pulse_time": 3e-9}),
    ("3.0", {"S_overshoot_high": 5.5, "D_overshoot_high": 8.0, "D_overshoot_time": 2e-8,
             "S_overshoot_low": -0.5, "D_overshoot_low": -1.0}),
    ("4.1", {"Rref_diff": 100, "Cref_diff": 4e-12}),
    ("5.0", {"D_overshoot_area_h": 4e-10, "D_overshoot_ampl_h": 0.9}),
    ("5.0", {"D_overshoot_area_l": 3e-10, "D_overshoot_ampl_l": 0.8}),
)  # fmt: skip
_TERMINATORS: list[dict[str, float]] = [{"Rgnd": 330}, {"Rpower": 220}, {"Rac": 30, "Cac": 5e-11}]
_SERIES_PATHS: list[dict[str, float]] = [
    {"R Series": 8},
    {"L Series": 5e-9, "Rl Series": 4},
    {"C Series": 5e-11, "Lc Series": 2e-10, "Rc Series": 0.3},
]
_TEST_LOAD = {"Vmeas": (0.6, "V"), "Cref": (15e-12, "F"), "Rref": (500, "Ohm"), "Vref": (0.5, "V")}


class Plan(NamedTuple):
    """What the rest of a file must know of a model before it is written."""

    name: str
    type: str
    paired: bool = False
    """Whether it is on differential pairs, and on no other pin."""
    at_limits: bool = False
    """Whether its tables have the most rows that are allowed."""
    tables: int | None = None
    """The number of its waveforms or [Series MOSFET] tables, if that is not left to chance."""

    @property
    def receives(self) -> bool:
        return self.type.startswith(("Input", "I/O"))

    @property
    def sides(self) -> tuple[str, ...]:
        """The tables with which it drives."""
        if self.type.startswith(("Input", "Terminator", "Series")):
            return ()
        if self.type.endswith(("drain", "sink")):
            return ("Pulldown",)
        return ("Pullup",) if self.type.endswith("source") else ("Pulldown", "Pullup")


def begin(root: Block, plan: Plan) -> Block:
    """A model's name and sub-parameters."""
    model, draw = root.block("Model", plan.name, many="models"), root.draw
    model.parameter("Model_type", plan.type)
    if model.maybe():
        model.parameter("Polarity", draw.pick(["Non-Inverting", "Inverting"]))
    if model.maybe():
        model.parameter("Enable", draw.pick(["Active-High", "Active-Low"]))
    if plan.receives:
        model.assign("Vinl", draw.number(0.35, "V", zero=True))
        model.assign("Vinh", draw.number(0.85, "V"))
    for name, (typical, unit) in _TEST_LOAD.items():
        if plan.sides and model.maybe():
            model.assign(name, draw.number(typical, unit, zero=name in ("Cref", "Vref")))
    for name, typical in (("Rref_diff", 100), ("Cref_diff", 3e-12)):
        if plan.paired and plan.sides and model.maybe("4.1"):
            model.assign(name, draw.number(typical))
    _capacitances(model)
    return model


def plain(root: Block, plan: Plan) -> Block:
    """A short model, for a file whose matter is elsewhere."""
    model, buffer = begin(root, plan), Buffer(root.draw)
    model.keyword("Voltage Range", buffer.columns(buffer.supply))
    _drive(model, buffer, plan.sides)
    return model


def full(root: Block, plan: Plan, submodels: Sequence[str], stages: Sequence[str]) -> None:
    """A model that may add these submodels, and that schedules these stages."""
    model, draw = begin(root, plan), root.draw
    buffer = Buffer(draw, at_limits=plan.at_limits)
    if plan.type in SERIES_TYPES:
        model.keyword("Voltage Range", buffer.columns(buffer.supply))
        _series(model, buffer, plan)
        return
    if model.maybe():
        _model_spec(model, plan)
    tracked = _thresholds(model, plan) if plan.receives and model.maybe("4.0", 0.7) else None
    if submodels:
        modes = ["All", *["Driving"] * bool(plan.sides), *["Non-Driving"] * plan.receives]
        rows = ({"submodel_name": name, "mode": draw.pick(modes)} for name in submodels)
        model.table("Add Submodel", rows, key="add_submodels")
    if stages:
        model.table("Driver Schedule", ({"model_name": name, **_delays(model)} for name in stages))
    if model.maybe():
        model.keyword("Temperature Range", _temperatures(model))
    if tracked == "Ext_ref" or model.maybe("4.2", 0.2):
        model.keyword("External Reference", draw.corners(0.75, "V"))
    if model.maybe("5.1"):
        _capacitances(model.block("C Comp Corner"))
    if plan.type.endswith("ECL"):
        _ecl(model, buffer, plan)
        return
    one_supply = _supplies(model, buffer, tracked)
    for name, sign, transit in (("GND Clamp", 1, "TTgnd"), ("POWER Clamp", -1, "TTpower")):
        if plan.at_limits or model.maybe(share=0.7):
            if model.maybe():
                model.keyword(transit, draw.corners(1e-8, "s", zero=True))
            model.table(name, buffer.clamp(sign))
    if plan.type == "Terminator":
        for part in draw.some(_TERMINATORS):
            for name, typical in part.items():
                model.keyword(name, draw.corners(typical))
    _drive(model, buffer, plan.sides)
    isso = {"Pulldown": ("ISSO PD", buffer.pulldown, 1), "Pullup": ("ISSO PU", buffer.pullup, -1)}
    for name, ohms, sign in map(isso.__getitem__, plan.sides):
        if one_supply and model.maybe("5.0", 1 if plan.at_limits else 0.5):
            model.table(name, buffer.isso(ohms, sign))
    if plan.sides:
        count = draw.pick([0, 2, 2, 4]) if plan.tables is None else plan.tables
        buffer.waveforms(model, count, plan.sides, currents=True)


def _capacitances(parent: Block) -> None:
    names = ["C_comp", *_C_COMP_PARTS]
    for name in parent.draw.some(names) if parent.maybe("4.0") else names[:1]:
        parent.parameter(name, parent.draw.corners(2e-12, "F", zero=True))


def _temperatures(model: Block) -> dict[str, Any]:
    draw = model.draw
    hot, cold = draw.number(110, "C"), draw.number(-40, "C", zero=True)
    ends = [None if draw.chance(0.2) else each for each in draw.shuffled([hot, cold])]
    return {"typ": draw.number(40, "C"), "min": ends[0], "max": ends[1]}


def _model_spec(model: Block, plan: Plan) -> None:
    spec, draw = model.block("Model Spec"), model.draw
    chosen: dict[str, float] = {}
    for since, part in _MODEL_SPEC:
        if ("Rref_diff" not in part or plan.paired) and spec.maybe(since):
            chosen |= part
    for name, (typical, _) in _TEST_LOAD.items():
        # A form for each edge beside the plain one under [Model] is open to dispute.
        if name.lower() not in model.dump and spec.maybe("4.0"):
            chosen |= {f"{name}_rising": typical, f"{name}_falling": typical}
        elif spec.maybe("3.2" if name == "Vmeas" else "4.0"):
            chosen[name] = typical
    if spec.maybe("5.1"):
        chosen |= draw.pick([{"Weak_R": 1e4}, {"Weak_I": -1e-5}]) | {"Weak_V": 1.5}
    for name, typical in (chosen or {"Vinh": 2.1}).items():
        spec.parameter(name, draw.corners(typical, zero=name.startswith(("Cref", "Vref"))))


def _thresholds(model: Block, plan: Plan) -> str | None:
    """Write [Receiver Thresholds], and return the supply that they track."""
    block, draw = model.block("Receiver Thresholds"), model.draw
    if plan.paired:
        levels = {"Vcross_low": 0.5, "Vcross_high": 0.9, "Vdiff_ac": 0.2, "Vdiff_dc": 0.1}
        levels["Tdiffslew_ac"] = 2e-10
    else:
        levels = {"Vth": 0.75, "Vinh_ac": 0.2, "Vinh_dc": 0.1, "Vinl_ac": -0.2, "Vinl_dc": -0.1}
        levels["Tslew_ac"] = 4e-10
        levels |= {name: at for name, at in (("Vth_min", 0.6), ("Vth_max", 0.95)) if block.maybe()}
    for name, typical in levels.items():
        block.assign(name, draw.number(typical))
    if plan.paired or plan.type.endswith("ECL") or not block.maybe(share=0.7):
        return None
    if block.maybe():
        sensitivity = f"{draw.near(0.5):.10f}"
        block.lines.append(f"Threshold_sensitivity = {sensitivity}")
        block.keep("Threshold_sensitivity", float(sensitivity))
    supplies = ["Power_clamp_ref", "Gnd_clamp_ref", "Pullup_ref", "Pulldown_ref"]
    supply = draw.pick([*supplies, "Ext_ref"])
    block.parameter("Reference_supply", supply)
    return supply


def _delays(model: Block) -> dict[str, Any]:
    """A row of Table 2 with two delays."""
    draw = model.draw
    names = ("rise_on_dly", "rise_off_dly", "fall_on_dly", "fall_off_dly")
    early, late = draw.number(2e-10, "s", zero=True), draw.number(9e-10, "s")
    first, second = draw.shuffled(draw.pick([(0, 2), (1, 3), (0, 1), (2, 3)]))
    return dict.fromkeys(names) | {names[first]: early, names[second]: late}


def _supplies(model: Block, buffer: Buffer, tracked: str | None) -> bool:
    """Write [Voltage Range] or the references or both, and return whether it is only the first."""
    supply = buffer.supply["typ"]
    references = {
        "Pullup Reference": buffer.levels(0.95 * supply),
        "Pulldown Reference": buffer.levels(model.draw.pick([0, -0.04, -0.05])),
        "POWER Clamp Reference": buffer.levels(1.15 * supply),
        "GND Clamp Reference": buffer.levels(model.draw.pick([0, -0.08, -0.1])),
    }
    if tracked in (None, "Ext_ref") and model.maybe(share=0.8):
        model.keyword("Voltage Range", buffer.columns(buffer.supply))
        references = {name: at for name, at in references.items() if model.maybe(share=0.2)}
    for name, levels in references.items():
        model.keyword(name, buffer.columns(levels))
    buffer.high = references.get("Pullup Reference", buffer.high)
    buffer.low = references.get("Pulldown Reference", buffer.low)
    return not references


def _drive(parent: Block, buffer: Buffer, sides: Sequence[str]) -> None:
    if "Pulldown" in sides:
        parent.table("Pulldown", buffer.resistor(buffer.pulldown))
    if "Pullup" in sides:
        parent.table("Pullup", buffer.resistor(buffer.pullup, -1))
    if sides:
        buffer.ramp(parent)


def _ecl(model: Block, buffer: Buffer, plan: Plan) -> None:
    """Both tables of positive ECL are measured down from the supply."""
    supply = buffer.columns(buffer.supply)
    model.keyword("Voltage Range", supply)
    model.keyword("Pulldown Reference", supply)
    for name in plan.sides:
        model.table(name, buffer.resistor(buffer.levels(40, -1), -1))
    if plan.sides:
        buffer.ramp(model)


def _series(model: Block, buffer: Buffer, plan: Plan) -> None:
    draw = model.draw
    for state in draw.shuffled(["On", "Off"]) if plan.type == "Series_switch" else [""]:
        parent = model.block(state) if state else model
        for path in draw.some(_SERIES_PATHS):
            for at, (name, typical) in enumerate(path.items()):
                if at == 0 or parent.maybe():
                    parent.keyword(name, draw.corners(typical, zero=at > 0))
        if plan.at_limits or parent.maybe():
            parent.table("Series Current", buffer.resistor(buffer.levels(20, -1)))
        count = draw.integer(0, 3) if plan.tables is None else plan.tables
        # The text shows [Series MOSFET] only under [On], and the official checker bars the other.
        for at in range(0 if state == "Off" else count):
            table = parent.block("Series MOSFET", many="series_mosfets")
            table.assign("Vds", draw.spelt((at + draw.near(1)) / 20, "V"))
            table.rows(buffer.resistor(buffer.levels(15, -1)))


def submodel(root: Block, name: str, *, at_limits: bool, waveforms: int | None = None) -> None:
    block, draw = root.block("Submodel", name, many="submodels"), root.draw
    buffer = Buffer(draw, at_limits=at_limits)
    kinds = ["Dynamic_clamp", "Bus_hold", *["Fall_back"] * root.since("4.0")]
    kind = draw.pick(kinds) if waveforms is None else "Bus_hold"
    if at_limits and waveforms is None:
        kind = "Dynamic_clamp"
    block.parameter("Submodel_type", kind)
    if kind == "Dynamic_clamp":
        _dynamic_clamp(block, buffer)
        return
    both = ["Pulldown", "Pullup"]
    sides = [draw.pick(both)] if kind == "Fall_back" else both if at_limits else draw.some(both)
    spec = block.block("Submodel Spec")
    spec.parameter("V_trigger_r", draw.corners(0.8, "V"))
    spec.parameter("V_trigger_f", draw.corners(0.4, "V", zero=True))
    if kind == "Bus_hold" and len(sides) == 1 and spec.maybe(share=0.7):
        spec.parameter("Off_delay", draw.corners(4e-9, "s"))
    _drive(block, buffer, sides)
    buffer.waveforms(block, draw.pick([0, 2, 4]) if waveforms is None else waveforms, sides)


def _dynamic_clamp(block: Block, buffer: Buffer) -> None:
    draw = block.draw
    both = [("GND", 1, "V_trigger_f"), ("POWER", -1, "V_trigger_r")]
    clamps = both if buffer.at_limits else draw.some(both)
    triggered = [each for each in clamps if buffer.at_limits or block.maybe(share=0.7)]
    if triggered:
        spec = block.block("Submodel Spec")
        for *_, trigger in triggered:
            spec.parameter(trigger, draw.corners(0.6, "V"))
    for rail, sign, _ in triggered:
        block.table(f"{rail} Pulse Table", _pulse(buffer, sign))
    for rail, sign, _ in clamps:
        block.table(f"{rail} Clamp", buffer.clamp(sign))


def _pulse(buffer: Buffer, sign: int) -> list[Any]:
    """An arch that ends where it starts."""
    height, length = buffer.levels(sign * 3.6), buffer.draw.near(1e-8)
    times = buffer.draw.points(0, length, buffer.count())
    return buffer.rows(times, lambda c, time: height[c] * time / length * (1 - time / length), "sV")
