"""What a user may choose, and what a component offers."""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any, NamedTuple

from ibis_refimpl.areas.component.views import Component, components
from ibis_refimpl.areas.interconnect.listings import lists, selection
from ibis_refimpl.areas.interconnect.views import InterconnectGroup, InterconnectModel
from ibis_refimpl.model.document import Document, Node
from ibis_refimpl.model.records import Corners
from ibis_refimpl.model.wording import all_of, short
from ibis_refimpl.packages import package_models
from ibis_refimpl.resolve.iss_package import subcircuit_names
from ibis_spec import IbisError

CORNERS = Corners._fields
# The kinds of package data, in ascending order of precedence.
LEVELS = ("package", "pin", "package_model", "iss_package", "interconnect")


class Choices(NamedTuple):
    """What is left out takes its default."""

    # The default is every component.
    component: str | None = None
    corner: str = "typ"
    # A group, some of the sets and models of one group, or some of the models of a selector.
    interconnect: tuple[str, ...] = ()
    package_model: str | None = None
    # Each is MODEL, for every domain that has it, or DOMAIN=MODEL.
    pdn_models: tuple[str, ...] = ()
    iss_subcircuits: tuple[str, ...] = ()
    # The highest of LEVELS that is used.
    up_to: str = LEVELS[-1]

    def allows(self, level: str) -> bool:
        return LEVELS.index(level) <= LEVELS.index(self.up_to)

    def at_corner(self, node: Node | None, parameter: str) -> Any:
        """A sub-parameter's value at the corner, with typ for NA. None if it cannot be read."""
        values = node.value(parameter) if node else None
        return getattr(values.filled(), self.corner) if values else None


def choice(used: Iterable[str], available: Iterable[str], *, is_default: bool) -> dict[str, Any]:
    return {"used": list(used), "is_default": is_default, "available": list(available)}


def is_selector(listing: InterconnectGroup) -> bool:
    """Whether the rows are alternative models, and not sets that are used together."""
    tables = listing.profile.tables
    return tables["interconnect-lists"][listing.id]["names"] in tables["interconnect-models"]


def interconnect_offers(listing: InterconnectGroup) -> Mapping[str, list[InterconnectModel]]:
    """The models that each name stands for: of a group, then of its sets, then of their models."""
    found = selection(listing)
    offers = {listing.name: found.models} if listing.name else {}
    for entry in found.entries:
        offers.setdefault(entry.target.name, entry.models)
    for model in found.models:
        if model.name:
            offers.setdefault(model.name, [model])
    return offers


def check_choices(document: Document, choices: Choices) -> list[Component]:
    """The chosen components. Raises unless each choice is one that some of them offer."""
    _require("corner", [choices.corner], CORNERS)
    _require("kind of package data", [choices.up_to], LEVELS)
    chosen = components(document.root)
    if not chosen:
        raise IbisError(f"{document.path} has no [Component]", hint="name a .ibs file")
    if choices.component is not None:
        _require("component", [choices.component], [each.name for each in chosen if each.name])
        chosen = [each for each in chosen if each.name == choices.component]
    package_model = [] if choices.package_model is None else [choices.package_model]
    offers: list[tuple[str, Collection[str], str, Callable[[Component], Iterable[Any]]]] = [
        ("package model", package_model, "package_model", package_models),
        ("ISS subcircuit", choices.iss_subcircuits, "iss_package", subcircuit_names),
        ("interconnect group, set or model", choices.interconnect, "interconnect", _interconnects),
        ("PDN model", choices.pdn_models, LEVELS[0], _pdn_models),
    ]
    for what, wanted, level, offered in (each for each in offers if each[1]):
        _require(what, wanted, dict.fromkeys(name for c in chosen for name in offered(c)))
        if not choices.allows(level):
            raise IbisError(f"the chosen {what} would not be used, as it is above {choices.up_to}")
    return chosen


def _interconnects(component: Component) -> Iterable[str]:
    offers = [interconnect_offers(each) for each in lists(component)]
    return [*(each.name for each in lists(component) if each.name), *(n for o in offers for n in o)]


def _pdn_models(component: Component) -> Iterable[str]:
    domains = component.all("PDN Domain")
    pairs = [(d.name, m.name) for d in domains for m in d.all("PDN Model") if m.name]
    return [*(f"{domain}={model}" for domain, model in pairs), *(model for _, model in pairs)]


def _require(what: str, wanted: Iterable[str], offered: Collection[str]) -> None:
    for name in (each for each in wanted if each not in offered):
        hint = f"choose from {all_of(offered)}" if offered else "there is none to choose from"
        raise IbisError(f"no {what} is called {short(name)}", hint=hint)
