"""Touchstone files of any number of ports: Touchstone 2.1, which also describes version 1."""

from collections.abc import Iterator

from hypothesis import strategies as st

from ibis_generators.values.drawing import Draw, one_in

# Each option line, with the pairs for a reflection and for a transmission in its format.
_OPTIONS = (
    ("# GHz S RI R 50", "0.1 0", "0.01 0"),
    ("# MHz S MA R 75", "0.1 -45", "1e-2 90"),
    ("# hz s db r 50.0", "-20 0", "-40.0 +180"),
    ("#", "0.1 0", "0.01 0"),
)
_PAIRS_ON_A_LINE = 4


def touchstone(draw: Draw, ports: int) -> str:
    """The text of a passive, reciprocal network."""
    version = draw.choice(["1", "1", "2.0", "2.1"])
    options, own, other = draw.choice(_OPTIONS)
    half = "" if version == "1" else draw.choice(["", "", "Lower", "Upper"])
    frequencies = ["1", "2.5"][: draw(st.integers(1, 2))]
    rows = [
        [own if column == row else other for column in _columns(row, ports, half)]
        for row in range(ports)
    ]
    data = [line for each in frequencies for line in _data(each, rows)]
    if version == "1":
        lines = [options, *data]
    else:
        lines = [f"[Version] {version}", options, f"[Number of Ports] {ports}"]
        lines += ["[Two-Port Data Order] 12_21"] if ports == 2 else []
        lines += [f"[Number of Frequencies] {len(frequencies)}"]
        lines += [f"[Matrix Format] {half}"] if half else []
        lines += ["[Network Data]", *data, "[End]"]
    if draw(one_in(4)):
        lines = ["! [Number of Ports] 99", *lines[:-1], lines[-1] + " ! 1 2 3"]
    return draw.choice(["\n", "\n", "\r\n"]).join([*lines, ""])


def _columns(row: int, ports: int, half: str) -> range:
    return range(row if half == "Upper" else 0, row + 1 if half == "Lower" else ports)


def _data(frequency: str, rows: list[list[str]]) -> Iterator[str]:
    """Up to two ports take one line. With more, each row of the matrix starts a line."""
    if len(rows) <= 2:
        rows = [[pair for row in rows for pair in row]]
    lead = frequency
    for row in rows:
        for start in range(0, len(row), _PAIRS_ON_A_LINE):
            yield " ".join([lead, *row[start : start + _PAIRS_ON_A_LINE]])
            lead = " "
