"""Ramps and waveforms whose ends are on the load line of the I-V tables: IBIS 7.0 section 6.1."""

import math
from typing import Any

from hypothesis import strategies as st

from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.areas.model.valid.electrical import is_ecl, rail, settled, supply
from ibis_generators.areas.model.valid.iv_tables import WAVEFORMS, driving_tables
from ibis_generators.areas.model.valid.tables import STRENGTHS, points, tabulate
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.output.tree import Node
from ibis_generators.values.drawing import one_in
from ibis_generators.values.quantities import DIGITS, amounts, between, corners
from ibis_generators.values.written import Corners, Number, Slope, in_corner, number
from ibis_spec import Profile

features = Features()

_IDS = ("Rising Waveform", "Falling Waveform")
_DRIVER = {"Model_type": types.DRIVERS}
# An ECL output works into a voltage this far below its upper rail.
_ECL_TERMINATION = 2.0
_TIMES: st.SearchStrategy[Any] = corners(amounts("s"))
_LOADS = between(50, 5000, "Ohm") | between(50, 10, "Ohm")

features.any_order(siblings=_IDS)
features.by_data(_IDS, "C_fixture", "L_fixture", "L_dut", "C_dut")
# The function that makes the keyword sets these, as its rows depend on them.
features.by_data(_IDS, "R_fixture", "V_fixture", "V_fixture_min", "V_fixture_max", weight=0)
features.by_data("Ramp", "dV/dt_r", "dV/dt_f", "R_load", "load", weight=0)
# The text does not say that a model which needs no [Ramp] may have one.
_RAMPLESS = {"Model_type": [each for each in types.ALL if each not in types.DRIVERS]}
features.demand("Model", only_if=_RAMPLESS, when=["[Ramp]"], needs=["[External Model]"])
features.demand("Model", when=["[Initial Delay]"], needs_any=WAVEFORMS)
features.demand("Submodel", when=["[Initial Delay]"], needs_any=WAVEFORMS)


def _fixture_rail(owner: Part, corner: int, *, is_high: bool) -> float:
    """The voltage that a load returns to. An open side leaves no choice."""
    if is_ecl(owner):
        return rail(owner, "Pullup", corner) - _ECL_TERMINATION
    sides = driving_tables(owner) if owner.id == "Model" else owner.members
    if ("[Pullup]" in sides) != ("[Pulldown]" in sides):
        is_high = "[Pulldown]" in sides
    return rail(owner, "Pullup" if is_high else "Pulldown", corner)


def _levels(owner: Part, corner: int, ohms: float, volts: float) -> tuple[float, float]:
    low, high = (settled(owner, each, corner, ohms, volts) for each in ("Pulldown", "Pullup"))
    return low, high


@features.add("Model", "[Ramp]", stage=2, weight=0)
def ramp(owner: Part, member: str) -> None:
    """Its voltage is 60% of the swing into the load."""
    part, draw, ohms = owner.add(member), owner.draw, 50.0
    part.settle()
    loads = [each for each in ("R_load", "load") if part.allows(each)]
    if loads and (part.wants(loads[0]) or draw(one_in(3))):
        load = draw(_LOADS)
        part.set(loads[0], load)
        ohms = float(load)
    for name, is_falling in (("dV/dt_r", False), ("dV/dt_f", True)):
        slopes = (
            time and Slope(_swing(owner, corner, ohms, is_falling=is_falling), time)
            for corner, time in enumerate(draw(_TIMES))
        )
        part.set(name, Corners(*slopes))
    part.fill()


def _swing(owner: Part, corner: int, ohms: float, *, is_falling: bool) -> Number:
    low, high = _levels(owner, corner, ohms, _fixture_rail(owner, corner, is_high=is_falling))
    swing = high - low if high - low > 1e-3 else in_corner(supply(owner), corner)
    return number(0.6 * swing, "V", max(owner.draw(DIGITS), 4))


@features.add("Model", *WAVEFORMS, stage=2, weight=2, only_if=_DRIVER)
def waveform(owner: Part, member: str) -> None:
    if owner.id == "Model":
        owner.need(*driving_tables(owner))
    table, draw = owner.add(member), owner.draw
    table.settle()
    ohms = draw(_LOADS)
    table.set("R_fixture", ohms)
    fixture = _fixture(table, owner, is_high=draw(st.booleans()))
    ends = [_levels(owner, c, float(ohms), in_corner(fixture, c)) for c in range(3)]
    if member == "[Falling Waveform]":
        ends = [(high, low) for low, high in ends]
    edge(table, ends)


def _fixture(table: Part, owner: Part, *, is_high: bool) -> Corners:
    typ, *others = (number(_fixture_rail(owner, c, is_high=is_high), "V", 6) for c in range(3))
    table.set("V_fixture", typ)
    stated: list[Number | None] = [None, None]
    for index, name in enumerate(("V_fixture_min", "V_fixture_max")):
        if table.allows(name) and (others[index] != typ or table.wants(name)):
            stated[index] = others[index]
            table.set(name, others[index])
    return Corners(typ, *stated)


def edge(table: Part, ends: list[tuple[float, float]]) -> None:
    """Rows that go smoothly from one level to another in each corner."""
    length = float(table.draw(amounts("s", width=10)))
    start = length * table.draw.choice([0, 0, 0, 1])
    times = table.facts["times"] = points(table, start, start + length)

    def voltage(time: float, corner: int) -> float:
        first, last = ends[corner]
        share = min((time - start) / length, 1.0)
        return first + (last - first) * (1 - math.cos(math.pi * share)) / 2

    # BIRD12.2 allows NA in the typ column only of I-V tables.
    tabulate(table, times, voltage, ("s", "V"), gaps=table.build.since("2.0"))


@features.add(_IDS, "R_dut")
def small_resistance(table: Part, name: str) -> None:
    """The text does not say on which side of it the voltage is taken, so it must not matter."""
    table.set(name, table.draw(between(0, 0.05, "Ohm")))


@features.add(_IDS, "[Composite Current]", stage=1, applies=lambda table: table.ancestor("Model"))
def composite_current(waveform: Part, member: str) -> None:
    times, peak = waveform.facts["times"], float(waveform.draw(amounts("A")))
    strength = waveform.draw(STRENGTHS)

    def current(time: float, corner: int) -> float:
        share = (time - times[0]) / (times[-1] - times[0])
        return peak * strength[corner] * (0.1 + math.sin(math.pi * share))

    tabulate(waveform.add(member), times, current, ("s", "A"))


@features.add("Model", "[Initial Delay]", stage=3, only_if=_DRIVER)
def initial_delay(owner: Part, member: str) -> None:
    part = owner.add(member)
    if not any(map(owner.has, WAVEFORMS)):
        owner.make(next(filter(owner.allows, WAVEFORMS)))
    tables = [each for id in _IDS for each in owner.all(id)]
    if part.wants("I-T") and tables[0].allows("[Composite Current]"):
        tables[0].make("[Composite Current]")
    has_currents = any(each.has("[Composite Current]") for each in tables)
    part.settle(without=[] if has_currents else ["I-T"])
    part.fill()


@features.add("Initial Delay", "V-T", "I-T")
def delay(part: Part, name: str) -> None:
    """It ends before any waveform has moved by much."""
    tables = (each for id in _IDS for each in part.lineage[1].all(id))
    shortest = min(each.facts["times"][-1] - each.facts["times"][0] for each in tables)
    part.set(name, part.draw(corners(between(0, float(f"{shortest / 50:.2g}"), "s"))))


@features.effective("Ramp")
def ramp_load(ramp: Any, node: Node, profile: Profile) -> dict[str, Any]:
    return {"r_load": ramp.get("r_load", ramp.get("load", 50.0))}
