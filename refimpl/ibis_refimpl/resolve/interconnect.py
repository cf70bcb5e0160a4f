"""The interconnect models in use, and the path that they give each pin.

IBIS 7.0 section 5 [Interconnect Model Group] fills what a group leaves out with a short or with
lower package data. Under a selector, section 12.1 of Draft 27 sets all lower data aside.
"""

from collections.abc import Callable
from typing import Any

from ibis_refimpl.areas.component.views import Component
from ibis_refimpl.areas.interconnect.listings import lists, selection
from ibis_refimpl.areas.interconnect.views import InterconnectGroup, InterconnectModel
from ibis_refimpl.model.wording import all_of
from ibis_refimpl.resolve.choices import Choices, choice, interconnect_offers, is_selector
from ibis_refimpl.resolve.networks import model_names
from ibis_refimpl.resolve.spans import DIE, PACKAGE, WHOLE, Carrier, Span, Spans
from ibis_spec import IbisError

_Json = dict[str, Any]


class Interconnect:
    def __init__(
        self, component: Component, choices: Choices, lower: Callable[[str], _Json]
    ) -> None:
        self._lower = lower
        self._listing: InterconnectGroup | None = None
        self.models: list[InterconnectModel] = []
        self.choice: _Json | None = None
        # A draft wins where it differs from the standard, so its selector comes first.
        if listings := sorted(lists(component), key=lambda each: not is_selector(each)):
            self._choose(listings, choices)
        self._spans = Spans(component, self.models)

    def _choose(self, listings: list[InterconnectGroup], choices: Choices) -> None:
        offers = {each: interconnect_offers(each) for each in listings}
        available = list(dict.fromkeys(name for each in listings for name in _alternatives(each)))
        wanted = [
            name
            for name in dict.fromkeys(choices.interconnect)
            if any(name in each for each in offers.values())
        ]
        names = (wanted or _alternatives(listings[0])[:1]) if choices.allows("interconnect") else []
        self.choice = choice(names, available, is_default=names == available[:1])
        if not names:
            return
        fitting = [each for each in listings if all(name in offers[each] for name in names)]
        if not fitting:
            said = f"{all_of(names)} are not in one group or selector"
            raise IbisError(said, hint="a simulation uses the models of only one")
        self._listing = next((each for each in fitting if each.name in names), fitting[0])
        self.models = list(dict.fromkeys(m for name in names for m in offers[self._listing][name]))

    def path(self, pin: str) -> list[_Json]:
        """The segments from a pin to its buffer."""
        if self._listing is None:
            return [_segment(WHOLE, self._lower(pin))]
        carriers = self._spans.carriers(pin)
        if WHOLE in carriers:
            return [carried(WHOLE, carriers[WHOLE])]
        return [
            carried(span, carriers[span]) if span in carriers else self._gap(pin, span)
            for span in ((PACKAGE, DIE) if carriers else (WHOLE,))
        ]

    def _gap(self, pin: str, span: Span) -> _Json:
        if span != WHOLE:
            reason = "no interconnect model in use has this part"
        elif self._spans.is_terminal(pin):
            reason = "the interconnect models in use have the pin at one interface only"
        else:
            reason = "no interconnect model in use has the pin"
        if self._listing and is_selector(self._listing):
            found = {"source": "none", "why": "a selector sets all other package data aside"}
        elif span == DIE:
            found = {"source": "short", "why": "the die pad is shorted to the buffer"}
        else:
            found = self._lower(pin)
        return _segment(span, found | {"why": f"{reason}; {found['why']}"})


def _alternatives(listing: InterconnectGroup) -> list[str]:
    if is_selector(listing):
        return [each.target.name for each in selection(listing).entries]
    return [listing.name] if listing.name else []


def _segment(span: Span, found: _Json) -> _Json:
    return {"from": span[0], "to": span[1], **found}


def carried(span: Span, carrier: Carrier) -> _Json:
    why = "an interconnect model overrides all other package data"
    if carrier.is_aggressor:
        why += "; it has the pin only as an aggressor"
    found = {"source": "interconnect", "why": why, **model_names(carrier.model)}
    found |= {"terminal": carrier.terminal.number, "aggressor_only": carrier.is_aggressor}
    return _segment(span, found)
