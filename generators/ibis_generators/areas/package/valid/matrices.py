"""The passive RLC matrices of a package model, in their three formats: IBIS 7.0 section 7.3."""

from ibis_generators.engine.choices import choose
from ibis_generators.engine.features import by_data, demand, feature, in_order
from ibis_generators.engine.part import Part
from ibis_generators.values import quantities
from ibis_generators.values.written import Number, number

FULL, BANDED, SPARSE = "Full_matrix", "Banded_matrix", "Sparse_matrix"
_DIAGONALS = {
    "Resistance Matrix": ("0.1", "2", "0.025", "Ohm"),
    "Inductance Matrix": ("1e-9", "9e-9", "0.05e-9", "H"),
    "Capacitance Matrix": ("1e-12", "4e-12", "0.05e-12", "F"),
}
MATRICES = tuple(_DIAGONALS)
_MEMBERS = [f"[{each}]" for each in MATRICES]
# The mutual terms of a pin sum to at most this share of the least self term. Below one half, both
# the matrix and its inverse are diagonally dominant.
_COUPLING = 0.4

in_order(MATRICES, ["[Bandwidth]"], ["[Row]"])
in_order("Model Data", *([each] for each in _MEMBERS), only=lambda first, second: False)
demand(MATRICES, needs=("[Row]",))
by_data(
    "Define Package Model",
    "[Model Data]",
    stage=2,
    weight=0,
    applies=lambda definition: definition.build.plan.is_feasible("Model Data"),
)


@feature("Model Data", *_MEMBERS)
def matrix(data: Part, member: str) -> None:
    id, pins = member.strip("[]"), data.fact("pins")
    formats = [FULL, BANDED, SPARSE] if data.build.plan.allows("Bandwidth") else [FULL, SPARSE]
    if data.build.wants(id, "[Bandwidth]"):
        formats = [BANDED]
    part = data.add(member, choose(data, id, "format", data.fact("formats", formats)))
    part.facts["diagonal"] = [quantities.stepped(part.dice, *_DIAGONALS[id]) for _ in pins]
    part.facts["per_line"] = part.dice.pick([4, 4, 2, 1])
    if part.name == BANDED:
        part.make("[Bandwidth]")
    for _ in pins:
        part.make("[Row]")
    part.fill()


@feature(MATRICES, "[Bandwidth]", weight=0, applies=lambda matrix: matrix.name == BANDED)
def bandwidth(matrix: Part, member: str) -> None:
    size, dice = len(matrix.fact("pins")), matrix.dice
    may_circle = size > 2 and matrix.profile.tables["matrices"]["circular_bands"]
    circles = matrix.facts["circles"] = may_circle and dice.one_in(2)
    width = dice.between(1, (size - 1) // 2) if circles else dice.between(0, size - 1)
    matrix.add(member, width).fill()


@feature(MATRICES, "[Row]", weight=0)
def row(matrix: Part, member: str) -> None:
    """The row of the next pin."""
    pins, index = matrix.fact("pins"), len(matrix.all("Row"))
    part = matrix.add(member, pins[index])
    entries = {pins[index]: matrix.facts["diagonal"][index]}
    entries |= {pins[column]: _mutual(matrix) for column in _coupled(matrix, index)}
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
        return [each for each in later if matrix.name == FULL or matrix.dice.one_in(2)]
    band = range(index + 1, index + 1 + int(matrix.all("Bandwidth")[0].name))
    return [each % size for each in band if each < size or matrix.facts["circles"]]


def _mutual(matrix: Part) -> Number:
    diagonal = matrix.facts["diagonal"]
    most = _COUPLING * min(map(float, diagonal)) / (len(diagonal) - 1)
    sign = -1 if matrix.id == "Capacitance Matrix" else 1
    return number(sign * most * matrix.dice.between(0, 8) / 8, diagonal[0].unit, 3)
