"""The conditions under which a model was measured."""

from typing import Any

from ibis_refimpl.plugin import Node, effective
from ibis_refimpl.views import child, value

_TEMPERATURES, _LOAD = child(Node, "Temperature Range"), value("load", float)


@effective("Model")
def temperatures(model: Node) -> dict[str, Any]:
    stated = _TEMPERATURES(model)
    if stated and stated.argument:
        return {"temperature_range": stated.argument.values}
    return {"temperature_range": model.profile.tables["preferred-temperatures"]}


@effective("Ramp")
def load_of_the_ramp(ramp: Node) -> dict[str, float]:
    load = _LOAD(ramp)
    return {} if load is None else {"r_load": load}
