"""Tables of current against voltage (IBIS 7.0 sections 6.1 and 9)."""

from collections.abc import Iterator

from ibis_refimpl.areas.model import electrical
from ibis_refimpl.areas.model.circuit import Circuit, Curve
from ibis_refimpl.areas.model.electrical import CLAMPS, curves, hosts, is_ecl, owner, references
from ibis_refimpl.areas.model.views import Buffer, Submodel
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import rule
from ibis_refimpl.model.records import Place
from ibis_refimpl.model.tables import CORNERS

# Table 16: the least and the greatest table voltage, in units of Vcc.
SPANS = {
    "Pulldown": (-1, 2),
    "Pullup": (-1, 2),
    "GND Clamp": (-1, 1),
    "POWER Clamp": (-1, 0),
    "Series Current": (-1, 1),
    "Series MOSFET": (0, 1),
    "ISSO PD": (-1, 1),
    "ISSO PU": (-1, 1),
}
_SPAN_TOLERANCE = 0.08
_ISSO_TOLERANCE = 0.05
# A current, or a change of one, that no simulation shows.
_NEGLIGIBLE = 1e-6


def missing_end(node: Node, columns: tuple[int, ...]) -> tuple[Place, str] | None:
    """The first end row with NA in one of these columns, if the column must have numbers."""
    table = node.table
    if not table or node.hides():
        return None
    for row, name, values in ((0, "first", table.first), (-1, "last", table.last)):
        for index in columns:
            if values[index] is None and (index == 1 or table.has_numbers(index)):
                return table.place(row), f"the {name} row has NA for {CORNERS[index - 1]}"
    return None


@rule("iv-table/end-value-missing", "iv-table/corner-end-missing")
def ends_have_numbers(node: Node) -> Iterator[Fault]:
    if found := missing_end(node, (1,)):
        yield Fault(found[0], f"{found[1]}, and needs a number")
    elif found := missing_end(node, (2, 3)):
        message = f"{found[1]}, though that column has numbers"
        yield Fault(found[0], message, "iv-table/corner-end-missing")


@rule("iv-table/wrong-sign", "iv-table/offset-clamp")
def current_flows_inward(node: Node) -> Iterator[Fault]:
    if electrical.has_wrong_sign(node) and _has_a_sign(node) and not _is_difference(node):
        goes = "rises" if electrical.is_from_supply(node) else "falls"
        said = f"the current of {node.title} {goes} with the voltage"
        is_offset = any(_is_offset_by_other_clamp(node, each) for each in hosts(owner(node)))
        if is_offset and node.profile.holds("iv-table/offset-clamp"):
            yield Fault(node, f"{said}, until the other clamp is added", "iv-table/offset-clamp")
        else:
            yield Fault(node, f"{said}; current into the component is positive")


def _has_a_sign(node: Node) -> bool:
    """Whether the text says which way the table runs. That of a pulldown is reversed in ECL."""
    model = owner(node)
    if not isinstance(model, Submodel):
        return node.id != "Pulldown" or model.model_type is not None
    is_ignored = (node.id in CLAMPS) != (model.submodel_type == "Dynamic_clamp")
    return not is_ignored and not (node.id == "Pulldown" and any(map(is_ecl, hosts(model))))


def _is_difference(node: Node) -> bool:
    """Whether a driver's table is what the clamps leave of a current that only rises."""
    own, clamps = electrical.branch(node, 0), electrical.clamps(owner(node), 0)
    if node.id in CLAMPS or not own or not clamps or not _is_monotonic_with_clamps(node, 0):
        return False
    low, high = Circuit((own, *clamps)).currents(list(own.span))
    return low < high


def _is_offset_by_other_clamp(node: Node, host: Node) -> bool:
    """Whether the sum of the clamps grows with the pad voltage, where both have data."""
    clamps = electrical.clamps(owner(node), 0, host) if node.id in CLAMPS else None
    if not clamps:
        return False
    spans = [
        sorted(each.reference + each.sign * each.curve.voltages[end] for end in (0, -1))
        for each in clamps
    ]
    low, high = max(span[0] for span in spans), min(span[1] for span in spans)
    return low < high and sum(each.current(high) - each.current(low) for each in clamps) >= 0


@rule("iv-table/not-monotonic")
def current_is_monotonic(node: Node) -> Iterator[Fault]:
    for corner, curve in enumerate(curves(node)):
        turn = _turning_point(curve.currents) if curve else None
        if curve and turn and _voltage_is_monotonic(curve):
            continue
        if curve and node.table and turn and not _is_monotonic_with_clamps(node, corner):
            said = f"the {CORNERS[corner]} current of {node.title}"
            message = f"{said} is not monotonic: it turns back at {curve.voltages[turn]:g} V"
            yield Fault(node.table.place(curve.rows[turn]), message)
            return


def _voltage_is_monotonic(curve: Curve) -> bool:
    """Criteria 5 to 8, which let the currents at one voltage stand in any order."""
    for sign in (1, -1):
        points = sorted(zip(curve.voltages, (sign * each for each in curve.currents), strict=True))
        currents = [current for _, current in points]
        if currents == sorted(currents):
            return True
    return False


def _turning_point(currents: list[float], noise: float = 0.0) -> int | None:
    """The first row at which the current has both risen and fallen by more than the noise."""
    in_order = sorted(currents)
    if currents == in_order or currents == in_order[::-1]:
        return None
    least = most = currents[0]
    has_risen = has_fallen = False
    for index, current in enumerate(currents):
        least, most = min(least, current), max(most, current)
        has_risen |= current - least > noise
        has_fallen |= most - current > noise
        if has_risen and has_fallen:
            return index
    return None


def _is_monotonic_with_clamps(node: Node, corner: int) -> bool:
    if not node.profile.tables["monotonicity"]["sum_clamps"]:
        return False
    own, clamps = electrical.branch(node, corner), electrical.clamps(owner(node), corner)
    if not own or clamps is None:
        return False
    circuit = Circuit(tuple(clamps) if node.id in CLAMPS else (own, *clamps))
    pads = list(map(own.pad, own.curve.voltages))
    return _turning_point(circuit.currents(pads), _NEGLIGIBLE) is None


@rule("iv-table/span")
def voltages_span_the_supply(node: Node) -> Iterator[Fault]:
    model = owner(node)
    if not node.table or node.hides() or not (wanted := _span(node, model)):
        return
    low, high, slack = wanted
    least, greatest = min(node.table.x), max(node.table.x)
    starts_late = least > low + slack and not _is_off(node, slice(2))
    if starts_late or (greatest < high - slack and not _is_off(node, slice(-2, None))):
        said = f"{node.title} reaches from {least:g} to {greatest:g} V"
        yield Fault(node, f"{said}, and should reach from {low:g} to {high:g} V")


def _is_off(node: Node, end: slice) -> bool:
    """Whether a clamp carries no current at one end, so that a simulator extends it rightly."""
    columns = [each.currents[end] for each in curves(node) if each] if node.id in CLAMPS else []
    return bool(columns) and all(abs(each) < _NEGLIGIBLE for rows in columns for each in rows)


def _span(node: Node, model: Buffer) -> tuple[float, float, float] | None:
    """The least and greatest voltage that a table should have, and by how much it may miss."""
    if model.model_type is None:
        return None
    if is_ecl(model) and (span := node.profile.tables.get("ecl", {}).get("span")):
        return (0, span, span * _SPAN_TOLERANCE) if node.id.startswith("Pull") else None
    typ = [each.typ if each else None for each in references(model).values()]
    vcc = typ[0]
    if not vcc or vcc < 0 or typ != [vcc, 0, vcc, 0]:
        return None
    low, high = SPANS[node.id]
    return low * vcc, high * vcc, vcc * _SPAN_TOLERANCE


@rule("isso/zero-mismatch")
def isso_matches_the_driver(node: Node) -> Iterator[Fault]:
    model = owner(node)
    driver = model.pulldown if node.id == "ISSO PD" else model.pullup
    high, low = (references(model)[each] for each in ("Pullup", "Pulldown"))
    if not driver or not high or not low or electrical.has_wrong_sign(driver):
        return
    for corner, (own, other) in enumerate(zip(curves(node), curves(driver), strict=True)):
        if own and other:
            actual, expected = own.at(0), other.at(high[corner] - low[corner])
            if abs(actual - expected) > _ISSO_TOLERANCE * abs(expected):
                said = f"at 0 V the {CORNERS[corner]} current is {actual:.4g} A"
                yield Fault(node, f"{said}, but {driver.title} gives {expected:.4g} A at Vcc")
                return
