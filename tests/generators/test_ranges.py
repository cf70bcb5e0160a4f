"""Values reach the ends of their legal ranges, and the checker reads just those values."""

from functools import cache

import pytest
from hypothesis import strategies as st

import ibis_generators as ibis
from generators.generator_support import check, first, sample, smallest
from ibis_generators.engine.faults.edits import renamed
from ibis_generators.values.names import PUNCTUATED, words
from ibis_generators.values.quantities import amounts, between, corners
from ibis_generators.values.seeding import Seed, example_of


def digits(number):
    return len(number.amount.as_tuple().digits)


@pytest.mark.parametrize(
    "condition",
    [
        lambda each: digits(each) == 17,
        lambda each: each.amount.adjusted() >= 280,
        lambda each: each.amount.adjusted() <= -280,
        lambda each: each.amount < 0,
        lambda each: each.amount == 0,
    ],
)
def test_hypothesis_reaches_each_end_of_an_amount(condition):
    number = first(amounts("F", zero=True, signed=True), condition, 3000)
    assert condition(number)


def test_hypothesis_reaches_both_bounds_and_every_character_of_a_longest_name():
    for bound in (0.25, 7):
        assert first(between(0.25, 7), lambda each, bound=bound: float(each) == bound)
    assert first(words(40), lambda each: len(each) == 40)
    assert set("".join(sample(words(40), 60))) == set(PUNCTUATED)


def test_each_corner_is_drawn_by_itself():
    drawn = list(sample(corners(between(1, 2)), 100))
    assert len({(each.min is None, each.max is None) for each in drawn}) == 4
    whole = [[float(e) for e in each] for each in drawn if None not in each]
    assert len({tuple(sorted(range(3), key=each.__getitem__)) for each in whole}) == 6


@cache
def models():
    files = ibis.models(
        "7.0",
        model_type="Input",
        having="GND Clamp",
        without=["External Model", "Algorithmic Model"],
    )
    return list(sample(files, 60, size=0.5))


@pytest.mark.parametrize(
    "condition",
    [
        lambda model: len(model["name"]) == 40,
        lambda model: not model["name"].isalnum(),
        lambda model: model.get("c_comp", {}).get("typ", 0) > 1e30,
        lambda model: 0 < model.get("c_comp", {}).get("typ", 0) < 1e-30,
        lambda model: len(repr(model.get("vinl"))) >= 17,
        lambda model: (each := model.get("c_comp")) and each["min"] and each["max"] is None,
        lambda model: any(
            r[1] is None for e in ("gnd_clamp", "power_clamp") for r in model.get(e, ())
        ),
    ],
)
def test_a_model_has_such_values(condition):
    check(next(each for each in models() if condition(each.dump)).example)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("version", "id", "most"),
    [("7.0", "Pulldown", 100), ("3.2", "Rising Waveform", 100), ("7.0", "Rising Waveform", 1000)],
)
def test_a_table_has_any_length_up_to_its_limit(version, id, most):
    lengths = set()
    for section in sample(ibis.keywords(id, version), 400, size=0.1):
        lengths.add(count := len(section.node.rows))
        if count == most:
            check(section.example)
        if {2, most} <= lengths and any(10 < each < most for each in lengths):
            return
    pytest.fail(f"the lengths were {sorted(lengths)}")


@pytest.mark.parametrize(("id", "least"), [("Component", 15), ("Model", 70), ("Pin", 200)])
def test_a_file_has_many(id, least):
    def count(example):
        return len(example.find(id)[0].rows if id == "Pin" else example.find(id))

    files = ibis.ibis_files("7.0", having=f"many {id.lower()}s", lean=True)
    check(next(each for each in sample(files, 30, size=0) if count(each) >= least))


def test_a_name_may_start_with_a_closing_bracket():
    section, _ = example_of(ibis.keywords("PDN Domain.Bus_label", "7.1"))
    check(renamed(section.example, section.node.parameter("Bus_label").value, "]a"))


def test_a_seed_gives_what_it_gave_in_other_releases_of_hypothesis():
    """Otherwise `verify` would not find the generated files of a certificate again."""
    parts = words(9), amounts("F").map(float), st.permutations(range(4)), st.none() | st.booleans()
    lists = st.lists(st.tuples(*parts), min_size=1, max_size=3)
    assert example_of(lists, Seed("1", 0.7))[0] == [
        (".", 4.75243204259137e-12, [3, 2, 0, 1], True),
        ("oja", 7.50760927e238, [0, 1, 2, 3], False),
        ("YB", 1.649e-12, [2, 1, 3, 0], True),
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("condition", "most"),
    [
        (lambda model: model.get("ramp", {}).get("dv_dt_r", {}).get("min"), 26),
        (lambda model: model.get("c_comp", {}).get("min"), 18),
    ],
)
def test_a_failure_on_a_value_shrinks_to_the_least_file(condition, most):
    example = smallest(
        ibis.ibis_files("3.2"), lambda each: any(map(condition, each.dump["models"]))
    )
    assert len(example.text.splitlines()) <= most
    check(example)
