"""The block path for numeric tables reads what the row grammar reads."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ibis_refimpl.syntax import grammar, productions, tables
from ibis_spec import standard

GRAMMAR = productions.grammar(standard().profile("7.0"))
NUMERALS = grammar.numerals(GRAMMAR)
# All examples share these, as the tables of one file do.
SWEEPS = {}


def joined(*parts):
    return st.tuples(*parts).map("".join)


DIGITS = st.text("0123456789", min_size=1, max_size=4)
SIGN = st.sampled_from(["", "+", "-"])
MANTISSA = DIGITS | joined(DIGITS, st.just("."), st.just("") | DIGITS) | DIGITS.map(".{}".format)
EXPONENT = st.just("") | joined(st.sampled_from("eE"), SIGN, DIGITS)
UNIT = st.sampled_from(["", "V", "mA", "e", "E", "NA", "meg"]) | st.text(
    "TGMkmunpfgeAV", max_size=3
)
NUMBER = joined(SIGN, MANTISSA, EXPONENT, UNIT)
NA = st.sampled_from(["NA", "na", "Na"])
JUNK = st.sampled_from(["1_0", "nan", "inf", "1,5", "1.2.3", "--1", "1e+", "0x10", "NAN", "."])
GAP = st.text(" \t", min_size=1, max_size=2)
EDGE = st.text(" \t", max_size=2)
ENTRY = joined(GAP, NUMBER | NA)
SOUND = joined(EDGE, NUMBER, ENTRY, ENTRY, ENTRY, EDGE)
ANY_LINE = st.lists(NUMBER | NA | JUNK | st.text("01.eE+-mNA", min_size=1), max_size=5).map(
    " ".join
)


def by_rows(lines):
    """The rows by pyparsing alone, or None if one is faulty."""
    rows = []
    for line in filter(str.strip, lines):
        row = productions.parse(grammar.table_row(GRAMMAR), line)
        # The block path leaves a number with more than letters after it to the rows.
        if row is None or any(NUMERALS.without_tail(each.text) != each.text for each in row):
            return None
        rows.append([each.value for each in row])
    return rows


@given(st.lists(SOUND | EDGE, max_size=6) | st.lists(SOUND | ANY_LINE, max_size=3), st.booleans())
def test_both_paths_read_the_same(lines, whole):
    table = tables.read_block(GRAMMAR, "\n".join(lines), 1, SWEEPS, whole=whole)
    rows = by_rows(lines)
    assert (None if table is None else table.rows()) == rows
    if rows:
        assert (table.first, table.last) == (rows[0], rows[-1])
        filled = [number for number, line in enumerate(lines, 1) if line.strip()]
        assert [table.place(row).line for row in range(len(rows))] == filled


@given(NUMBER | JUNK)
def test_both_paths_give_a_number_one_value(word):
    found = productions.parse(grammar.number(GRAMMAR), word)
    assert NUMERALS.parse(word) == (found and found[0].value)


@pytest.mark.parametrize("word", ["1_0", "nan", "inf", "1e999", "0x10", "1,5", "\uff11"])
def test_what_python_takes_for_a_number_is_none(word):
    assert NUMERALS.read(word) is None
    assert tables.read_block(GRAMMAR, f"0 {word} NA NA", 1) is None
