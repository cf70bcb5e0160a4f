"""What a case cannot state: the words and columns of findings."""

import pytest

import ibis_refimpl
from ibis_refimpl.model import limits
from refimpl.samples import CHIP, load, with_component_keyword


def only_error(text):
    (finding,) = load(text).report().errors
    return finding


def test_a_misspelled_keyword_gets_a_suggestion_and_is_not_also_missed():
    finding = only_error(CHIP.replace("[Manufacturer]", "[Manufactuer]"))
    assert "did you mean [Manufacturer]?" in finding.message


def test_a_keyword_that_is_too_new_names_its_first_version():
    text = with_component_keyword("[Bus Label] signal_name\nV1 VDD").replace("7.0", "6.1")
    assert "IBIS 7.0" in only_error(text).message


@pytest.mark.parametrize(
    ("old", "new", "line", "column"),
    [
        ("L_pkg 2nH 1nH", "L_pkg\t2nH  x1nH", 8, 12),
        ("1 SIG buf", "1 SIG  other", 11, 8),
        ("3.3 3.0 3.6", "3.3 3.0 high", 19, 25),
        ("Model_type Input", "  Model_type Inptu", 15, 14),
    ],
)
def test_a_finding_points_at_the_word(old, new, line, column):
    finding = only_error(CHIP.replace(old, new))
    assert (finding.line, finding.column) == (line, column)


def test_every_fault_of_a_file_is_reported_in_one_run():
    text = CHIP.replace("0.5pF", "half").replace("8 VDD", "123456 VDD").replace("[End]\n", "")
    found = {each.rule for each in load(text).report().errors}
    assert found == {"package/bad-number", "pin/too-long", "end/missing"}


def test_findings_past_the_limit_of_a_rule_are_counted():
    rows = "".join(f"P{n} S{n} absent{n}\n" for n in range(limits.FINDINGS_PER_RULE + 7))
    found = load(CHIP.replace("8 VDD", f"{rows}8 VDD")).report().errors
    assert len(found) == limits.FINDINGS_PER_RULE
    assert "and 7 more" in found[-1].message


def test_a_forced_version_takes_the_place_of_the_declared_one(tmp_path):
    path = tmp_path / "chip.ibs"
    path.write_text(with_component_keyword("[Bus Label] signal_name\nV1 VDD"))
    assert ibis_refimpl.check(path).verdict == "legal"
    report = ibis_refimpl.check(path, version="6.1")
    assert (report.version, report.verdict) == ("6.1", "illegal")
