"""Chooses the terminals of an interconnect model: IBIS 7.0 sections 5 and 11.2, and Draft 27."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from hypothesis import strategies as st

from ibis_generators.areas.interconnect.valid.sites import BUFFER, PAD, PIN, Signal, Site, Terminal
from ibis_generators.engine.part import Part
from ibis_generators.values.drawing import one_in
from ibis_spec import IbisError

# The interfaces of a model.
Span = tuple[str, ...]
FULL = (PIN, BUFFER)
SPANS: list[Span] = [FULL, (PIN, PAD), (PAD, BUFFER)]
_GROUND = Terminal("A_gnd")


@dataclass
class Ledger:
    """What the models of one group have connected so far."""

    # Whether each signal goes from pin to buffer in one model. The key None is for all rails.
    is_full: dict[Signal | None, bool] = field(default_factory=dict)
    victims: set[tuple[Signal, Span]] = field(default_factory=set)
    aggressors: set[tuple[Signal, Span]] = field(default_factory=set)

    def suits(self, signal: Signal | None, span: Span) -> bool:
        """No path is both whole in one model, and split at the die pad in another."""
        return self.is_full.get(signal, span == FULL) == (span == FULL)

    def may_be(self, signal: Signal, span: Span, *, aggressor: bool) -> bool:
        """A signal is a victim once. An aggressor that is never a victim is in only one model."""
        is_victim = (signal, span) in self.victims
        is_open = (
            (is_victim or (signal, span) not in self.aggressors) if aggressor else not is_victim
        )
        return is_open and self.suits(signal, span)


class Terminals:
    """The terminals of one model. With `has_ports`, `reference` is that of a Touchstone file."""

    def __init__(self, model: Part, site: Site, ledger: Ledger, *, has_ports: bool) -> None:
        self._model, self._draw, self._site, self._ledger = model, model.draw, site, ledger
        self._aggressor = model.profile.tables["interconnect-models"][model.id]["aggressor"]
        # Draft 27 has no A_gnd, and is silent on a model at one interface.
        self._is_ratified = _GROUND.type in site.types
        self._can_ground = self._is_ratified and site.allows(_GROUND)
        self._asked = {(e.name, e.value) for e in model.build.requests if e.keyword == model.id}
        self._signals: list[Signal] = []
        self._rails: list[Terminal] = []
        self.chosen: list[Terminal] = []
        self.reference: Terminal | None = None
        self._span = self._choose_span()
        self._add_signals()
        # Rails span both interfaces only along the route that they take in the whole group.
        self._rail_span = self._span
        if len(self._span) == 2 and not ledger.suits(None, self._span):
            self._rail_span = self._span[:1] if self._wanted(self._span[:1]) else self._span[1:]
        if has_ports:
            # The reference may take up a whole rail, and a port needs a terminal too.
            site.need_rails(0 if self._signals else 2)
            self._add_reference()
        self._add_rails(has_ports)
        if len({each.interface for each in self._rails}) == 2:
            ledger.is_full[None] = self._span == FULL

    # What `having` asks for.

    def _is_wanted(self, terminal: Terminal) -> bool:
        named = {("type", terminal.type), ("qualifier", terminal.qualifier)}
        return bool(named & self._asked)

    def _wanted(self, span: Span) -> list[Terminal]:
        """The terminals at some interfaces that `having` asks for, and that there is room for."""
        if not any(name in ("type", "qualifier") and value for name, value in self._asked):
            return []
        return list(filter(self._is_wanted, self._free(span)))

    def _wants_signal(self, span: Span) -> bool:
        wanted = (self._is_wanted(self._site.io(each, "")) for each in span)
        return len(span) == 2 and (any(wanted) or self._wants_aggressor(span))

    def _wants_aggressor(self, span: Span) -> bool:
        return self._can_mark(span) and any(name == self._aggressor for name, _ in self._asked)

    def _can_mark(self, span: Span) -> bool:
        id, barred = self._model.id, self._model.build.plan.barred
        if any(each[:2] == (id, self._aggressor) for each in barred):
            return False
        return any(self._takes_mark(self._site.io(each, "")) for each in span)

    def _takes_mark(self, terminal: Terminal) -> bool:
        return bool(self._site.types[terminal.type].get("aggressor"))

    def _choose_span(self) -> Span:
        spans = list(SPANS)
        if self._is_ratified and self._draw(one_in(3)):
            spans += [(PIN,), (PAD,), (BUFFER,)]
        wanted = [each for each in spans if self._wanted(each) or self._wants_signal(each)]
        return self._draw.choice(wanted or spans)

    # I/O terminals.

    def _add_signals(self) -> None:
        span, site, draw = self._span, self._site, self._draw
        if len(span) == 1 or not all(site.allows(site.io(each, "")) for each in span):
            return
        is_needed = self._wants_signal(span) or not self._ledger.suits(None, span)
        if is_needed or not draw(one_in(4)):
            self._add_signal(aggressor=False)
            if self._wants_aggressor(span):
                self._add_signal(aggressor=True)
            can_mark = self._can_mark(span)
            draw.repeat(lambda: self._add_signal(aggressor=can_mark and draw(st.booleans())), 2)

    def _add_signal(self, *, aggressor: bool) -> None:
        span, ledger = self._span, self._ledger

        def options() -> list[Signal]:
            unused = (each for each in self._site.signals() if each not in self._signals)
            return [each for each in unused if ledger.may_be(each, span, aggressor=aggressor)]

        if not options():
            self._site.add_signal()
        if not (signals := options()):
            return
        signal = self._draw.choice(signals)
        self._signals.append(signal)
        ledger.is_full[signal] = span == FULL
        (ledger.aggressors if aggressor else ledger.victims).add((signal, span))
        for terminal in (self._site.io(interface, pin) for pin in signal for interface in span):
            is_marked = aggressor and self._takes_mark(terminal)
            self.chosen.append(terminal._replace(is_aggressor=is_marked))

    # Rails.

    def _free(self, span: Span) -> list[Terminal]:
        offered = (each for each in self._site.supplies() if each.interface in span)
        return [each for each in offered if not any(map(each.overlaps, self._rails))]

    def _take(self, options: Sequence[Terminal]) -> Terminal:
        """Each kind is as likely as another, however many names it has."""
        kind = self._draw.choice(list(dict.fromkeys(each[:2] for each in options)))
        terminal = self._draw.choice([each for each in options if each[:2] == kind])
        self._rails.append(terminal)
        return terminal

    def _add_reference(self) -> None:
        if self._can_ground and (self._is_wanted(_GROUND) or not self._draw(st.integers(0, 2))):
            self.reference = _GROUND
            return
        options = self._free(self._rail_span)
        if not self._is_ratified:
            # Draft 27 names only these two qualifiers for the reference.
            options = [each for each in options if each.qualifier in ("pin_name", "signal_name")]
        self.reference = self._take(self._some(list(filter(self._is_wanted, options)) or options))

    def _some(self, options: Sequence[Terminal]) -> Sequence[Terminal]:
        if not options:
            raise IbisError(f"`without` leaves [{self._model.keyword.name}] no rail terminal")
        return options

    def _add_rails(self, has_ports: bool) -> None:
        def add(span: Span) -> None:
            if options := self._free(span):
                self.chosen.append(self._take(options))

        if wanted := self._wanted(self._rail_span):
            self.chosen.append(self._take(wanted))
        if not self._signals:
            for interface in self._rail_span:
                if not any(each.interface == interface for each in self.chosen):
                    add((interface,))
            self._some(self.chosen)
        self._draw.repeat(lambda: add(self._rail_span), 3)
        if not has_ports and self._can_ground:
            self.chosen += [_GROUND] * self._is_wanted(_GROUND)
            self._draw.repeat(lambda: self.chosen.append(_GROUND), 1)
