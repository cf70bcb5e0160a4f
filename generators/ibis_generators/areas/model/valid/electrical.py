"""The supplies of a model, and the levels at which its tables hold a load."""

from bisect import bisect
from collections.abc import Callable

from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.engine.part import Part
from ibis_generators.values import quantities
from ibis_generators.values.written import Corners, Number, in_corner, meaning, number

_SUPPLIES = ("5", "3.3", "2.5", "1.8", "1.5", "1.2")
_CLAMPS = ("GND Clamp", "POWER Clamp")
# The current into the pad at a pad voltage.
Branch = Callable[[float], float]


def host(part: Part) -> Part:
    """The model whose supplies a keyword has. That of a submodel is the model that adds it."""
    model: Part = part.ancestor("Model") or part.fact("host")
    return model


def supply(part: Part) -> Corners:
    """Vcc. It has a number in each column in which the model's tables have numbers."""
    model = host(part)
    if "supply" not in model.facts:
        options = _SUPPLIES[:2] if model.value("Model_type") in types.ECL else _SUPPLIES
        typ = number(model.dice.pick(options), "V")
        model.facts["supply"] = quantities.spread(typ, model.facts["columns"], 0.05)
    vcc: Corners = model.facts["supply"]
    return vcc


def columns(part: Part) -> quantities.Columns:
    present: quantities.Columns = host(part).facts["columns"]
    return present


def level(part: Part, first: int, last: int) -> Number:
    """A voltage between two percentages of the typical supply."""
    share = first + 5 * part.dice.between(0, (last - first) // 5)
    return number(in_corner(supply(part), 0) * share / 100, "V", 3)


def is_ecl(part: Part) -> bool:
    """Whether both output tables hang from the upper rail, which takes BIRD4 before 2.0."""
    model = part.ancestor("Model")
    return bool(model and model.value("Model_type") in types.ECL and "ecl" in part.profile.tables)


def hangs_from_above(part: Part, table: str) -> bool:
    return table in ("Pullup", "POWER Clamp") or (table == "Pulldown" and is_ecl(part))


def rail(part: Part, table: str, corner: int = 0) -> float:
    """The voltage from which the voltages of an I-V table count."""
    if (stated := host(part).value(f"[{table} Reference]")) is not None:
        return in_corner(stated, corner)
    return in_corner(supply(part), corner) if hangs_from_above(part, table) else 0.0


def reach(part: Part) -> float:
    """The Vcc of the spans of Table 16: with several supplies, the widest."""
    return max(in_corner(supply(part), 0), rail(part, "POWER Clamp") - rail(part, "GND Clamp"))


def curve(table: Part, corner: int) -> Callable[[float], float]:
    """A column as straight lines between its points. Past an end, the last line goes on."""
    if (known := table.facts.get(f"points {corner}")) is None:
        rows = [each.values for each in table.rows]
        column = corner + 1 if rows[0][corner + 1] is not None else 1
        known = sorted((meaning(r[0]), meaning(r[column])) for r in rows if r[column] is not None)
    points = table.facts[f"points {corner}"] = known
    xs, last = [x for x, _ in points], len(points) - 1

    def at(x: float) -> float:
        index = bisect(xs, x, 1, last)
        (x0, y0), (x1, y1) = points[index - 1], points[index]
        return float(y0 + (y1 - y0) * (x - x0) / (x1 - x0))

    return at


def _branch(table: Part, corner: int) -> Branch:
    at, origin = curve(table, corner), rail(table, table.id, corner)
    sign = -1 if hangs_from_above(table, table.id) else 1
    return lambda pad: at(sign * (pad - origin))


def settled(owner: Part, driver: str, corner: int, ohms: float, volts: float) -> float:
    """The DC voltage of the pad, with one table driving a resistor to a voltage."""
    branches = [_branch(t, corner) for id in (driver, *_CLAMPS) for t in owner.all(id)]
    if not branches:
        return volts
    low, high = -8.0, 8.0
    for _ in range(18):
        pad = (low + high) / 2
        if sum([each(pad) for each in branches]) < (volts - pad) / ohms:
            low = pad
        else:
            high = pad
    return round((low + high) / 2, 4)
