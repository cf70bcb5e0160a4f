"""[Model], [Model Selector] and [Driver Schedule] (IBIS 7.0 sections 5 and 6.1)."""

from collections.abc import Iterator
from typing import Any

from ibis_refimpl.areas.component.views import ModelSelector
from ibis_refimpl.areas.model.electrical import REFERENCES, references
from ibis_refimpl.areas.model.views import (
    Model,
    differential_models,
    golden_data,
    golden_loads,
    models,
)
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import effective, once, rule
from ibis_refimpl.model.views import Member
from ibis_refimpl.model.wording import all_of
from ibis_spec.definitions import slug

_THRESHOLDS = (Model.vinl, Model.vinh)


@once
def used_names(root: Node) -> set[tuple[str, str]]:
    """Each name that a field refers to, with the id of the keyword that it may be a name of."""
    used: set[tuple[str, str]] = set()
    for id, nodes in root.document.by_id.items():
        keyword = root.profile.keywords.get(id)
        for field in keyword.rows.line.fields if keyword and keyword.rows else ():
            for target in (each.keyword for each in field.refers_to if each.field == "name"):
                names = set().union(*(node.entries(field.name) for node in nodes))
                used.update((target, name) for name in names)
    # Test data names models by sub-parameters, some of which are resolved only by a rule.
    for node in (*golden_data(root), *golden_loads(root)):
        used.update(("Model", each.value) for each in node.parameters if "_model" in each.name)
    return used


def is_unused(node: Node) -> bool:
    document = node.document
    is_twin = node.id == "Model Selector" and node.name in models(document.root)
    is_used = (node.id, node.name) in used_names(document.root)
    return not (document.hides() or is_used or is_twin or _has_reserved_name(node))


def _has_reserved_name(node: Node) -> bool:
    if node.id == "Submodel" or node.name is None:
        return False
    columns = node.profile.keywords["Pin"].rows
    reserved = [word for field in columns.line.fields for word in field.reserved] if columns else []
    return node.name.upper() in (*reserved, "NA")


@rule("model/reserved-name")
def name_is_not_reserved(node: Node) -> Iterator[Fault]:
    if _has_reserved_name(node):
        yield Fault(node, f"{node.name} is a reserved word; give the model another name")


@rule("model/unused")
def model_is_used(model: Model) -> Iterator[Fault]:
    if is_unused(model):
        yield Fault(model, f"nothing in the file uses {model.title}")


@rule("model-selector/unused")
def selector_is_used(selector: ModelSelector) -> Iterator[Fault]:
    if is_unused(selector):
        yield Fault(selector, f"no pin uses {selector.title}")


@rule("model-selector/name-of-a-model")
def selector_has_its_own_name(selector: ModelSelector) -> Iterator[Fault]:
    if model := models(selector.root).get(selector.name):
        yield Fault(selector, f"{selector.name} is also the [Model] of line {model.line}")


def _default_thresholds(model: Model) -> dict[Member[float | None], float]:
    defaults = model.profile.tables.get("default-thresholds", {}).get(model.model_type, ())
    return dict(zip(_THRESHOLDS, defaults, strict=False))


@rule("model/threshold-missing")
def receiver_has_thresholds(model: Model) -> Iterator[Fault]:
    absent = {
        name: value for name, value in _default_thresholds(model).items() if model.lacks(name)
    }
    usage = differential_models(model.root) if absent else None
    if usage and (model in usage.single or model not in usage.paired):
        taken = all_of(f"{name} = {value:g} V" for name, value in absent.items())
        yield Fault(model, f"{model.title} lacks {all_of(absent)}, so it gets {taken}")


@effective("Model")
def model_defaults(model: Model) -> dict[str, Any]:
    thresholds = {
        name.lower(): value if name(model) is None else name(model)
        for name, value in _default_thresholds(model).items()
    }
    supplies = {slug(REFERENCES[id], "_"): each for id, each in references(model).items() if each}
    return thresholds | supplies


@rule("model/open-side-conducts")
def open_side_is_open(model: Model) -> Iterator[Fault]:
    kind = model.model_type or ""
    side = Model.pulldown if kind.lower().endswith("open_source") else Model.pullup
    node = side(model) if "open_" in kind.lower() else None
    if node and node.table and any(any(node.table.column(index)) for index in (1, 2, 3)):
        yield Fault(node, f"a model of type {kind} has no {side}, unless all its currents are 0")
