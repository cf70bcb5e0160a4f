"""The S-parameters of a Touchstone file, and whether they are passive."""

import cmath
import math
from collections.abc import Callable, Iterator
from itertools import islice
from operator import mul
from pathlib import Path

from ibis_refimpl.formats.opening import open_text

Matrix = list[list[complex]]

_UNITS = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9}
_FORMATS: dict[str, Callable[[float, float], complex]] = {
    "ri": complex,
    "ma": lambda size, angle: cmath.rect(size, math.radians(angle)),
    "db": lambda size, angle: cmath.rect(10 ** (size / 20), math.radians(angle)),
}
# The work grows with the cube of the ports, so past this many only some frequencies are tried.
_MOST_PORTS = 40


def active_frequency(path: Path, ports: int, gain: float) -> float | None:
    """The first frequency, in Hz, at which some waves come back more than `gain` times as large.

    None also for other parameters than S, and for data that cannot be read.
    """
    try:
        with open_text(path) as stream:
            matrices = _matrices(stream, ports, math.ceil((ports / _MOST_PORTS) ** 3))
            return next((hertz for hertz, each in matrices if _amplifies(each, gain)), None)
    except (OSError, ValueError, OverflowError):
        return None


def _numbers(lines: Iterator[str], options: list[str]) -> Iterator[float]:
    """The network data. The words of the option line and of [Matrix Format] go to `options`."""
    is_data, has_begun, has_options = True, False, False
    for line in lines:
        text = line.partition("!")[0].strip().lower()
        if text.startswith("#"):
            options += () if has_options else text[1:].split()
            has_options = True
        elif text.startswith("["):
            if has_begun:
                return
            is_data = text.startswith("[network data]")
            options += text.partition("]")[2].split() if text.startswith("[matrix format]") else ()
        elif is_data and text:
            has_begun = True
            yield from map(float, text.split())


def _matrices(lines: Iterator[str], ports: int, stride: int) -> Iterator[tuple[float, Matrix]]:
    options: list[str] = []
    numbers, last = _numbers(lines, options), -math.inf
    for index, frequency in enumerate(numbers):
        # The noise data of a two-port starts again at a low frequency.
        if frequency <= last or not {"y", "z", "g", "h"}.isdisjoint(options):
            return
        last, is_half = frequency, "lower" in options or "upper" in options
        count = ports * (ports + 1) if is_half else 2 * ports * ports
        if len(pairs := list(islice(numbers, count))) < count:
            return
        if index % stride == 0:
            convert = next((_FORMATS[each] for each in options if each in _FORMATS), _FORMATS["ma"])
            unit = next((_UNITS[each] for each in options if each in _UNITS), _UNITS["ghz"])
            yield frequency * unit, _square(map(convert, pairs[::2], pairs[1::2]), ports, options)


def _square(entries: Iterator[complex], ports: int, options: list[str]) -> Matrix:
    """A two-port may come transposed, which leaves its gain as it is."""
    span = range(ports)
    if "lower" in options:
        rows = [list(islice(entries, row + 1)) for row in span]
        return [[rows[max(i, j)][min(i, j)] for j in span] for i in span]
    if "upper" in options:
        rows = [list(islice(entries, ports - row)) for row in span]
        return [[rows[min(i, j)][abs(i - j)] for j in span] for i in span]
    return [list(islice(entries, ports)) for _ in span]


def _amplifies(matrix: Matrix, gain: float) -> bool:
    """Cholesky's method breaks down on gain² I - S Sᴴ just if a singular value of S passes gain."""
    conjugates = [[each.conjugate() for each in row] for row in matrix]
    # The conjugates of the rows of the factor.
    factor: Matrix = []
    for row, conjugate in zip(matrix, conjugates, strict=True):
        new: list[complex] = []
        for other, above in zip(conjugates, factor, strict=False):
            new.append((-sum(map(mul, row, other)) - sum(map(mul, new, above))) / above[-1])
        rest = gain**2 - sum(map(mul, row, conjugate)).real - sum(abs(each) ** 2 for each in new)
        if rest <= 0:
            return True
        factor.append([*(each.conjugate() for each in new), math.sqrt(rest)])
    return False
