"""[SPECS]: the values of a pin, over those of its model."""

from collections.abc import Iterator
from math import isclose
from typing import Any

from ibis_refimpl.plugin import (
    Corners,
    Fault,
    Node,
    Record,
    effective_row,
    models_of,
    parent,
    pins,
    rule,
)
from ibis_refimpl.views import Model, value

_SINGLE = ("vinl", "vinh", "vt", "cref")
_C_COMP = ("c_comp_typ", "c_comp_min", "c_comp_max")


def _model(specs: Node, row: Record) -> Model | None:
    pin = pins(parent(specs)).get(row.value)
    found = models_of(specs, pin.model_name) if pin else []
    return found[0] if len(found) == 1 else None


def _inherited(model: Model) -> dict[str, float]:
    """What a model gives each column, with the default thresholds of BIRD2.2 if that applies."""
    defaults = model.profile.tables.get("default-thresholds", {}).get(model.model_type, ())
    stated = {field: value(field.capitalize(), float)(model) for field in _SINGLE}
    stated |= zip(_C_COMP, model.c_comp or (), strict=False)
    return dict(zip(("vinl", "vinh"), defaults, strict=False)) | _numbers(stated)


def _numbers(values: dict[str, Any]) -> dict[str, float]:
    return {field: values[field] for field in _SINGLE + _C_COMP if values.get(field) is not None}


@rule("specs/overrides-nothing")
def row_differs_from_its_model(specs: Node) -> Iterator[Fault]:
    for row in specs.rows:
        if not row.hides() and (model := _model(specs, row)):
            inherited = _inherited(model)
            if all(
                field in inherited and isclose(given, inherited[field])
                for field, given in _numbers(row.values).items()
            ):
                said = f"pin {row.value} has no value that differs from {model.title}"
                yield Fault(row, f"{said}, so it should not be listed")


@effective_row("SPECS")
def values_of_the_pin(specs: Node, row: Record) -> dict[str, Any]:
    model = _model(specs, row)
    values = (_inherited(model) if model else {}) | _numbers(row.values)
    c_comp = Corners(*map(values.get, _C_COMP))
    single = {field: values[field] for field in _SINGLE if field in values}
    return single if c_comp.typ is None else single | {"c_comp": c_comp}
