"""What a design instantiates of each component, in the form of `ibis_refimpl.resolve`."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ibis_refimpl.areas.component.views import Component, Pin
from ibis_refimpl.areas.interconnect.connectivity import rails
from ibis_refimpl.areas.lpb.design import Design, Port, Reference
from ibis_refimpl.areas.lpb.targets import component_of, ibis_files, interconnects, models_named
from ibis_refimpl.areas.model.views import SeriesPair, models_of, series_pairs
from ibis_refimpl.model.document import Document
from ibis_refimpl.model.wording import all_of, short
from ibis_refimpl.resolve import CORNERS, LEVELS, Choices, resolved
from ibis_refimpl.resolve.choices import choice
from ibis_refimpl.resolve.interconnect import carried
from ibis_refimpl.resolve.lumped import Lumped
from ibis_refimpl.resolve.networks import Networks
from ibis_refimpl.resolve.spans import DIE, PACKAGE, WHOLE, Span, Spans
from ibis_refimpl.resolve.supplies import supplies
from ibis_spec import IbisError

_Json = dict[str, Any]
_LUMPED = LEVELS[: LEVELS.index("package_model") + 1]


class _Instance(NamedTuple):
    """The ports of one module that take one row of the source's table for one component."""

    reference: Reference
    # None if it is not found.
    component: Component | None
    ports: list[Port]


def resolve_design(document: Document, choices: Choices | None = None) -> _Json:
    """A loaded design as JSON data. Raises `IbisError` for a wrong choice."""
    choices = choices or Choices()
    if choices._replace(component=None, corner="typ") != Choices() or choices.corner not in CORNERS:
        hint = f"only a component and a corner ({', '.join(CORNERS)}) can be chosen"
        raise IbisError("an LPB design chooses its package data itself", hint=hint)
    instances = _chosen(_instances(document), choices.component)
    components = [_entry(each, choices.corner) for each in instances]
    return resolved(document, "xml", choices, components)


def _instances(document: Document) -> list[_Instance]:
    design: Design = document.content
    found: dict[object, _Instance] = {}
    for reference in design.references:
        module, ibis = reference.module, ibis_files(document.root).get(reference)
        source = (module and (module.line, module.column), ibis or reference.file)
        for port in reference.ports:
            key = (source, port.component, port.pkg, *port.instantiates.values())
            instance = _Instance(reference, component_of(port, ibis), [])
            found.setdefault(key, instance).ports.append(port)
    return list(found.values())


def _chosen(instances: list[_Instance], name: str | None) -> list[_Instance]:
    names = dict.fromkeys(filter(None, (each.ports[0].component for each in instances)))
    if name is not None and name not in names:
        hint = f"choose from {all_of(names)}" if names else "there is none to choose from"
        raise IbisError(f"the design uses no component called {short(name)}", hint=hint)
    return [each for each in instances if name in (None, each.ports[0].component)]


def _entry(instance: _Instance, corner: str) -> _Json:
    reference, component, ports = instance
    port, models = ports[0], _models(component) if component else None
    lpb = {
        "module": reference.module_name,
        "reffile": reference.file,
        "ports": [each.terminal for each in ports],
        "pkg": port.pkg,
        "instantiates": port.instantiates,
        "models": models if port.instantiates["model"] else [],
        "terminals": list(_terminals(component)) if component and port.pkg == "short" else [],
    }
    empty: _Json = {"package_model": None, "interconnect": None, "pins": []}
    empty |= {"interconnect_models": [], "pdn_domains": [], "nodes": {}}
    data = _PackageData(component, ports, corner).to_json() if component else {}
    return {"name": port.component, "lpb": lpb, **empty, **data}


def _models(component: Component) -> list[str | None]:
    """The buffers and series models. The first model of a selector is its default."""
    rows: list[Pin | SeriesPair] = [*component.pins.values(), *series_pairs(component)]
    found = (each for row in rows for each in models_of(component, row.model_name)[:1])
    return [each.name for each in dict.fromkeys(found)]


def _terminals(component: Component) -> Iterator[_Json]:
    known = rails(component)
    signals = {name: row.signal_name for name, row in component.pins.items()}
    offered: dict[str, Mapping[str, str | None]] = {
        "pin_name": signals,
        "signal_name": {each: each for each in signals.values() if each},
        "pad_name": {name: bus.signal for name, bus in known.pads.items()},
        # A rail's signal is its own label too, and is offered once.
        "bus_label": {name: on for name, on in known.labels.items() if name not in known.signals},
    }
    for kind, names in offered.items():
        yield from ({"kind": kind, "name": name, "signal_name": on} for name, on in names.items())


class _PackageData:
    def __init__(self, component: Component, ports: list[Port], corner: str) -> None:
        self._component, self._port, self._corner = component, ports[0], corner
        self._names = list(dict.fromkeys(filter(None, (each.interconnect for each in ports))))
        models = (each for name in self._names for each in models_named(component, name))
        self._models = list(dict.fromkeys(models))
        self._spans = Spans(component, self._models)
        kind = self._port.pkg or ""
        choices = Choices(corner=corner, up_to=kind)
        self._lumped = Lumped(component, choices) if kind in _LUMPED else None

    def to_json(self) -> _Json:
        networks, lumped = Networks(self._component), self._lumped
        available = filter(None, interconnects(self._component).by_name)
        interconnect = choice(self._names, available, is_default=False) if self._names else None
        return {
            "package_model": lumped.choice if lumped and self._port.pkg == _LUMPED[-1] else None,
            "interconnect": interconnect,
            "pins": [self._pin(name) for name in self._component.pins],
            "interconnect_models": [networks.add(each) for each in self._models],
            "nodes": networks.nodes,
        }

    def _pin(self, name: str) -> _Json:
        row, carriers = self._component.pins[name], self._spans.carriers(name)
        spans = (PACKAGE, DIE) if carriers and WHOLE not in carriers else (WHOLE,)
        path = [carried(x, carriers[x]) if x in carriers else self._gap(name, x) for x in spans]
        names = {key: row.get(key) for key in ("pin", "signal_name", "model_name")}
        entry = {**names, "path": path, **supplies(self._component, name, self._corner)}
        return entry if self._port.instantiates["model"] else entry | {"buffer": None}

    def _gap(self, pin: str, span: Span) -> _Json:
        """A stretch that no interconnect model has."""
        elements = self._port.elements
        if span == DIE:
            found = {"source": "short", "why": "the die pad is shorted to the buffer"}
        elif self._lumped:
            found = self._lumped.segment(pin)
            found["why"] = f"the design's pkg is {self._port.pkg}; {found['why']}"
        elif self._port.pkg == "short":
            found = {"source": "short", "why": "the design shorts the die to the pins"}
        elif "pkg" in elements:
            found = {"source": "unknown", "why": "the design's pkg has a fault"}
        elif "interconnect" in elements:
            found = {"source": "none", "why": "the design instantiates nothing for this part"}
        else:
            found = {"source": "unknown", "why": "the design leaves the choice to the simulator"}
        return {"from": span[0], "to": span[1], **found}
