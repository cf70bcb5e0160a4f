"""The passive RLC matrices of a package model, in their three formats: IBIS 7.0 section 7.3."""

import random

from hypothesis import strategies as st

from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.values.drawing import SEEDS
from ibis_generators.values.quantities import DIGITS, amounts
from ibis_generators.values.written import Number, number, shortened

features = Features()

FULL, BANDED, SPARSE = "Full_matrix", "Banded_matrix", "Sparse_matrix"
_UNITS = {"Resistance Matrix": "Ohm", "Inductance Matrix": "H", "Capacitance Matrix": "F"}
MATRICES = tuple(_UNITS)
_MEMBERS = [f"[{each}]" for each in MATRICES]
# The mutual terms of a pin sum to at most this share of the least self term. Below one half, both
# the matrix and its inverse are diagonally dominant.
_COUPLING = 0.4

features.in_order(MATRICES, ["[Bandwidth]"], ["[Row]"])
features.in_order("Model Data", *([each] for each in _MEMBERS), only=lambda first, second: False)
features.demand(MATRICES, needs=("[Row]",))
features.by_data(
    "Define Package Model",
    "[Model Data]",
    stage=2,
    weight=0,
    applies=lambda definition: definition.build.plan.is_feasible("Model Data"),
)


@features.add("Model Data", *_MEMBERS)
def matrix(data: Part, member: str) -> None:
    id, pins = member.strip("[]"), data.fact("pins")
    formats = [FULL, BANDED, SPARSE] if data.build.plan.allows("Bandwidth") else [FULL, SPARSE]
    if data.build.wants(id, "[Bandwidth]"):
        formats = [BANDED]
    part = data.add(member, data.choose(id, "format", data.fact("formats", formats)))
    part.facts["scale"] = float(part.draw(amounts(_UNITS[id])))
    part.facts["digits"], seed = part.draw(DIGITS), part.draw(SEEDS)
    # The terms are expanded from the seed.
    part.facts["share"] = random.Random(seed).random if seed else float
    part.facts["per_line"] = part.draw.choice([4, 4, 2, 1])
    if part.name == BANDED:
        part.make("[Bandwidth]")
    for _ in pins:
        part.make("[Row]")
    part.fill()


@features.add(MATRICES, "[Bandwidth]", weight=0, applies=lambda matrix: matrix.name == BANDED)
def bandwidth(matrix: Part, member: str) -> None:
    size, draw = len(matrix.fact("pins")), matrix.draw
    may_circle = size > 2 and matrix.profile.tables["matrices"]["circular_bands"]
    circles = matrix.facts["circles"] = may_circle and draw(st.booleans())
    width = draw(st.integers(1, (size - 1) // 2)) if circles else draw(st.integers(0, size - 1))
    matrix.add(member, width).fill()


@features.add(MATRICES, "[Row]", weight=0)
def row(matrix: Part, member: str) -> None:
    """The row of the next pin."""
    pins, index = matrix.fact("pins"), len(matrix.all("Row"))
    part = matrix.add(member, pins[index])
    sign = -1 if matrix.id == "Capacitance Matrix" else 1
    most = sign * round(_COUPLING / len(pins), 4)
    entries = {pins[index]: _term(matrix, 1, 9)}
    entries |= {pins[column]: _term(matrix, 0, most) for column in _coupled(matrix, index)}
    if matrix.name == SPARSE:
        part.body = {"entries": [{"pin": pin, "value": each} for pin, each in entries.items()]}
        for entry in entries.items():
            part.line(*entry)
    else:
        values, step = list(entries.values()), matrix.facts["per_line"]
        part.body = {"values": values}
        for start in range(0, len(values), step):
            part.line(*values[start : start + step])
    part.fill()


def _coupled(matrix: Part, index: int) -> list[int]:
    """The columns that a row has after its diagonal."""
    size = len(matrix.fact("pins"))
    if matrix.name != BANDED:
        later = range(index + 1, size)
        return [each for each in later if matrix.name == FULL or 0 < matrix.facts["share"]() < 0.5]
    band = range(index + 1, index + 1 + int(matrix.all("Bandwidth")[0].name))
    return [each % size for each in band if each < size or matrix.facts["circles"]]


def _term(matrix: Part, first: float, last: float) -> Number:
    """Between two multiples of the least self term."""
    amount = matrix.facts["scale"] * (first + (last - first) * matrix.facts["share"]())
    term = number(amount, _UNITS[matrix.id], matrix.facts["digits"])
    return shortened(term, matrix.build.width(matrix.facts["per_line"]))
