"""The fixture and the data of a waveform."""

from collections.abc import Iterator

from ibis_refimpl.plugin import Fault, Node, effective, rule

_OPTIONAL = ("C_fixture", "L_fixture", "R_dut", "L_dut", "C_dut")


@effective("Rising Waveform", "Falling Waveform")
def absent_elements_are_zero(waveform: Node) -> dict[str, float]:
    return {name.lower(): waveform.value(name) or 0.0 for name in _OPTIONAL}


@rule("waveform/no-data")
def typ_column_has_data(waveform: Node) -> Iterator[Fault]:
    if waveform.complete and not (waveform.table and waveform.table.has_numbers(1)):
        yield Fault(waveform, f"{waveform.title} has no number in its typ column")
