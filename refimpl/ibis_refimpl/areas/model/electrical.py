"""The supplies of a model, and its I-V tables as curves."""

from collections.abc import Sequence

from ibis_refimpl.areas.model.circuit import Branch, Curve
from ibis_refimpl.areas.model.views import Buffer, Model, Submodel, all_models, model_type
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.functions import once
from ibis_refimpl.model.records import Corners

REFERENCES = {
    "Pullup": Buffer.pullup_reference,
    "Pulldown": Buffer.pulldown_reference,
    "POWER Clamp": Buffer.power_clamp_reference,
    "GND Clamp": Buffer.gnd_clamp_reference,
}
CLAMPS = ("GND Clamp", "POWER Clamp")
_FROM_SUPPLY = ("Pullup", "POWER Clamp")
_GROUND = Corners(0.0, 0.0, 0.0)


def owner(node: Node) -> Buffer:
    """The [Model] or [Submodel] that a table belongs to."""
    while node.parent is not None and node.parent.parent is not None:
        node = node.parent
    return node  # type: ignore[return-value]


def hosts(model: Buffer) -> Sequence[Buffer]:
    """The models whose supplies it uses: itself, or for a submodel those that add it."""
    return _hosts(model.root).get(model.name, []) if isinstance(model, Submodel) else [model]


@once
def _hosts(root: Node) -> dict[str | None, list[Model]]:
    found: dict[str | None, list[Model]] = {}
    for model in all_models(root):
        for row in model.added_submodels:
            found.setdefault(row.submodel_name, []).append(model)
    return found


def is_ecl(model: Node) -> bool:
    return (model_type(model) or "").endswith("_ECL")


def is_from_supply(table: Node) -> bool:
    """Whether a table's voltage is measured down from a supply."""
    return table.id in _FROM_SUPPLY or (table.id == "Pulldown" and is_ecl(owner(table)))


@once
def references(model: Node) -> dict[str, Corners | None]:
    """The reference voltage of each kind of table, with defaults; None if it is not known."""
    found: dict[str, Corners | None] = {}
    for table, reference in REFERENCES.items():
        if not model.lacks(reference):
            corners = reference(model)
        else:
            corners = Buffer.voltage_range(model) if table in _FROM_SUPPLY else _GROUND
        found[table] = corners.filled() if corners else None
    return found


@once
def curves(node: Node) -> list[Curve | None]:
    """The typ, min and max curves of a table; None for one with fewer than two points."""
    table = node.table
    if table is None or node.hides():
        return [None] * 3
    voltages = table.x
    in_order = sorted(voltages) == voltages
    order = range(len(table)) if in_order else sorted(range(len(table)), key=voltages.__getitem__)
    return [_curve(voltages, table.column(index), order) for index in (1, 2, 3)]


def _curve(
    voltages: list[float], column: list[float | None], order: "list[int] | range"
) -> Curve | None:
    if isinstance(order, range) and None not in column:
        curve = Curve(voltages, column, order)  # type: ignore[arg-type]
    else:
        rows = [row for row in order if column[row] is not None]
        curve = Curve([voltages[row] for row in rows], [column[row] or 0.0 for row in rows], rows)
    return curve if len(curve.rows) > 1 else None


def branch(table: Node, corner: int, host: Node | None = None) -> Branch | None:
    """A table at one corner, 0 to 2, or None if too little is known of it.

    That of a submodel needs the host that gives it its supplies.
    """
    return (_branches_on(table, host) if host else _branches(table))[corner]


@once
def _branches(table: Node) -> list[Branch | None]:
    return _branches_on(table, owner(table))


def _branches_on(table: Node, model: Node) -> list[Branch | None]:
    from_supply = is_from_supply(table)
    # An ECL pulldown with no reference of its own is measured from the supply.
    by_default = (
        from_supply and table.id == "Pulldown" and not model.members(Buffer.pulldown_reference)
    )
    reference = references(model)["Pullup" if by_default else table.id]
    own, sign = curves(table), -1 if from_supply else 1
    return [
        Branch(curve, reference[corner], sign) if reference and (curve := each or own[0]) else None
        for corner, each in enumerate(own)
    ]


def clamps(model: Buffer, corner: int, host: Node | None = None) -> list[Branch] | None:
    return _clamps_on(model, corner, host) if host else _clamps(model)[corner]


@once
def _clamps(model: Buffer) -> list[list[Branch] | None]:
    return [_clamps_on(model, corner, None) for corner in range(3)]


def _clamps_on(model: Buffer, corner: int, host: Node | None) -> list[Branch] | None:
    found = [branch(table, corner, host) for table in (model.gnd_clamp, model.power_clamp) if table]
    return None if None in found else [each for each in found if each]


def has_wrong_sign(table: Node) -> bool:
    """BIRD11.2's test: the typ currents at the lowest and the highest voltage."""
    curve = curves(table)[0]
    if curve is None or curve.voltages[0] == curve.voltages[-1]:
        return False
    rise = curve.currents[-1] - curve.currents[0]
    return rise > 0 if is_from_supply(table) else rise < 0
