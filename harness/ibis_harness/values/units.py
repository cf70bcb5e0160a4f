"""The unit of each number of the dump form, by its key."""

import re

_UNITS = {
    "V s": r"d_overshoot_area_.",
    "s": r"tdelay_.*|.*_dly|tt.*|td|.*_time|t.*slew_ac|trise|tfall|off_delay|[vi]_t|dt",
    "V": r"v(?!alue).*|.*_reference|[sd]_overshoot_.*|pulse_.*|weak_v|dv",
    "A": r"weak_i",
    "ohm": r"r(_.*|ref.*|gnd|power|ac|[lcs]_.*|p\d_.*|esistance.*)|zo|weak_r",
    "F": r"c(\d?_.*|ref.*|ac|pd|apacitance.*)",
    "H": r"l[cs]?_.*|inductance.*",
    "degC": r"temperature_range",
    "1": r"threshold_sensitivity|clock_div",
}


def unit_of(key: str) -> str | None:
    return next((unit for unit, pattern in _UNITS.items() if re.fullmatch(pattern, key)), None)


def table_units(key: str) -> tuple[str, str]:
    """Of the first column of a table, and of the other three."""
    if key == "composite_current":
        return "s", "A"
    return ("s", "V") if re.search("waveform|pulse", key) else ("V", "A")
