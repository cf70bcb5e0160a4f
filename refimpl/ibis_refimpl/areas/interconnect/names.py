"""Checks the names of terminal lines against a component that selects their model."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import repeat

from ibis_refimpl.areas.component.views import RAILS, Component
from ibis_refimpl.areas.interconnect.connectivity import Overlaps, Terminal, dialect, rails
from ibis_refimpl.areas.interconnect.stages import Wiring
from ibis_refimpl.areas.interconnect.views import InterconnectModel
from ibis_refimpl.areas.model.views import models_of, series_pairs
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import once
from ibis_refimpl.model.wording import short, suggestion

_MOST_SUGGESTIONS = 10
_NOUNS = {
    "pin_name": "a pin",
    "signal_name": "a signal",
    "bus_label": "a bus label",
    "pad_name": "a die supply pad",
}


def against(wiring: Wiring, component: Component, topic: str) -> list[Fault]:
    """The faults TOPIC/undefined-name, /not-an-io-pin and /not-a-rail, or else TOPIC/overlap."""
    if component.pin_list is None:
        return []
    faults = list(_wrong_names(wiring, component, topic))
    faults = faults or list(_overlaps(wiring.terminals, component, f"{topic}/overlap"))
    return [each._replace(document=wiring.model.document) for each in faults]


@once
def _signals(component: Component) -> dict[str, str]:
    """A pin of each signal."""
    rows = component.pins.items()
    return {row.signal_name: name for name, row in rows if row.signal_name}


@once
def _series_pins(component: Component) -> set[str]:
    rows = series_pairs(component)
    return {word for row in rows for word in row.text.split()[:2]}


def _known(component: Component, qualifier: str) -> Collection[str]:
    if qualifier in ("pin_name", "signal_name"):
        return component.pins if qualifier == "pin_name" else _signals(component)
    return rails(component).labels if qualifier == "bus_label" else rails(component).pads


def _wrong_names(wiring: Wiring, component: Component, topic: str) -> Iterator[Fault]:
    reported: set[tuple[str, str]] = set()
    for each in wiring.terminals:
        if not each.qualifier or (each.qualifier, each.name) in reported:
            continue
        if found := _wrong_name(each, wiring.model, component):
            fault, message = found
            # The search for a like name is slow, so only the first few faults get it.
            if fault == "undefined-name" and next(_suggestions_left(component), False):
                message += suggestion(each.name, _known(component, each.qualifier))
            reported.add((each.qualifier, each.name))
            yield Fault(each.row.at("name"), message, f"{topic}/{fault}")


@once
def _suggestions_left(component: Component) -> Iterator[bool]:
    return repeat(True, _MOST_SUGGESTIONS)


def _wrong_name(
    terminal: Terminal, model: InterconnectModel, component: Component
) -> tuple[str, str] | None:
    name, qualifier = terminal.name, terminal.qualifier
    if name not in _known(component, qualifier):
        if component.document.hides(name):
            return None
        return "undefined-name", f"{short(name)} is not {_NOUNS[qualifier]} of {component.title}"
    if qualifier == "pin_name":
        return _wrong_pin(terminal, model, component)
    if qualifier != "signal_name" or name in rails(component).signals:
        return None
    if _model_name(component, _signals(component)[name]) is None:
        return None
    return "not-a-rail", f"{short(name)} is on no POWER or GND pin of {component.title}"


def _wrong_pin(
    terminal: Terminal, model: InterconnectModel, component: Component
) -> tuple[str, str] | None:
    kind = _model_name(component, terminal.name)
    if kind is None:
        return None
    said = f"pin {terminal.name} of {component.title} has the model {short(kind)}"
    if not (terminal.is_io or terminal.supply):
        wanted = f"{terminal.type} takes a POWER or GND pin"
        return None if kind in RAILS else ("not-a-rail", f"{said}, but {wanted}")
    is_series = dialect(model)["series_pins"] and terminal.name in _series_pins(component)
    if kind in RAILS or (kind == "NC" and not is_series):
        return "not-an-io-pin", f"{said}, but {terminal.type} takes a pin with a buffer"
    return None


def _model_name(component: Component, pin: str) -> str | None:
    """None if the pin's row has a fault, so that it might be of any kind."""
    name = component.pins[pin].model_name
    return name if name in (*RAILS, "NC", "CIRCUITCALL") or models_of(component, name) else None


def _overlaps(terminals: Iterable[Terminal], component: Component, rule: str) -> Iterator[Fault]:
    taken: dict[str, Overlaps[Terminal]] = defaultdict(lambda: Overlaps(rails(component)))
    for each in (each for each in terminals if each.interface):
        if first := taken[each.interface].find(each.point):
            message = f"{each} overlaps {first} of line {first.row.line}, in {component.title}"
            yield Fault(each.row.at("name"), message, rule)
        else:
            taken[each.interface].add(each.point, each)
