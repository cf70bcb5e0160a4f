"""The numeric tables of a buffer.

A driver is two resistors, so its waveforms meet their load lines exactly, whichever rows are NA.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ibis_corpus.large.document import Block
from ibis_corpus.large.draws import CORNERS, Draws, Entry, number

Levels = Mapping[str, float]
"""A figure for each corner that has data."""
Curve = Callable[[str, float], float]
"""The value of a corner at a voltage or a time."""

_KNEE = -0.6
_SHORT = 6


class Buffer:
    """The supplies and resistances of a model or submodel, and the tables that follow from them."""

    def __init__(self, draw: Draws, *, at_limits: bool = False) -> None:
        self.draw, self.at_limits = draw, at_limits
        self.corners = [each for each in CORNERS if each == "typ" or draw.chance(0.8)]
        self.supply = self.levels(draw.pick([1.2, 1.8, 2.5, 3.3, 5.0]))
        self.high, self.low = self.supply, self.levels(0)
        self.pullup, self.pulldown = self.levels(45, -1), self.levels(35, -1)

    def levels(self, typical: float, direction: int = 1) -> Levels:
        typ = self.draw.near(typical)
        signs = {"typ": 0, "min": -direction, "max": direction}
        return {each: typ * (1 + signs[each] * self.draw.near(0.05)) for each in self.corners}

    def columns(self, levels: Levels, unit: str = "V") -> dict[str, Any]:
        return {c: self.draw.spelt(levels[c], unit) if c in levels else None for c in CORNERS}

    def rows(self, points: Sequence[float], curve: Curve, units: str) -> list[list[Entry | None]]:
        """Some inner entries are NA. `units` has one letter for the points and one for the rest."""
        first, rest = self.draw.pick([(None, None), ("", ""), (units[0], units[1])])
        ends, chance = (points[0], points[-1]), self.draw.chance
        return [
            [
                number(point, first),
                *(
                    number(curve(corner, point), rest)
                    if corner in self.corners and (point in ends or not chance(0.04))
                    else None
                    for corner in CORNERS
                ),
            ]
            for point in points
        ]

    def count(self, limit: int = 100) -> int:
        return limit if self.at_limits else self.draw.integer(_SHORT, 2 * _SHORT)

    def voltages(self, low: float = -1.5, high: float = 2.6) -> list[float]:
        """From one multiple of the supply to another, which by default is past every span."""
        supply = self.draw.near(self.supply["typ"])
        return self.draw.points(low * supply, high * supply, self.count())

    def resistor(self, ohms: Levels, sign: int = 1) -> list[list[Entry | None]]:
        return self.rows(self.voltages(), lambda corner, volts: sign * volts / ohms[corner], "VA")

    def clamp(self, sign: int) -> list[list[Entry | None]]:
        """A diode past the rail, and between the rails a leak or nothing."""
        ohms, leak = self.levels(3, -1), self.levels(self.draw.pick([0, 2e-9, 5e-10]))
        supply, count = self.draw.near(self.supply["typ"]), self.count()
        conducting = self.draw.points(-1.5 * supply, self.draw.near(-0.8), count // 2)
        rest = self.draw.points(self.draw.near(-0.5), 2.6 * supply, count - count // 2)

        def current(corner: str, volts: float) -> float:
            return sign * (min(volts - _KNEE, 0) / ohms[corner] + volts * leak[corner])

        rows = self.rows([*conducting, *rest], current, "VA")
        # An NA beside the knee would carry the diode's slope in between the rails.
        knee = [number(current(c, rest[0])) if c in self.corners else None for c in CORNERS]
        rows[count // 2][1:] = knee
        return rows

    def isso(self, ohms: Levels, sign: int) -> list[list[Entry | None]]:
        span = 4 * self.supply["typ"]

        def current(corner: str, volts: float) -> float:
            return sign * self.supply[corner] / ohms[corner] * (1 - volts / span)

        return self.rows(self.voltages(-1.5, 1.5), current, "VA")

    def edge(self, start: Levels, end: Levels, units: str, limit: int) -> list[list[Entry | None]]:
        """Flat, or nearly so, for a quarter of some two nanoseconds, and then an S."""
        length = self.draw.near(2e-9)
        times = self.draw.points(self.draw.pick([0, length / 5000]), length, self.count(limit))

        def level(corner: str, time: float) -> float:
            share = time / length
            late = min(max(2 * share - 0.5, 0), 1)
            done = 0.9999 * late * late * (3 - 2 * late) + 0.0001 * share
            return start[corner] + (end[corner] - start[corner]) * done

        return self.rows(times, level, units)

    def ramp(self, parent: Block) -> None:
        ramp = parent.block("Ramp")
        digits = 10 if parent.since("4.1") else 8
        for name in ("dV/dt_r", "dV/dt_f"):
            swing, time = self.levels(0.33 * self.supply["typ"]), self.levels(6e-10, -1)
            rates: dict[str, Entry | None] = dict.fromkeys(CORNERS)
            for corner in self.corners:
                dv, dt = number(swing[corner], "", digits), number(time[corner], "", digits)
                rates[corner] = Entry(f"{dv.text}/{dt.text}", {"dv": dv.value, "dt": dt.value})
            ramp.parameter(name, rates)
        if ramp.maybe():
            ramp.assign("R_load", self.draw.number(60, "Ohm"))

    def waveforms(
        self, parent: Block, count: int, sides: Sequence[str], *, currents: bool = False
    ) -> None:
        """Edges of a driver with these of "Pullup" and "Pulldown", and their [Initial Delay]."""
        with_current = False
        for at in range(count):
            edge = ("Rising", "Falling")[at % 2]
            table = parent.block(f"{edge} Waveform", many=f"{edge.lower()}_waveforms")
            to_supply = "Pullup" not in sides or ("Pulldown" in sides and self.draw.chance())
            load, fixture = self._fixture(table, to_supply=to_supply)
            up = self._divided(self.high, self.pullup, fixture, load)
            down = self._divided(self.low, self.pulldown, fixture, load)
            levels = [
                down if "Pulldown" in sides else fixture,
                up if "Pullup" in sides else fixture,
            ]
            drawn = {c: (levels[1][c] - fixture[c]) / load for c in self.corners}
            amperes = [self.levels(0), drawn]
            if edge == "Falling":
                levels.reverse()
                amperes.reverse()
            limit = 1000 if parent.since("4.0") else 100
            table.rows(self.edge(levels[0], levels[1], "sV", limit))
            if currents and "Pullup" in sides and table.maybe("5.0"):
                table.table("Composite Current", self.edge(amperes[0], amperes[1], "sA", 1000))
                with_current = True
        if count and parent.maybe("6.1"):
            delays = parent.block("Initial Delay")
            for name in self.draw.some(["V-T", "I-T"] if with_current else ["V-T"]):
                delays.parameter(name, self.draw.corners(1e-10, "s", zero=True))

    def _fixture(self, table: Block, *, to_supply: bool) -> tuple[float, Levels]:
        load = self.draw.near(50)
        levels = self.levels(self.supply["typ"] if to_supply else self.draw.pick([0, 0, 0.05]))
        fixture = dict.fromkeys(self.corners, levels["typ"])
        table.assign("R_fixture", self.draw.spelt(load, "Ohm"))
        table.assign("V_fixture", self.draw.spelt(levels["typ"], "V"))
        for corner in self.corners[1:]:
            if table.maybe():
                fixture[corner] = levels[corner]
                table.assign(f"V_fixture_{corner}", self.draw.spelt(levels[corner], "V"))
        parasitics = {
            "C_fixture": (2e-12, "F"),
            "L_fixture": (1e-9, "H"),
            "R_dut": (3e-3, "Ohm"),
            "L_dut": (4e-10, "H"),
            "C_dut": (5e-13, "F"),
        }
        for name, (typical, unit) in parasitics.items():
            if table.maybe(share=0.4):
                table.assign(name, self.draw.number(typical, unit, zero=True))
        return load, fixture

    def _divided(self, rail: Levels, ohms: Levels, fixture: Levels, load: float) -> Levels:
        return {c: (rail[c] * load + fixture[c] * ohms[c]) / (load + ohms[c]) for c in self.corners}
