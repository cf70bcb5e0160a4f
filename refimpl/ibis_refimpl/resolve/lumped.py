"""The package data below interconnect models: [Package], [Pin], [Package Model] and ISS_Package."""

from functools import cached_property
from typing import Any

from ibis_refimpl import packages
from ibis_refimpl.areas.component.views import Component, Package
from ibis_refimpl.areas.interconnect.connectivity import rails
from ibis_refimpl.areas.package.views import PackageModel, default_package_model
from ibis_refimpl.resolve.choices import Choices, choice
from ibis_refimpl.resolve.iss_package import IssPackages

# The sub-parameter of [Package], and the field of [Pin], that give each value.
_VALUES = {
    "resistance": (Package.r_pkg, "r_pin"),
    "inductance": (Package.l_pkg, "l_pin"),
    "capacitance": (Package.c_pkg, "c_pin"),
}


class Lumped:
    def __init__(self, component: Component, choices: Choices) -> None:
        self._component, self._choices = component, choices
        self._package = component.package
        self._iss = IssPackages(component, choices.iss_subcircuits)
        known, default = packages.package_models(component), default_package_model(component)
        name = choices.package_model if choices.package_model in known else default
        self._name: str | None = name if choices.allows("package_model") else None
        self._model = known.get(self._name or "")
        used = [self._name] if self._name else []
        self.choice = choice(used, known, is_default=name == default) if used or known else None

    def segment(self, pin: str) -> dict[str, Any]:
        """The `source` of the highest data that has the pin, its values, and `why`."""
        if self._choices.allows("iss_package") and (found := self._iss.segment(pin)):
            return found
        if self._name is None:
            return self._own_values(pin, "")
        if self._model is None or self._model.keyword.unsupported:
            state = "is in a form that is not read" if self._model else "is not defined"
            return {"source": "unknown", "why": f"the package model {self._name} {state}"}
        found = self._from_model(self._model, pin)
        return found or self._own_values(pin, "the package model does not list the pin; ")

    def _own_values(self, pin: str, reason: str) -> dict[str, Any]:
        row = self._component.pins[pin]
        own = row.values if self._choices.allows("pin") else {}
        values, origins = {}, {}
        for key, (parameter, field) in _VALUES.items():
            default = self._choices.at_corner(self._package, parameter)
            is_own = own.get(field) is not None
            values[key] = own[field] if is_own else default
            origins[key] = "pin" if is_own else "package"
        absent = [_VALUES[key][1].capitalize() for key in origins if origins[key] == "package"]
        if not self._choices.allows("pin"):
            why = "only [Package] is asked for"
        elif len(absent) == len(origins):
            why = "[Pin] gives no values, so [Package] does"
        elif absent:
            why = f"[Pin] overrides [Package], but NA for {' and '.join(absent)} falls back to it"
        else:
            why = "[Pin] overrides [Package]"
        source = "pin" if "pin" in origins.values() else "package"
        return {"source": source, "why": reason + why, "values": values, "origins": origins}

    def _from_model(self, model: PackageModel, pin: str) -> dict[str, Any] | None:
        named = {"package_model": model.name, "file": str(model.document.path)}
        if pin in self._listed:
            values = packages.self_values(model, pin)
            return {
                "source": "package_model",
                "why": "the package model lists the pin, and overrides [Pin] and [Package]",
                **named,
                "values": values._asdict() if values else None,
                "sections": [each.to_json() for each in packages.sections(model, pin)],
            }
        if into := packages.merged_into(model).get(pin):
            why = "[Merged Pins] shorts it to that pin"
        elif into := self._first_on_bus.get(self._bus(pin) or ""):
            why = (
                f"[Pin Numbers] leaves it out, and lists that pin first of the bus {self._bus(pin)}"
            )
        else:
            return None
        return {"source": "merged", "why": why, **named, "into": into}

    @cached_property
    def _listed(self) -> dict[str, None]:
        return dict.fromkeys(packages.listed_pins(self._model) if self._model else ())

    @cached_property
    def _first_on_bus(self) -> dict[str, str]:
        # Merging by bus is known only from the texts that also have [Merged Pins].
        if "Merged Pins" not in self._component.profile.keywords:
            return {}
        return {bus: pin for pin in reversed(self._listed) if (bus := self._bus(pin))}

    def _bus(self, pin: str) -> str | None:
        """The bus that [Pin Mapping] puts a POWER or GND pin on."""
        component, known = self._component, rails(self._component)
        if pin not in known.pins or not component.pin_mapping:
            return None
        stated = known.stated_labels(pin)
        by_default = stated is None and component.profile.tables["rails"]["signals_are_labels"]
        return known.pins[pin].label if stated or by_default else None
