"""The [PDN Model] that each [PDN Domain] puts between two rails at the die pads."""

from typing import Any

from ibis_refimpl.areas.component.views import Component
from ibis_refimpl.areas.interconnect.connectivity import Point
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.wording import all_of
from ibis_refimpl.resolve.choices import Choices, choice
from ibis_refimpl.resolve.networks import Networks
from ibis_spec import IbisError

_VALUES = ("C_pdn", "R_pdn", "R_leak")


def domains(component: Component) -> list[Node]:
    return component.all("PDN Domain")


def domain(node: Node, choices: Choices, networks: Networks) -> dict[str, Any]:
    models = node.all("PDN Model")
    model = _chosen(node, choices) or next(iter(models), None)
    used, names = [model.name] if model and model.name else [], [m.name for m in models if m.name]
    points = [Point(each.name.lower(), each.value) for each in node.parameters if not each.hides()]
    return {
        "name": node.name,
        "model": choice(used, names, is_default=used == names[:1]),
        **{each.lower(): choices.at_corner(model, each) for each in _VALUES},
        "ports": [networks.rail("Pad_Rail", "pad", each) for each in points],
    }


def _chosen(node: Node, choices: Choices) -> Node | None:
    """A choice for this domain counts before one for any domain."""
    for prefix in (f"{node.name}=", ""):
        models = reversed(node.all("PDN Model"))
        found = {m.name: m for m in models if m.name and prefix + m.name in choices.pdn_models}
        if len(found) > 1:
            said = f"{node.title} takes one model, but {all_of(reversed(found))} are chosen"
            raise IbisError(said, hint="choose one as DOMAIN=MODEL")
        if found:
            return next(iter(found.values()))
    return None
