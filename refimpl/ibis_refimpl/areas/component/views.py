"""What many rules want to know of a file: its models by name, and a component's pins."""

from typing import NamedTuple

from ibis_refimpl.model.document import Node
from ibis_refimpl.model.functions import once
from ibis_refimpl.model.records import Record

RAILS = ("POWER", "GND")
SERIES_TYPES = ("Series", "Series_switch")


def parent(node: Node) -> Node:
    """The keyword or file that a keyword stands under."""
    assert node.parent is not None
    return node.parent


def _by_name(root: Node, id: str) -> dict[str, Node]:
    return {each.name: each for each in reversed(root.all(id)) if each.name is not None}


@once
def models(root: Node) -> dict[str, Node]:
    """The first [Model] of each name."""
    return _by_name(root, "Model")


@once
def _choices(root: Node) -> dict[str, list[Node]]:
    known = models(root)
    selected = {
        name: [known[row.value] for row in selector.rows if row.value in known]
        for name, selector in _by_name(root, "Model Selector").items()
    }
    return selected | {name: [model] for name, model in known.items()}


def models_of(node: Node, name: str | None) -> list[Node]:
    """The models that a name in this node's file stands for: one, a selector's, or none."""
    return _choices(node.document.root).get(name or "", [])


@once
def model_type(model: Node) -> str | None:
    """None if Model_type is absent or wrong."""
    kind: str | None = model.value("Model_type")
    return kind


@once
def pins(component: Node) -> dict[str, Record]:
    """The first [Pin] row of each pin. A row with a fault may have only its `pin`."""
    found: dict[str, Record] = {}
    for row in component.rows_of("Pin"):
        found.setdefault(row["pin"], row)
    return found


def is_no_pin(component: Node, name: str) -> bool:
    """Whether a name is surely not that of a pin: no fault can hide one so called."""
    is_hidden = component.child("Pin") is None or name in component.document.shadow
    return name not in pins(component) and not is_hidden


class Usage(NamedTuple):
    """The models that the pins of [Diff Pin] use, and those that other pins use."""

    paired: set[Node]
    single: set[Node]


@once
def differential_models(root: Node) -> Usage:
    paired: set[str] = set()
    single: set[str] = set()
    for component in root.all("Component"):
        pairs = component.rows_of("Diff Pin")
        in_pairs = {word for row in pairs for word in row.text.split()[:2]}
        for name, row in pins(component).items():
            (paired if name in in_pairs else single).add(row.get("model_name"))
    return Usage(
        *(
            {model for name in names for model in models_of(root, name)}
            for names in (paired, single)
        )
    )
