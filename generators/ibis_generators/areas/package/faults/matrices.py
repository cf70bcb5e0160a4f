"""The matrices of a package model: IBIS 7.0 section 7.3."""

from dataclasses import replace

from ibis_generators.areas.package.valid.matrices import BANDED, FULL, MATRICES, SPARSE
from ibis_generators.areas.package.valid.packages import define_matrices
from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.faults.edits import negated, with_name, with_value
from ibis_generators.engine.faults.lines import body_lines, free_line
from ibis_generators.engine.part import Part
from ibis_generators.output.tree import Entry, Node
from ibis_generators.values.written import Number, Spelled, number

faults = Faults()

# One more row would also be out of sequence.
faults.not_general("row/malformed", "entry-dropped")


def _in_format(format: str) -> str:
    return f"Inductance Matrix.format={format}"


def _matrix(base: Base, format: str) -> Node:
    return base.node(*MATRICES, where=lambda each: each.name == format)


def _of_several_pins(base: Base, format: str, *ids: str) -> Part:
    """A matrix of a new package model in a .pkg file."""
    data = define_matrices(base.part(".pkg"), format).all("Model Data")[0]
    base.keep()
    return base.pick([each for each in data.children if each.id in ids])


@faults.add("row/malformed", having="Row")
def pin_dropped(base: Base) -> Broken:
    row = base.node("Row")
    return base.changed(row, replace(row, argument=None))


@faults.add("row/bad-entry", having="Row")
def word_for_a_number(base: Base) -> Broken:
    line = base.pick(body_lines(base.node("Row")))
    word = Spelled(base.pick(["none", "NA"]))
    return base.changed(line, with_value(line, len(line.values) - 1, word))


@faults.add("bandwidth/missing", having="Bandwidth")
def bandwidth_dropped(base: Base) -> Broken:
    bandwidth = base.node("Bandwidth")
    return base.dropped(bandwidth, at=base.parent(bandwidth))


@faults.add("bandwidth/too-wide", having=_in_format(FULL))
def as_wide_as_the_matrix(base: Base) -> Broken:
    """The widest band that is legal has the rows of a full matrix."""
    matrix = base.part(*MATRICES, where=lambda each: each.name == FULL)
    assert matrix.argument
    size, matrix.argument = len(matrix.all("Row")), with_value(matrix.argument, 0, BANDED)
    bandwidth = matrix.add("[Bandwidth]", size - 1).frozen()
    base.keep()
    return base.changed(bandwidth, with_name(bandwidth, size))


@faults.add("matrix/row-sequence", having="Row")
def row_of_no_pin(base: Base) -> Broken:
    row = base.node("Row")
    return base.changed(row, with_name(row, "none"))


@faults.add("matrix/row-sequence", having="Row")
def last_row_dropped(base: Base) -> Broken:
    matrix = base.node(*MATRICES)
    return base.dropped(matrix.find("Row")[-1], at=matrix)


@faults.add("matrix/row-sequence", kind=".pkg")
def rows_swapped(base: Base) -> Broken:
    matrix = _of_several_pins(base, base.pick([FULL, BANDED, SPARSE]), *MATRICES)
    first, second = matrix.frozen().find("Row")[:2]
    return Broken(base.valid.swap(second, []).swap(first, [second, first]), second)


@faults.add("matrix/row-length", having=_in_format(FULL))
def full_row_too_long(base: Base) -> Broken:
    row = base.pick(_matrix(base, FULL).find("Row"))
    return base.added(free_line("0"), after=body_lines(row)[-1], at=row)


@faults.add("matrix/row-length", having=_in_format(BANDED))
def banded_row_too_long(base: Base) -> Broken:
    """The first row is as long whether or not the band circles back."""
    row = _matrix(base, BANDED).find("Row")[0]
    return base.added(free_line("0"), after=body_lines(row)[-1], at=row)


@faults.add("matrix/undefined-column", having=_in_format(SPARSE))
def column_of_no_pin(base: Base) -> Broken:
    row = base.pick(_matrix(base, SPARSE).find("Row"))
    return base.added(free_line("none 0"), after=body_lines(row)[-1])


@faults.add("matrix/below-diagonal", kind=".pkg")
def column_of_an_earlier_pin(base: Base) -> Broken:
    first, *later = _of_several_pins(base, SPARSE, *MATRICES).frozen().find("Row")
    return base.added(free_line(f"{first.name} 0"), after=body_lines(base.pick(later))[-1])


@faults.add("matrix/negative-diagonal", having="Row")
def negative_self_term(base: Base) -> Broken:
    row = base.node("Row")
    line, index = body_lines(row)[0], int(base.parent(row).name == SPARSE)
    value = line.values[index]
    assert isinstance(value, Number)
    return base.changed(line, with_value(line, index, negated(value)), at=row)


@faults.add("matrix/capacitance-far-from-dominant", kind=".pkg")
def mutual_capacitance_too_large(base: Base) -> Broken:
    """It is twice the larger of its two self terms, so the matrix is not passive."""
    row, second, *_ = _of_several_pins(base, FULL, "Capacitance Matrix").frozen().find("Row")
    own, _, *rest = row.body["values"]
    larger = max(own, second.body["values"][0], key=lambda each: each.amount)
    mutual = number(-2 * larger.amount, larger.unit)
    return base.changed(row, replace(row, content=(Entry((own, mutual, *rest)),)))


@faults.add("matrix/mutual-exceeds-self", kind=".pkg")
def mutual_term_too_large(base: Base) -> Broken:
    matrix = _of_several_pins(base, FULL, "Resistance Matrix", "Inductance Matrix")
    row = matrix.frozen().find("Row")[0]
    own, _, *rest = row.body["values"]
    mutual = number(own.amount * base.pick([1, 2]), own.unit)
    return base.changed(row, replace(row, content=(Entry((own, mutual, *rest)),)))
