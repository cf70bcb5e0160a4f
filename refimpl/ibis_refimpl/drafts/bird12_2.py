"""The fixture and the data of a waveform."""

from ibis_refimpl.plugin import effective
from ibis_refimpl.views import Waveform, value

_OPTIONAL = [value(name, float) for name in ("C_fixture", "L_fixture", "R_dut", "L_dut", "C_dut")]


@effective("Rising Waveform", "Falling Waveform")
def absent_elements_are_zero(waveform: Waveform) -> dict[str, float]:
    return {name.lower(): name(waveform) or 0.0 for name in _OPTIONAL}
