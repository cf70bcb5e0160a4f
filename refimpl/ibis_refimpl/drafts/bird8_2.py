"""Which V/I tables of a model are monotonic."""

from ibis_refimpl.plugin import Table, effective
from ibis_refimpl.views import Model


def _rises(table: Table, corner: int, sign: int) -> bool:
    """Criteria 5 to 8 let the currents at one voltage stand in any order."""
    rows = zip(table.x, table.column(corner), strict=True)
    points = sorted((voltage, sign * current) for voltage, current in rows if current is not None)
    currents = [current for _, current in points]
    return currents == sorted(currents)


def _is_monotonic(table: Table) -> bool:
    return all(_rises(table, corner, 1) or _rises(table, corner, -1) for corner in (1, 2, 3))


@effective("Model")
def monotonic_tables(model: Model) -> dict[str, dict[str, bool]]:
    nodes = filter(None, (model.pulldown, model.pullup, model.gnd_clamp, model.power_clamp))
    found = {each.keyword.key: _is_monotonic(each.table) for each in nodes if each.table}
    return {"monotonic": found} if found else {}
