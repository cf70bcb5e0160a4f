"""Which of some interconnect models carries a pin over each stretch of its way to the buffer."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ibis_refimpl.areas.component.views import Component
from ibis_refimpl.areas.interconnect.connectivity import Overlaps, Point, Terminal, rails, terminals
from ibis_refimpl.areas.interconnect.views import InterconnectModel
from ibis_refimpl.model.document import Node

Span = tuple[str, str]
WHOLE, PACKAGE, DIE = ("pin", "buffer"), ("pin", "pad"), ("pad", "buffer")
_SPANS = {frozenset(each): each for each in (WHOLE, PACKAGE, DIE)}


class Carrier(NamedTuple):
    model: InterconnectModel
    # The terminal at the end nearer to the board.
    terminal: Terminal
    is_aggressor: bool = False


class Spans:
    def __init__(self, component: Component, models: list[InterconnectModel]) -> None:
        self._rails = rails(component)
        self._io: dict[str, dict[Span, Carrier]] = defaultdict(dict)
        # By the point at which a model with a path for that rail starts.
        self._from_pins: dict[Point, dict[Span, Carrier]] = defaultdict(dict)
        self._from_pads: Overlaps[Carrier] = Overlaps(self._rails)
        # The die pads at which a package model ends a rail, and what goes on from them.
        self._pads: dict[tuple[Node, str], list[Terminal]] = {}
        self._onward: dict[tuple[Node, str], Carrier | None] = {}
        self._named: set[Point] = set()
        for model in models:
            self._named.update(t.point for t in terminals(model) if t.is_io or t.interface == "pin")
            self._add_signals(model)
            self._add_rails(model)

    def is_terminal(self, pin: str) -> bool:
        points = [Point("io", pin), *self._rails.holders(Point("pin_name", pin))]
        return not self._named.isdisjoint(points)

    def carriers(self, pin: str) -> dict[Span, Carrier]:
        """WHOLE alone, or any of PACKAGE and DIE."""
        found = self._of_rail(pin) if pin in self._rails.pins else dict(self._io.get(pin, {}))
        whole = found.pop(WHOLE, None)
        has_victim = any(not each.is_aggressor for each in found.values())
        return {WHOLE: whole} if whole and not (whole.is_aggressor and has_victim) else found

    def _add_signals(self, model: InterconnectModel) -> None:
        by_pin: dict[str, dict[str, Terminal]] = defaultdict(dict)
        for each in (each for each in terminals(model) if each.is_io):
            by_pin[each.name].setdefault(each.interface, each)
        for pin, ends in by_pin.items():
            if span := _SPANS.get(frozenset(ends)):
                carrier = Carrier(model, ends[span[0]], any(t.is_aggressor for t in ends.values()))
                first = self._io[pin].setdefault(span, carrier)
                if first.is_aggressor and not carrier.is_aggressor:
                    self._io[pin][span] = carrier

    def _rail_paths(self, model: InterconnectModel) -> Iterator[tuple[str, Span, list[Terminal]]]:
        by_signal: dict[str | None, list[Terminal]] = defaultdict(list)
        for each in (each for each in terminals(model) if each.interface and not each.is_io):
            by_signal[self._rails.bus(each.point).signal].append(each)
        # Without [Pin Mapping], the supply terminal of a buffer may be on any rail.
        unplaced = {each.interface for each in by_signal.get(None, ())}
        for signal, found in by_signal.items():
            span = _SPANS.get(frozenset({each.interface for each in found} | unplaced))
            if signal and span:
                yield signal, span, found

    def _add_rails(self, model: InterconnectModel) -> None:
        for signal, span, found in self._rail_paths(model):
            self._pads[model, signal] = [each for each in found if each.interface == "pad"]
            for each in (each for each in found if each.interface == span[0]):
                if span == DIE:
                    self._from_pads.add(each.point, Carrier(model, each))
                else:
                    self._from_pins[each.point].setdefault(span, Carrier(model, each))

    def _of_rail(self, pin: str) -> dict[Span, Carrier]:
        # The model that names the pin itself counts before one that names its label or signal.
        holders = self._rails.holders(Point("pin_name", pin))
        found = {
            s: c for each in reversed(holders) for s, c in self._from_pins.get(each, {}).items()
        }
        if PACKAGE in found:
            onward = self._after(found[PACKAGE].model, str(self._rails.pins[pin].signal))
        else:
            onward = next(filter(None, map(self._from_pads.find, holders[1:])), None)
        return found | {DIE: onward} if onward else found

    def _after(self, model: InterconnectModel, signal: str) -> Carrier | None:
        """The on-die model that shares a die pad of this rail with a package model."""
        if (model, signal) not in self._onward:
            mates = (
                self._from_pads.find(each.point) for each in self._pads.get((model, signal), ())
            )
            self._onward[model, signal] = next(filter(None, mates), None)
        return self._onward[model, signal]
