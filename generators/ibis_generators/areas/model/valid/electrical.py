"""The supplies of a model, and the levels at which its tables hold a load."""

import math
from bisect import bisect
from collections.abc import Callable

from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.engine.part import Part
from ibis_generators.values.quantities import COLUMNS, between, corners
from ibis_generators.values.written import (
    MOST_DIGITS,
    Corners,
    Number,
    Value,
    in_corner,
    meaning,
    number,
)

_CLAMPS = ("GND Clamp", "POWER Clamp")
# The current into the pad at a pad voltage.
Branch = Callable[[float], float]


def host(part: Part) -> Part:
    """The model whose supplies a keyword has. That of a submodel is the model that adds it."""
    model: Part = part.ancestor("Model") or part.fact("host")
    return model


def supply(part: Part) -> Corners:
    """Vcc."""
    model, draw = host(part), part.draw
    if "supply" not in model.facts:
        is_low = model.value("Model_type") in types.ECL
        typ = draw(between(5, draw.choice([3] if is_low else [0.9, 0.9, 0.9, 60]), "V"))
        low, high = (
            _share(typ, draw(between(100, end))) if has else None
            for has, end in zip(draw(COLUMNS)[1:], (85, 115), strict=True)
        )
        model.facts["supply"] = Corners(typ, low, high)
    vcc: Corners = model.facts["supply"]
    return vcc


def _share(whole: Value, percentage: Value) -> Number:
    assert isinstance(whole, Number) and isinstance(percentage, Number)
    return number(f"{whole.amount * percentage.amount / 100:.{MOST_DIGITS}g}", "V")


def level(part: Part, first: int, last: int) -> Number:
    """A voltage between two percentages of the typical supply."""
    return _share(supply(part).typ, part.draw(between(first, last)))


def levels(part: Part, first: int, last: int, ordered: str = "") -> Corners:
    """The same for each corner."""
    shares = part.draw(corners(between(first, last), ordered=ordered))
    return Corners(*(each and _share(supply(part).typ, each) for each in shares))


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
    widest = max(in_corner(supply(part), 0), rail(part, "POWER Clamp") - rail(part, "GND Clamp"))
    return math.ceil(round(widest * 100, 6)) / 100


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
    high = 2 * reach(owner) + 3
    low = -high
    for _ in range(24):
        pad = (low + high) / 2
        if sum([each(pad) for each in branches]) < (volts - pad) / ohms:
            low = pad
        else:
            high = pad
    return round((low + high) / 2, 4)
