"""Small inputs made after public bug reports. inputs.json gives the right result and its source."""

import json
from pathlib import Path

import pytest

import ibis_refimpl

FOLDER = Path(__file__).parents[2] / "data" / "inputs"
INPUTS = json.loads((FOLDER / "inputs.json").read_bytes())
# The rule that must give the result, so that no other finding passes for it.
RULES = {
    "no_vmeas_a": "quality/test-load-missing",
    "ramp_dv_a": "quality/ramp-dv",
    "isso_vcc_a": "quality/isso-not-zero",
    "threshold_a": "quality/threshold-outside-supply",
    "clamp_leak_a": "quality/clamp-leakage",
    "vmeas_reach_a": "quality/vmeas-unreachable",
    "vmeas_window_a": "quality/vmeas-outside-thresholds",
    "huge_current_a": "quality/current-too-large",
    "no_iv_a": "quality/driver-table-missing",
    "package_value_a": "quality/package-value",
    "no_victim_a": "quality/no-victim",
    "c_comp_part_a": "quality/c-comp-parts",
}
ORDINARY = {
    "load_line_a": "waveform/incomplete",
    "mutual_c_a": "matrix/capacitance-far-from-dominant",
    "blank_name_a": "component/blank-in-name",
    "ami_out_a": "ami-parameter/format-missing",
}


def result(report):
    return "error" if report.errors else "warning" if report.warnings else "quiet"


@pytest.mark.parametrize("entry", INPUTS, ids=lambda entry: entry["name"])
def test_an_input_gives_its_result(entry):
    report = ibis_refimpl.check(FOLDER / entry["file"], quality=True)
    assert result(report) == entry["expect"]
    if rule := RULES.get(entry["name"]):
        assert [each.rule for each in report.warnings] == [rule]
    if rule := ORDINARY.get(entry["name"]):
        assert [each.rule for each in ibis_refimpl.check(FOLDER / entry["file"]).findings] == [rule]
    if word := entry.get("message_avoids"):
        assert [each for each in report.findings if word in each.message] == []


@pytest.mark.parametrize("entry", INPUTS, ids=lambda entry: entry["name"])
def test_its_twin_is_quiet(entry):
    report = ibis_refimpl.check(FOLDER / entry["twin"], quality=True)
    assert (report.verdict, result(report)) == ("legal", "quiet")


def test_all_twenty_are_here():
    assert len(INPUTS) == 20
