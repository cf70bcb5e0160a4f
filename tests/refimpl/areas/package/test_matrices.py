import tracemalloc
from fractions import Fraction
from unittest import mock

import pytest
from hypothesis import assume, example, given
from hypothesis import strategies as st

from ibis_refimpl import load
from ibis_refimpl.areas.package import matrix_rows
from ibis_refimpl.model import limits
from refimpl.package_support import file, matrices, matrix, rules

NUMBERS = st.from_regex(
    r"[+-]?([0-9]{1,3}\.?[0-9]{0,2}|\.[0-9])([eE][+-]?[0-9]{1,3})?(p|nH|pF|F|k|K|meg|e|Ohm)?",
    fullmatch=True,
)
WORDS = NUMBERS | st.sampled_from(["A", "B", "NA", "inf", "nan", "1_0", "1,5", "1e999", "1e308k"])
LINES = st.lists(WORDS, max_size=3).map(" ".join) | NUMBERS.map("\tB\t{} ".format)


def read(pins, *parts):
    return load("a.pkg", data=file("a.pkg", matrices("QFN", pins, *parts)).encode())


@given(st.sampled_from(["Full_matrix", "Sparse_matrix"]), st.lists(LINES, max_size=4))
@example("Full_matrix", ["1e999 1"])
@example("Sparse_matrix", ["A", "1 B 2"])
def test_the_block_path_reads_what_the_lines_do(format, lines):
    text = matrix("Resistance", format, {"A": "\n".join(lines), "B": ""})
    quick = read(["A", "B"], text)
    with mock.patch.object(matrix_rows, "read_block", return_value=None):
        slow = read(["A", "B"], text)
    assert (quick.dump(), quick.report()) == (slow.dump(), slow.report())


@pytest.mark.parametrize(
    ("format", "text"),
    [("Full_matrix", "1.5e-9\n\n -2nH 3e1p"), ("Sparse_matrix", "A 1.5e-9\n\n B\t-2nH \nC 3e1p")],
)
def test_a_sound_row_takes_the_block_path(format, text):
    with mock.patch.object(matrix_rows, "read_lines", side_effect=AssertionError):
        row = read(["A", "B", "C"], matrix("Resistance", format, {"A": text})).nodes("Row")[0]
    assert list(row.body.values) == [1.5e-9, -2e-9, 3e-11]


@given(st.tuples(*[st.integers(5, 12)] * 3), st.tuples(*[st.integers(-4, 4)] * 3))
def test_the_inverse_is_judged_as_exact_arithmetic_does(own, mutuals):
    (a, b, c), (x, y, z) = own, mutuals
    adjugate = [
        [b * c - z * z, y * z - x * c, x * z - y * b],
        [y * z - x * c, a * c - y * y, x * y - a * z],
        [x * z - y * b, x * y - a * z, a * b - x * x],
    ]
    assume(a * adjugate[0][0] + x * adjugate[0][1] + y * adjugate[0][2])
    worst = max(Fraction(sum(map(abs, row)), abs(row[at])) - 1 for at, row in enumerate(adjugate))
    near, far = Fraction(101, 100), Fraction(5, 4)
    assume(worst not in (near, far))
    rows = {"A": f"{a}n {x}n {y}n", "B": f"{b}n {z}n", "C": f"{c}n"}
    found = rules(read(list(rows), matrix("Inductance", "Full_matrix", rows)).report())
    assert found == (
        [] if worst < near else [f"matrix/inverse-{'not' if worst < far else 'far-from'}-dominant"]
    )


def chain(size, format):
    """Each pin is coupled to the next alone, so tightly that the inverse is not dominant."""
    pins = [str(each) for each in range(size)]
    line = "{0} 10n\n{1} 4.5n" if format == "Sparse_matrix" else "10n 4.5n"
    rows = {pin: line.format(pin, int(pin) + 1) for pin in pins[:-1]}
    rows[pins[-1]] = f"{pins[-1]} 10n" if format == "Sparse_matrix" else "10n"
    return pins, matrix("Inductance", format, rows)


def test_the_inverse_is_judged_up_to_the_limit():
    found = [
        rules(read(*chain(limits.INVERTED_PINS + more, "Sparse_matrix")).report())
        for more in (0, 1)
    ]
    assert found == [["matrix/inverse-far-from-dominant"], []]


@pytest.mark.parametrize("format", ["Sparse_matrix", "Banded_matrix\n[Bandwidth] 1"])
def test_memory_grows_with_the_entries_and_not_with_the_square(format):
    def peak(size):
        parts = chain(size, format)
        tracemalloc.start()
        try:
            assert rules(read(*parts).report()) == []
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    read(["A"])
    assert peak(2000) < 5 * peak(500)
