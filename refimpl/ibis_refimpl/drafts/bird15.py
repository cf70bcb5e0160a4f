"""The current that a simulator sees in each state of a buffer."""

from typing import Any

from ibis_refimpl.plugin import Corners, branch, effective
from ibis_refimpl.views import IVTable, Model

# Two tables that meet at one pad voltage may differ there by rounding.
_DIGITS = 12

Points = list[tuple[float, float]]


def _can_be_off(model: Model) -> bool:
    return model.model_type not in ("Output", "Output_ECL")


def _total(tables: list[IVTable], corner: int) -> Points | None:
    """The sum of the tables at each pad voltage that any of them has; None if one is faulty."""
    branches = [found for table in tables if (found := branch(table, corner))]
    if len(branches) < len(tables):
        return None
    pads = {
        round(each.reference + each.sign * voltage, _DIGITS)
        for each in branches
        for voltage in each.curve.voltages
    }
    return [(pad, sum(each.current(pad) for each in branches)) for pad in sorted(pads)]


@effective("Model")
def summed_currents(model: Model) -> dict[str, Any]:
    clamps = [table for table in (model.gnd_clamp, model.power_clamp) if table]
    drivers = {"low": model.pulldown, "high": model.pullup}
    states = {state: [driver, *clamps] for state, driver in drivers.items() if driver}
    if clamps and _can_be_off(model):
        states["off"] = clamps
    summed = {
        state: Corners(*(_total(tables, corner) for corner in range(3)))
        for state, tables in states.items()
    }
    return {"summed": summed} if summed else {}
