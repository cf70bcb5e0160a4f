"""The subcircuits that ISS_Package gives a pin, where a draft has that sub-parameter."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cached_property
from typing import Any

from ibis_refimpl.areas.component.views import Component
from ibis_refimpl.areas.model.views import models_of
from ibis_refimpl.engine.dump import plain
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.functions import once

_Json = dict[str, Any]


@once
def _packages(root: Node) -> dict[str, list[_Json]]:
    """The subcircuits of the first [ISS Package] of each name, in the dump form."""
    packages = reversed(root.document.nodes("ISS Package"))
    return {each.name: (plain(each.body) or {}).get("subcircuits", []) for each in packages}


def _uses(user: Node) -> Iterator[tuple[_Json, _Json]]:
    """Each subcircuit of a component's or a model's packages, and how the draft has it called."""
    if not user.parameter("ISS_Package"):
        return
    calls = defaultdict(list)
    for derive in user.document.registry.effective.get(user.id, ()):
        for call in plain(derive(user).get("iss_subcircuits", [])):
            calls[call["package"]].append(call)
    for package, found in calls.items():
        pairs = zip(_packages(user.root)[package], found, strict=True)
        yield from ((subcircuit, call) for subcircuit, call in pairs if call["name"])


def subcircuit_names(component: Component) -> list[str]:
    names = dict.fromkeys(row.model_name for row in component.pins.values())
    users = [component, *(model for name in names for model in models_of(component, name)[:1])]
    return [call["name"] for user in users for _, call in _uses(user)]


@once
def _offers(user: Node) -> dict[tuple[str, str], list[_Json]]:
    """The subcircuits that have a pin, or a polarity of the victim, with those ports' numbers."""
    found = defaultdict(list)
    for subcircuit, call in _uses(user):
        offer = {
            "package": call["package"],
            "of": user.id.lower(),
            "file": subcircuit.get("file"),
            "subcircuit": call["name"],
            "parameters": call["parameters"],
        }
        ports: dict[tuple[str, str], _Json] = defaultdict(lambda: {"pin": [], "pad": []})
        for port in subcircuit.get("ports", ()):
            key = "pin" if "pin" in port else "polarity"
            if port.get("role") != "aggressor":
                ports[key, port[key]][port["side"]].append(port["number"])
        for place, numbers in ports.items():
            found[place].append(offer | {"ports": numbers})
    return found


class IssPackages:
    def __init__(self, component: Component, chosen: Collection[str]) -> None:
        self._component, self._chosen = component, chosen

    @cached_property
    def _inverted(self) -> set[str | None]:
        return {row.inv_pin for row in self._component.diff_pins}

    def segment(self, pin: str) -> _Json | None:
        offers = list(_offers(self._component).get(("pin", pin), ()))
        for model in models_of(self._component, self._component.pins[pin].model_name)[:1]:
            for place in (("pin", pin), ("polarity", "N" if pin in self._inverted else "P")):
                offers += _offers(model).get(place, ())
        if not offers:
            return None
        offers.sort(key=lambda each: each["subcircuit"] not in self._chosen)
        why = f"the ISS_Package of its {offers[0]['of']} covers the pin"
        if len(offers) > 1:
            which = "chosen" if offers[0]["subcircuit"] in self._chosen else "first"
            why += f", and this is the {which} of {len(offers)} subcircuits that do"
        return {"source": "iss_package", "why": why, "subcircuits": offers}
