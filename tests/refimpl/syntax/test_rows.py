"""Each shortcut for rows reads what pyparsing reads, row by row."""

from pathlib import Path
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ibis_refimpl
from ibis_refimpl.areas.board.grammar import path_line
from ibis_refimpl.model import limits
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.records import column_of
from ibis_refimpl.syntax import fields, productions, tables
from ibis_spec import standard

PROFILE = standard().profile("7.0")
GRAMMAR = productions.grammar(PROFILE)
LISTS = [
    id
    for id, keyword in PROFILE.keywords.items()
    if keyword.rows and not keyword.rows.table and fields.row_reader(GRAMMAR, id)._has_plain_columns
]
HEAD = "[IBIS Ver] 7.0\n[File Name] a.ibs\n[File Rev] 1\n"
ODD = ["NA", "na", "NC", "nc", "gnd", "1meg", "1K", "2n/s", "-1", "0", "1e999", "1,5", "x", "é"]
ODD += ["n" * 21, "n" * 41, "1" * 19, "../a.ibs", "a", "two words"]


def load(text):
    return ibis_refimpl.load(Path("a.ibs"), data=f"{HEAD}{text}[End]\n".encode())


def sound(field):
    words = {"number": ["1", "2.5n", ".5e-3"], "integer": ["1", "12"], "file": ["b.ibs", "c/d.ebd"]}
    return [*(field.choices or words.get(field.type, ["A1", "b"])), *field.reserved]


@st.composite
def rows_of(draw, form):
    words = [st.sampled_from(sound(each) * 12 + ODD) for each in form.fields]
    counts = st.sampled_from([*form.counts * 8, 1, len(words) + 1])
    counts = draw(st.lists(counts, min_size=1, max_size=4))
    return [" ".join(draw(st.tuples(*[*words, words[0]][:count]))) for count in counts]


def read(id, texts, fewest):
    document, keyword = load(""), PROFILE.keywords[id]
    node = Node(keyword, document, document.root, 1, 1)
    with mock.patch.object(fields, "_FEWEST_IN_A_BLOCK", fewest):
        words = [each.split() for each in texts]
        fields.row_reader(GRAMMAR, id).read_rows(node, list(enumerate(texts, 9)), words)
    for field in keyword.rows.line.fields:
        assert list(node.entries(field.name)) == column_of(node.rows, field.name)
    if node.columns:
        singly = map(node.columns.record, range(len(texts)))
        assert [each.values for each in singly] == [each.values for each in node.rows]
    rows = [(each.line, each.text, list(each.values.items()), each.hides()) for each in node.rows]
    return rows, document.findings(), node.hides(), vars(document.gap), bool(node.columns)


@pytest.mark.parametrize("id", LISTS)
@settings(max_examples=25)
@given(data=st.data())
def test_a_list_is_the_same_by_column_and_by_row(id, data):
    texts = data.draw(rows_of(PROFILE.keywords[id].rows.line))
    assert read(id, texts, 1)[:-1] == read(id, texts, 99)[:-1]


def test_sound_pins_take_the_block_path():
    assert {"Pin", "Pin Mapping", "Diff Pin", "Reference Designator Map"} <= set(LISTS)
    assert read("Pin", ["1 A GND", "2 B dq 1 NA 2p"], 1)[-1]
    assert not read("Pin", ["1 A dq 1 NA x"], 1)[-1]


PINS = st.tuples(*map(st.sampled_from, ("123456", "AB", ["GND", "POWER", "NC", "dq"])))
BUSES = st.tuples(*[st.sampled_from(["A", "C", "NC"])] * 2)


@given(st.lists(st.tuples(PINS, BUSES), min_size=1, max_size=6, unique_by=lambda each: each[0][0]))
def test_the_rules_on_pins_find_the_same_by_column_and_by_row(rows):
    text = "[Component] c\n[Pin] signal_name model_name\n"
    text += "".join(f"{' '.join(pin)}\n" for pin, _ in rows)
    text += "[Pin Mapping] pulldown_ref pullup_ref\n"
    text += "".join(f"{pin[0]} {' '.join(buses)}\n" for pin, buses in rows)
    by_row = load(text).findings()
    with mock.patch.object(fields, "_FEWEST_IN_A_BLOCK", 1):
        assert load(text).findings() == by_row


def with_other_digits(lines):
    """Each line several times, and then with other digits."""
    others = st.lists(st.text("0123456789", min_size=10, max_size=10), min_size=2, max_size=4)
    return st.tuples(lines, others).map(
        lambda both: [both[0].translate(str.maketrans("0123456789", each)) for each in both[1]]
    )


STEPS = st.sampled_from(["Len=1 L=2n /", "Len=1e308/", "Node U1.2", "Pin 12", "Fork", "L=1", "1"])


@given(with_other_digits(st.lists(STEPS, min_size=1, max_size=3).map(" ".join)))
def test_a_line_like_the_last_is_read_as_pyparsing_reads_it(lines):
    production = path_line(GRAMMAR)
    parser = productions.LineParser(production)
    assert list(map(parser, lines)) == [productions.parse(production, each) for each in lines]


ENTRIES = st.sampled_from(["1.5", "1,5", "2,5m", "1e308", "3K", "4n/s", "NA", "x1"])


@given(with_other_digits(st.lists(ENTRIES, min_size=3, max_size=5).map(" ".join)))
def test_faulty_rows_that_are_only_counted_count_the_same(lines):
    def outcome():
        document = load("[Model] m\n[Pulldown]\n" + "".join(f"{each}\n" for each in lines))
        return document.findings(), vars(document.gap)

    with mock.patch.object(limits, "FINDINGS_PER_RULE", 1):
        quick = outcome()
        with mock.patch.object(tables, "shape_of", lambda _: None):
            assert outcome() == quick
