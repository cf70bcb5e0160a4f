"""The bus of a supply pin, and the rails of a signal pin's buffer."""

from typing import Any

from ibis_refimpl.areas.component.views import Component
from ibis_refimpl.areas.interconnect.connectivity import COLUMNS, Point, rails
from ibis_refimpl.areas.model.electrical import is_ecl, references
from ibis_refimpl.areas.model.views import Model, models_of
from ibis_refimpl.model.functions import once
from ibis_refimpl.model.records import Corners

_TABLES = dict(zip(COLUMNS, ("Pulldown", "Pullup", "GND Clamp", "POWER Clamp"), strict=False))


@once
def _voltages(model: Model) -> dict[str, Corners | None]:
    found = {column: references(model)[table] for column, table in _TABLES.items()}
    if is_ecl(model) and not model.members(Model.pulldown_reference):
        found["pulldown_ref"] = found["pullup_ref"]
    external = model.external_reference
    return found | {"ext_ref": external.filled() if external else None}


def supplies(component: Component, pin: str, corner: str) -> dict[str, Any]:
    known = rails(component)
    if bus := known.pins.get(pin):
        return {"bus_label": bus.label if bus.label in known.labels else None, "buffer": None}
    # The first model of a selector is its default.
    model = next(iter(models_of(component, component.pins[pin].model_name)), None)
    found = {}
    for column in COLUMNS:
        signal, label = known.bus(Point(column, pin))
        voltages = _voltages(model)[column] if model else None
        if label or voltages:
            voltage = getattr(voltages, corner) if voltages else None
            found[column] = {"bus_label": label, "signal_name": signal, "voltage": voltage}
    buffer = {"model": model.name if model else None, "rails": found}
    return {"bus_label": None, "buffer": buffer if model or found else None}
