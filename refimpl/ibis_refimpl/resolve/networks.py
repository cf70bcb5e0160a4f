"""An interconnect model as a simulator places it: its file, terminals and unused terminals."""

from collections.abc import Iterator
from typing import Any

from ibis_refimpl.areas.component.views import Component
from ibis_refimpl.areas.interconnect.connectivity import Point, Terminal, dialect, rails, terminals
from ibis_refimpl.areas.interconnect.views import InterconnectModel
from ibis_refimpl.model.views import parent, readable

_Json = dict[str, Any]
_ONE_MEGOHM = 1e6
_ENDINGS = {"Open": "open", "Reference": "reference_impedance", "Resistance": "resistance"}


def model_names(model: InterconnectModel) -> _Json:
    holder = parent(model)
    return {"model": model.name, "set": holder.name, "file": str(model.document.path)}


class Networks:
    def __init__(self, component: Component) -> None:
        self._rails = rails(component)
        # What each terminal joins. Many models may name one rail, so it is listed only once.
        self.nodes: dict[str, _Json] = {}

    def add(self, model: InterconnectModel) -> _Json:
        network, netlist = model.file_ts, model.file_ibis_iss
        params = readable(model.params)
        lines = sorted(terminals(model), key=lambda each: each.number)
        count = model.value(dialect(model)["count"])
        return {
            **model_names(model),
            "touchstone": network.value if network else None,
            "iss_file": netlist.value if netlist else None,
            "subcircuit": netlist.subcircuit if netlist else None,
            "parameters": [{"name": each.key, "value": each["value"]} for each in params],
            "terminals": [
                {
                    "number": each.number,
                    "node": self._node(each),
                    "aggressor_only": each.is_aggressor,
                    "is_reference": network is not None and each.number == count,
                }
                for each in lines
            ],
            "unused": _unused(model, list(_gaps(lines, count or 0))),
        }

    def _node(self, terminal: Terminal) -> str:
        if terminal.interface and not terminal.is_io and not terminal.supply:
            return self.rail(terminal.type, terminal.interface, terminal.point)
        joined = self._rails.joined(terminal)
        buffers = [_buffer(each) for each in joined.buffers]
        pins, pads = list(joined.pins), list(joined.pads)
        node = _node(terminal.interface, pins=pins, pads=pads, buffers=buffers)
        self.nodes.setdefault(str(terminal), node)
        return str(terminal)

    def rail(self, type: str, interface: str, point: Point) -> str:
        """Adds the node of a rail at one interface, and gives its name."""
        name = f"{type} {point.kind} {point.name}"
        if name in self.nodes:
            return name
        points = self._rails.within(interface, point)
        node = self.nodes[name] = _node(interface)
        for each in points:
            if interface != "buffer":
                node[f"{interface}s"].append(each.name)
            else:
                is_stated = each.kind in (self._rails.stated_labels(each.name) or ())
                node["buffers" if is_stated else "clamps"].append(_buffer(each))
        return name


def _node(interface: str, **members: list[Any]) -> _Json:
    empty: _Json = {"pins": [], "pads": [], "buffers": [], "clamps": []}
    return {"interface": interface or "ground", **empty, **members}


def _buffer(point: Point) -> _Json:
    return {"pin": point.name, "terminal": point.kind}


def _gaps(lines: list[Terminal], count: int) -> Iterator[list[int]]:
    """The first and last of each run of numbers without a line. A count may be of any size."""
    previous = 0
    for number in (*(each.number for each in lines if each.number <= count), count + 1):
        if number > previous + 1:
            yield [previous + 1, number - 1]
        previous = number


def _unused(model: InterconnectModel, ranges: list[list[int]]) -> _Json | None:
    if not ranges:
        return None
    ending, ohms, to, why = _ending(model)
    return {"ranges": ranges, "ending": ending, "resistance": ohms, "to": to, "why": why}


def _ending(model: InterconnectModel) -> tuple[str, float | None, str | None, str]:
    line = model.unused_port_termination
    if line and line.kind:
        to = None if line.kind == "Open" else "reference"
        return _ENDINGS[line.kind], line.resistance, to, f"{line.name} is {line.kind}"
    name = "Unused_Terminal_Termination"
    if (ohms := model.value(name)) is not None:
        return "resistance", ohms, "ground", f"{name} gives it"
    if name not in model.keyword.parameters or not model.lacks(name):
        return "unknown", None, None, "the model has a fault"
    if model.file_ts:
        return "reference_impedance", None, "reference", f"there is no {name}"
    return "least_resistance", _ONE_MEGOHM, "ground", f"there is no {name}"
