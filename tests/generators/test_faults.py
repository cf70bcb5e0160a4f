"""A single fault gives its rule, once and on its line, and its twin is legal."""

from functools import cache

import pytest
from hypothesis import given

from generators.fault_support import check_fault, exercise
from generators.generator_support import examples, smallest
from ibis_generators import breakable_rules, faulty_files, ibis_files, registry
from ibis_generators.engine.faults import base
from ibis_generators.engine.recipes import drafts_of, profiles_of
from ibis_generators.values.seeding import Seed, example_of
from ibis_spec import IbisError, standard

CATALOG = standard()
SOURCES = [(), *((name,) for name in CATALOG.drafts)]


def no_place():
    raise AssertionError("a fault found no place")


@pytest.fixture(autouse=True)
def never_rejecting(monkeypatch):
    """A fault that finds no place would be drawn again, which is filtering."""
    monkeypatch.setattr(base, "reject", no_place)


@cache
def faults_by_source():
    """For each rule and name of a fault, the drafts to make it under. The standard comes first."""
    found = {}
    for drafts in SOURCES:
        for rule, names in breakable_rules(drafts=drafts).items():
            for name in names:
                found.setdefault((rule, name), drafts)
    return found


def error_rules():
    """The rules that are errors in any version of the standard, or under any built-in draft."""
    profiles = (each for drafts in SOURCES for each in profiles_of(None, drafts_of(drafts)))
    return {id for each in profiles for id, rule in each.rules.items() if rule.severity == "error"}


@pytest.mark.slow
def test_every_fault_gives_its_rule_and_most_rules_have_one():
    reported, failures = set(), []
    for (rule, name), drafts in faults_by_source().items():
        try:
            reported |= exercise(faulty_files(drafts=drafts, rule=rule, name=name))
        except Exception as error:
            error.add_note(f"in the fault {name} of {rule}, with the drafts {drafts}")
            failures.append(error)
    if failures:
        raise ExceptionGroup("single faults and the checker disagree", failures)
    errors = error_rules()
    without = sorted(errors - reported)
    print(f"{len(faults_by_source())} faults break {len(errors & reported)} of {len(errors)} rules")
    print(f"no single fault breaks {', '.join(without)}")
    assert len(without) <= 0.02 * len(errors)


@pytest.mark.slow
def test_every_written_fault_can_be_made():
    written = {
        (each.rule, each.name) for faults in registry.faults().written.values() for each in faults
    }
    assert written
    assert sorted(written - set(faults_by_source())) == []


def test_every_exception_from_the_general_faults_names_a_rule():
    assert sorted(set(registry.faults().exceptions) - {"*", *CATALOG.rules}) == []


@pytest.mark.slow
def test_faults_of_any_version():
    examples(100)(given(faulty_files())(lambda fault: check_fault(fault)))()


@pytest.mark.parametrize("draft", CATALOG.drafts)
@pytest.mark.slow
def test_faults_under_a_draft(draft):
    @examples(8)
    @given(faulty_files(drafts=draft))
    def holds(fault):
        assert fault.example.drafts == fault.twin.drafts == (draft,)
        check_fault(fault)

    holds()


@pytest.mark.parametrize(
    ("rule", "most"),
    [
        ("syntax/character", 20),
        ("pin/duplicate", 20),
        ("keyword/too-new", 30),
        ("pin-mapping/undefined-pin", 30),
        ("waveform/time-not-increasing", 40),
        ("submodel/keyword-missing", 40),
        ("ami-parameter/bad-value", 10),
    ],
)
@pytest.mark.slow
def test_a_fault_shrinks_to_a_small_file(rule, most):
    sizes = []

    def is_large_or_after_one(fault):
        sizes.append(fault.example.text.count("\n"))
        return max(sizes) > 2 * most

    fault = smallest(faulty_files(rule=rule), is_large_or_after_one)
    assert fault.example.text.count("\n") <= most
    check_fault(fault)


def test_the_twin_of_a_passed_limit_is_at_the_limit():
    fault = smallest(faulty_files("3.2", rule="syntax/line-too-long"))
    widths = [len(each.text.split("\n")[fault.line - 1]) for each in (fault.twin, fault.example)]
    assert widths == [80, 81]
    fault = smallest(faulty_files("7.0", rule="isso/too-many-rows"))
    assert [len(e.find("ISSO PD")[0].rows) for e in (fault.twin, fault.example)] == [100, 101]


def test_a_fault_states_no_values_and_shows_its_file():
    fault = smallest(faulty_files("7.0", rule="manufacturer/missing"))
    assert (fault.example.rule, fault.example.values) == ("manufacturer/missing", {})
    assert fault.twin.rule is None and fault.twin.values
    assert fault.example.text in repr(fault) and f"{fault.file}:{fault.line}" in repr(fault)


@pytest.mark.slow
def test_a_rule_is_listed_only_where_it_is_an_error():
    assert "pin/duplicate" in breakable_rules("7.0")
    assert "pin/duplicate" not in breakable_rules("6.1")
    assert "specs/too-long" not in breakable_rules("1.1")
    assert "specs/too-long" in breakable_rules(drafts="bird14")


@pytest.mark.slow
def test_no_kind_of_file_is_too_new_for_the_first_version():
    assert "ibis-ver/file-kind-too-new" in breakable_rules("2.0")
    assert "ibis-ver/file-kind-too-new" not in breakable_rules("1.1", drafts="bird10.1")


def test_rules_are_chosen_by_pattern():
    rules = set()
    strategy = faulty_files("7.0", rule=["ramp/m*", "end/missing"], lean=True)
    examples(30)(given(strategy)(lambda fault: rules.add(fault.rule)))()
    assert {each.partition("/")[0] for each in rules} == {"ramp", "end"}


@pytest.mark.parametrize(
    ("options", "message", "hint"),
    [
        ({"rule": "pin/duplicat"}, "no rule is called", "pin/duplicate"),
        ({"rule": "model/unused"}, "has no single fault", "only errors"),
        ({"rule": "pin/duplicate", "name": "x"}, "no single fault called x", "breakable_rules"),
        ({"rule": "specs/too-long"}, "no rule of the chosen versions", "bird14"),
        ({"rule": []}, "is empty", ""),
    ],
)
def test_a_rule_without_a_fault_is_refused(options, message, hint):
    with pytest.raises(IbisError, match=message) as caught:
        faulty_files("7.0", **options)
    assert hint in (caught.value.hint or "")


@pytest.mark.slow
def test_a_fault_of_merged_pins_finds_them_in_any_file():
    """A [Circuit Call] that came by chance would leave no room for their [Pin Mapping]."""
    strategy = ibis_files("7.0", having="Merged Pins")
    for seed in range(30):
        example, _ = example_of(strategy, Seed(str(seed), 0.85))
        assert example.find("Merged Pins")
