"""One fault gives few findings, and they say what is so."""

import importlib
from pathlib import Path

import pytest

import ibis_corpus
import ibis_refimpl
from ibis_spec import standard
from refimpl.samples import CHIP, load

TOOLS = Path(__file__).parents[2] / "tools"
CASES = ibis_corpus.load(large=False)
BY_ID = {case.id: case for case in CASES}


def changed(id, old, new):
    data = BY_ID[id].path.read_bytes()
    assert old.encode() in data
    data = data.replace(old.encode(), new.encode(), 1)
    return ibis_refimpl.load(BY_ID[id].path, data=data).report()


@pytest.mark.slow
def test_deleting_a_line_seldom_gives_many_findings(monkeypatch):
    monkeypatch.syspath_prepend(TOOLS)
    tool = importlib.import_module("delete_lines")
    tries = tool.sample(tool.deletions(CASES), 3000, seed=1)
    counts = [len(rules) for _, rules in tool.findings(tries)]
    assert len(counts) == 3000 and sum(map(bool, counts)) > 1000
    assert sum(each <= tool.MOST_FINDINGS for each in counts) >= tool.LEAST_SHARE * len(counts)


def test_a_waveform_without_its_keyword_is_one_error():
    report = changed("waveforms/rows/falling-1000-rows-in-4.0", "[Falling Waveform]\n", "")
    (finding,) = report.findings
    assert (finding.rule, finding.line) == ("ramp/unknown-parameter", 31)
    assert finding.message.endswith("Waveform] missing above line 31?")


def test_a_model_without_its_keyword_is_one_error():
    (finding,) = load(CHIP.replace("[Model] buf\n", "")).report().findings
    assert finding.severity == "error"
    assert finding.message.endswith("is [Model] missing above line 14?")


def test_pins_without_their_keyword_are_one_run_of_lines():
    report = load(CHIP.replace("[Pin] signal_name model_name\n", "")).report()
    assert [each.rule for each in report.findings] == ["pin/missing", "package/unknown-parameter"]
    assert "from here to line 12" in report.findings[1].message


def test_faults_of_their_own_are_not_taken_for_a_lost_keyword():
    report = load(CHIP.replace(" = ", " ").replace("2pF", "two")).report()
    assert [each.line for each in report.errors] == [16, 17, 18]
    assert not any("missing above" in each.message for each in report.errors)


def test_an_open_sink_that_is_off_is_not_held_to_a_pullup():
    (finding,) = ibis_refimpl.check(BY_ID["waveforms/load-line/open-sink-off"].path).findings
    assert "Pullup" not in finding.message
    assert finding.message.endswith("its fixture gives 3.3 V")


@pytest.mark.parametrize(
    "id",
    [
        "interconnect/set/unlisted-in-7.1",
        "interconnect/set/unlisted-in-7.2",
        "model/terminator/rgnd-in-input-in-7.1",
        "ami/later-parameter/version-8.0",
    ],
)
def test_what_a_later_text_may_allow_is_unsupported(id):
    assert ibis_refimpl.check(BY_ID[id].path).verdict == "unsupported"


def test_a_later_ami_parameter_is_given_its_version():
    id = "ami/later-parameter/version-7.2"
    assert "came with AMI 7.2" in ibis_refimpl.check(BY_ID[id].path).notes[0].message
    assert "before AMI_Version 7.2" in changed(id, '"7.2"', '"7.0"').errors[0].message
    assert "mean Modulation_Levels?" in changed(id, "_Levels", "_Level").notes[0].message


def test_a_derived_rule_is_a_sentence_about_its_keyword():
    rules, profile = standard().rules, standard().profile("7.0")
    said = "In [Add Submodel], mode is Driving, Non-Driving or All."
    assert rules["add-submodel/bad-choice"].statement == said
    derived = [e for e in profile.rules.values() if e.derived and e.id not in profile.stated]
    assert len(derived) > 300
    for rule in derived:
        assert all(f"[{profile.keywords[id].name}]" in rule.statement for id in rule.keywords)
        assert "]: " not in rule.statement and "  " not in rule.statement
