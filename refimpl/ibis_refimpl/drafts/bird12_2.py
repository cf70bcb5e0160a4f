"""The fixture and the data of a waveform."""

from collections.abc import Iterator

from ibis_refimpl.plugin import Fault, effective, rule
from ibis_refimpl.views import Waveform, value

_OPTIONAL = [value(name, float) for name in ("C_fixture", "L_fixture", "R_dut", "L_dut", "C_dut")]


@effective("Rising Waveform", "Falling Waveform")
def absent_elements_are_zero(waveform: Waveform) -> dict[str, float]:
    return {name.lower(): name(waveform) or 0.0 for name in _OPTIONAL}


@rule("waveform/no-data")
def typ_column_has_data(waveform: Waveform) -> Iterator[Fault]:
    if not waveform.hides() and not (waveform.table and waveform.table.has_numbers(1)):
        yield Fault(waveform, f"{waveform.title} has no number in its typ column")
