"""The package data that a simulator must use for each pin, and why. See docs/resolve.md."""

from typing import Any

from ibis_refimpl.areas.component.views import Component
from ibis_refimpl.model.document import Document
from ibis_refimpl.resolve import pdn
from ibis_refimpl.resolve.choices import CORNERS, LEVELS, Choices, check_choices
from ibis_refimpl.resolve.interconnect import Interconnect
from ibis_refimpl.resolve.lumped import Lumped
from ibis_refimpl.resolve.networks import Networks
from ibis_refimpl.resolve.supplies import supplies

__all__ = ["CORNERS", "LEVELS", "SCHEMA_VERSION", "Choices", "resolve", "resolve_component"]

SCHEMA_VERSION = 1


def resolve(document: Document, choices: Choices | None = None) -> dict[str, Any]:
    """The components of a loaded file as JSON data. Raises `IbisError` for a wrong choice.

    An illegal file gives what could be read of it, and its `verdict` says so.
    """
    choices = choices or Choices()
    components = [resolve_component(each, choices) for each in check_choices(document, choices)]
    return resolved(document, "ibs", choices, components)


def resolved(
    document: Document, kind: str, choices: Choices, components: list[Any]
) -> dict[str, Any]:
    report = document.report()
    return {
        "schema_version": SCHEMA_VERSION,
        "kind": kind,
        "path": report.path,
        "version": report.version,
        "drafts": list(report.drafts),
        "verdict": report.verdict,
        "corner": choices.corner,
        "components": components,
    }


def resolve_component(component: Component, choices: Choices) -> dict[str, Any]:
    """One entry of `components`. A choice that this component does not offer is passed over."""
    lumped = Lumped(component, choices)
    interconnect = Interconnect(component, choices, lumped.segment)
    networks = Networks(component)
    return {
        "name": component.name,
        "package_model": lumped.choice,
        "interconnect": interconnect.choice,
        "pins": [
            {
                "pin": name,
                "signal_name": row.signal_name,
                "model_name": row.model_name,
                "path": interconnect.path(name),
                **supplies(component, name, choices.corner),
            }
            for name, row in component.pins.items()
        ],
        "interconnect_models": [networks.add(each) for each in interconnect.models],
        "pdn_domains": [pdn.domain(each, choices, networks) for each in pdn.domains(component)],
        "nodes": networks.nodes,
    }
