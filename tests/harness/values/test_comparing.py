import copy

import pytest

from harness.certify.support import few_cases, like_the_reference
from harness.runner_support import invoke
from ibis_corpus import ABSENT
from ibis_harness.scoring.offers import compare_all
from ibis_harness.scoring.results import Run
from ibis_harness.values.required import not_offered, required
from ibis_harness.values.whole import source

DUMP = {
    "schema_version": 1,
    "notes": "Two\nlines",
    "models": [
        {
            "name": "a",
            "c_comp": {"typ": 1e-12, "min": None, "max": 2e-12},
            "pullup": [[0.0, 1.0, None, 0.0], [1.0, 2.0, 3.0, 4.0]],
            "ramp": {"effective": {"r_load": 50.0}},
        }
    ],
}


def wrong(change, offers=("",), listed=None):
    values = copy.deepcopy(DUMP)
    change(values, values["models"][0])
    _, found = compare_all(listed or {}, DUMP, values, offers)
    return [(each.pointer, each.actual, source(each)) for each in found]


@pytest.mark.parametrize(
    ("change", "pointer", "actual"),
    [
        (lambda _, m: m["c_comp"].pop("max"), "/models/0/c_comp/max", ABSENT),
        (lambda _, m: m["c_comp"].update(min=0), "/models/0/c_comp/min", 0),
        (lambda _, m: m["c_comp"].update(typ=1.000001e-12), "/models/0/c_comp/typ", 1.000001e-12),
        (lambda _, m: m["pullup"].pop(), "/models/0/pullup/1", ABSENT),
        (lambda _, m: m["pullup"][0].__setitem__(1, True), "/models/0/pullup/0/1", True),
        (lambda _, m: m.update(vinl=0.8), "/models/0/vinl", 0.8),
        (lambda _, m: m["ramp"].update(r_load=75), "/models/0/ramp/r_load", 75),
        (lambda d, _: d["models"].append({"name": "b"}), "/models/1", {"name": "b"}),
        (lambda d, _: d.update(notes="Two"), "/notes", "Two"),
    ],
)
def test_a_wrong_missing_or_surplus_value_is_found(change, pointer, actual):
    assert wrong(change) == [(pointer, actual, "dump")]


@pytest.mark.parametrize(
    "change",
    [
        lambda _, m: m["c_comp"].update(typ=1.0000000001e-12),
        lambda _, m: m.update(vinl=None, gnd_clamp=[]),
        lambda _, m: m.update(my_own_key=1),
        lambda _, m: m["ramp"].update(r_load=50),
        lambda d, _: d.update(notes="Two lines"),
        lambda d, _: d.pop("schema_version"),
    ],
)
def test_what_no_simulator_would_notice_is_right(change):
    assert wrong(change) == []


def test_only_what_is_offered_is_compared():
    def change(_, model):
        model.update(name="b", vinl=1, pullup=None)

    assert [each[0] for each in wrong(change, ["/models/*/name"])] == ["/models/0/name"]
    assert len(wrong(change, ["core"])) == 3


def test_a_listed_value_is_reported_once_and_as_listed():
    found = wrong(lambda _, m: m.update(name="b"), listed={"/models/0/name": "a"})
    assert found == [("/models/0/name", "b", "listed")]


def test_the_required_values_are_those_that_a_simulator_needs():
    core = required("core")
    assert {"/components/*/pins", "/models/*/pullup", "/models/*/ramp/dv_dt_r"} <= set(core)
    assert not [each for each in core if "effective" in each or "algorithmic" in each]
    assert not_offered([""], ["core", "ami"], "7.0") == not_offered(["core"], ["core"], "3.2") == []
    assert "/models/*/algorithmic_model" in not_offered(["core"], ["core", "ami"], "7.0")
    typical = [each + "/typ" * each.endswith("/c_comp") for each in core]
    assert not_offered(typical, ["core"], "7.0") == ["/models/*/c_comp"]


def test_a_run_finds_a_value_that_no_case_lists(tmp_path):
    case = next(each for each in few_cases() if each.id == "waveforms/ramp/r-load-last")
    body = "answer['values']['components'][0]['pins'][0]['signal_name'] = 'x'"
    parser, report = like_the_reference(tmp_path, body), tmp_path / "run.json"
    ran = invoke("run", *parser, "--case", case.id, "--level", "reader", "--report", report)
    assert (ran.exit_code, '"x" (the reference\'s dump)' in ran.stdout) == (1, True)
    assert [source(each) for each in Run.load(report).results[0].mismatches] == ["dump"]
