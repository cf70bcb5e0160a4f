"""What to plot of a model, as numbers: its curves, and the levels that they should meet."""

from collections.abc import Iterator
from math import isfinite
from typing import NamedTuple

from ibis_refimpl.areas.model import electrical
from ibis_refimpl.areas.model.load_line import fixture
from ibis_refimpl.areas.model.views import IVTable, Model, Waveform
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.tables import CORNERS
from ibis_refimpl.quality.model.devices import (
    DRIVING,
    Device,
    State,
    columns,
    device,
    device_of,
    ends,
    into,
)

# A sum is shown this share of the supply past each rail, and as far as its marks go.
_PAST_RAILS = 0.1


class Line(NamedTuple):
    x: list[float]
    y: list[float]
    corner: int | None
    label: str = ""


class Plot(NamedTuple):
    title: str
    # The name and the unit of each.
    x_axis: tuple[str, str]
    y_axis: tuple[str, str]
    traces: list[Line]
    # Load lines and levels.
    guides: list[Line]


def plotted(top: Node) -> Iterator[tuple[Node, bool]]:
    """What has a plot in a top-level keyword, as the `plot` and `is_off` of a mark."""
    if isinstance(top, Model):
        yield from [(top, False)] if top.pulldown or top.pullup else []
        yield top, True
    for each in top.children:
        yield from [(each, False)] if each.table else []
        yield from plotted(each)


def plot(node: Node, is_off: bool, reach: list[float]) -> Plot | None:
    """That of a table, or of a model's summed currents, which must show the voltages `reach`."""
    found = _sum(device(node), is_off, reach) if isinstance(node, Model) else _table(node)
    return found if found and found.traces else None


def _table(table: Node) -> Plot:
    traces = [Line(curve.voltages, curve.currents, at) for at, _, curve in columns(table)]
    if isinstance(table, IVTable):
        below = "Reference less pad" if electrical.is_from_supply(table) else "Table voltage"
        return Plot(table.title, (below, "V"), ("Current", "A"), traces, [])
    waveform = table if isinstance(table, Waveform) else table.parent
    load = fixture(waveform, 0) if isinstance(waveform, Waveform) else None
    title = f"{table.title} {into(load)}" if load else table.title
    quantity = ("Supply current", "A") if table.id == "Composite Current" else ("Voltage", "V")
    levels = list(_levels(table, traces)) if isinstance(table, Waveform) else []
    return Plot(title, ("Time", "s"), quantity, traces, levels)


def _levels(waveform: Waveform, traces: list[Line]) -> Iterator[Line]:
    own = device_of(waveform)
    for times, _, corner, _ in traces:
        load = fixture(waveform, corner or 0)
        for *_, state in ends(waveform):
            circuit = own.circuit(state, corner or 0) if own and not own.is_replaced else None
            if circuit and load and (level := circuit.level(load)) is not None:
                yield Line([times[0], times[-1]], [level, level], corner)


def _sum(own: Device, is_off: bool, reach: list[float]) -> Plot | None:
    rails = [each for corner in range(len(CORNERS)) for each in own.rails(corner) or ()]
    if not rails:
        return None
    past = 0.0 if is_off and not reach else _PAST_RAILS * (max(rails) - min(rails))
    low, high = min(*rails, *reach) - past, max(*rails, *reach) + past
    states: tuple[State, ...] = ("off",) if is_off else DRIVING
    traces = []
    for corner in range(len(CORNERS)):
        span = (low, high)
        if is_off and (own_rails := own.rails(corner)):
            # A diode's current would hide a leak, so each corner stops at its own rails.
            span = (min(own_rails[0], *reach, high), max(own_rails[1], *reach, low))
        for circuit in filter(None, (own.circuit(state, corner) for state in states)):
            if circuit.branches:
                pads = circuit.knots(*span)
                traces.append(Line(pads, circuit.currents(pads), corner))
    title = "Clamps summed" if is_off else "Each driver summed with the clamps"
    guides = [] if is_off or not traces else list(_test_load(own, traces))
    return Plot(title, ("Pad voltage", "V"), ("Current into the pad", "A"), traces, guides)


def _test_load(own: Device, traces: list[Line]) -> Iterator[Line]:
    """Vmeas, and the part of the test load's line that lies among the curves."""
    least, most = min(min(each.y) for each in traces), max(max(each.y) for each in traces)
    if vmeas := own.setting("Vmeas", "rising"):
        yield Line([vmeas.values.typ] * 2, [least, most], None, "Vmeas")
    if (load := own.test_load("rising", 0)) and isfinite(load.ohms):
        low = max(traces[0].x[0], load.volts - most * load.ohms)
        high = min(traces[0].x[-1], load.volts - least * load.ohms)
        if low < high:
            yield Line([low, high], [load.current(low), load.current(high)], None, "Rref")
