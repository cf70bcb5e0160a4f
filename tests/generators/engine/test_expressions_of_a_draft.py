"""Files keep the expressions of a user's draft, and a fault breaks just one."""

from pathlib import Path

import pytest

from generators.fault_support import check_fault
from generators.generator_support import check
from ibis_generators import faulty_files, ibis_files
from ibis_generators.values.seeding import sample

DRAFTS = Path(__file__).parents[2] / "data" / "proposals" / "complete"
SLOW = pytest.mark.slow


@pytest.mark.parametrize(
    ("draft", "keyword"),
    [
        ("clock-pins", "Clock Pins"),
        pytest.param("c-comp-model", "C Comp Model", marks=SLOW),
        ("initial-delay", "Initial Delay"),
        pytest.param("merged-pins", "Joined Pins", marks=SLOW),
    ],
)
def test_valid_files(draft, keyword):
    examples = sample(ibis_files(drafts=DRAFTS / draft, having=keyword, lean=True), 2)
    assert len(examples) == 2
    for example in examples:
        assert example.find(keyword)
        check(example)


@pytest.mark.parametrize(
    ("draft", "rule"),
    [
        ("clock-pins", "clock-pins/pair-repeated"),
        ("initial-delay", "initial-delay/no-current"),
        *(
            pytest.param(draft, f"{topic}/{each}", marks=SLOW)
            for draft, topic, names in [
                ("clock-pins", "clock-pins", "not-a-signal-pin clocks-itself inverting-pin"),
                ("c-comp-model", "c-comp-model", "modes-overlap mode-conflict typ-missing"),
                ("c-comp-model", "c-comp-model", "param-count port-count count-too-late"),
                ("c-comp-model", "c-comp-model", "no-buffer-terminal terminal-too-high"),
                ("merged-pins", "joined-pins", "unlisted listed pin-repeated"),
            ]
            for each in names.split()
        ),
    ],
)
def test_a_fault_gives_its_rule_at_its_line(draft, rule):
    (fault,) = sample(faulty_files(drafts=DRAFTS / draft, rule=rule), 1)
    assert fault.line
    check_fault(fault)


@SLOW
def test_no_fault_is_put_into_a_keyword_that_the_search_dropped():
    files = faulty_files(drafts=DRAFTS / "c-comp-model", rule="c-comp-model/one-file-kind")
    faults = sample(files, 8)
    assert faults
    assert all(each.example.files != each.twin.files for each in faults)
