"""Made-up BIRDs: what they require needs no Python, and their mistakes are found."""

import tomllib
from pathlib import Path

import pytest

import ibis_refimpl
from harness.bird_support import bird_json, write_draft
from ibis_spec import standard

PROPOSALS = Path(__file__).parents[2] / "data" / "proposals"
REQUIREMENTS = [
    pytest.param(name, each, id=f"{name}-{index}")
    for name, listed in tomllib.loads((PROPOSALS / "requirements.toml").read_text()).items()
    for index, each in enumerate(listed, 1)
]


def folders(*kinds):
    found = [each for kind in kinds for each in sorted((PROPOSALS / kind).iterdir())]
    return [pytest.param(each, id=f"{each.parent.name}/{each.name}") for each in found]


def check(folder):
    return bird_json("check", folder, "--count", 0)


def test_there_are_52_requirements_and_no_python():
    assert len(REQUIREMENTS) == 52
    drafts = [standard().draft(each) for each in (PROPOSALS / "complete").iterdir()]
    assert [(each.python, each.module) for each in drafts] == [(None, None)] * 7


@pytest.mark.parametrize(("name", "requirement"), REQUIREMENTS)
def test_a_file_that_breaks_a_requirement_gets_its_finding_on_its_line(name, requirement):
    folder = PROPOSALS / "complete" / name
    (path,) = (folder / "cases").glob("legal.*")
    text = path.read_text()
    assert ibis_refimpl.check(path, [folder]).verdict == "legal"
    for old, new in requirement["edits"]:
        assert old in text
        text = text.replace(old, new, 1)
    line = text.count("\n", 0, text.index("|!")) + 1
    report = ibis_refimpl.load(path, [folder], data=text.encode()).report()
    severity = requirement.get("severity", "error")
    found = [each for each in report.findings if each.severity in (severity, "error")]
    also = requirement.get("also", ())
    assert [(e.rule, e.line) for e in found if e.rule not in also] == [(requirement["rule"], line)]


@pytest.mark.parametrize("folder", folders("sound", "complete"))
def test_a_sound_draft_has_no_remark_and_keeps_its_cases(folder):
    code, review = check(folder)
    said = [each["message"].partition(",")[0] for each in review["remarks"]]
    outdated = [
        "the rule merged-pins/empty no longer fits",
        "without the standard's body of [Merged Pins]",
    ]
    outdated *= folder.name.endswith("replaced")
    assert (code, said, [each for each in review["cases"] if each["faults"]]) == (0, outdated, [])


def test_the_rules_on_a_replaced_keyword_do_not_misread_it():
    text = (PROPOSALS / "complete" / "merged-pins" / "cases" / "legal.ibs").read_text()
    data = text.replace("Joined", "Merged").encode()
    draft = PROPOSALS / "sound" / "merged-pins-replaced"
    assert ibis_refimpl.load("legal.ibs", [draft], data=data).report().errors == ()


CAUSES = {
    "ami-name-taken": (6, "the standard already has Tx_DCD"),
    "end-keyword-taken": (8, "[End Model Data] closes [Model Data] already"),
    "misspelt-ami-key": (11, "directon; did you mean direction?"),
    "misspelt-choice": (9, "never Open_snk; did you mean Open_sink?"),
    "misspelt-limit": (6, "did you mean pin-name-length?"),
    "name-differs-by-case": (7, "VINL is another spelling of Vinl"),
    "no-legal-terminator": (19, "no [Model] with Model_type Terminator can be legal"),
    "short-ami-entry": (7, "usage; did you mean usages?"),
    "half-a-limit": (7, "[Pin EMI] pin, [Pin Numbers]; to change them all, set [limits.pin-name"),
    "model-type-without-rules": (7, "no rule names the new Model_type Output_PAM4"),
    "row-or-sub-parameter": (8, "whose pin is Mode is read as that sub-parameter"),
}


@pytest.mark.parametrize("folder", folders("flawed", "doubtful"))
def test_a_flaw_fails_and_a_doubt_warns_with_its_cause(folder):
    code, review = check(folder)
    line, cause = CAUSES[folder.name]
    first, is_flawed = review["remarks"][0], folder.parent.name == "flawed"
    assert first["severity"] == ("error" if is_flawed else "warning")
    # The legal case of half-a-limit has a long pin in [Diff Pin], just as the warning says.
    assert code == (is_flawed or folder.name == "half-a-limit")
    assert first["line"] == line and cause in first["message"]


@pytest.mark.parametrize(
    ("name", "targets"),
    [("next-version", ["[Heat Limit]", "[Heat Limit] T_max"]), ("dc-offset", ["DC_Offset"])],
)
def test_what_a_draft_adds_is_generated_even_for_a_later_version_or_ami(name, targets):
    code, review = bird_json("check", PROPOSALS / "sound" / name, "--count", 1)
    assert (code, [each["target"] for each in review["satisfied"] if each["legal"]]) == (0, targets)


def test_a_draft_that_takes_the_rows_from_a_generated_keyword_gets_a_review(tmp_path):
    body = '[keywords."Diff Rising Waveform Near"]\nrows.remove = true\n'
    review = bird_json("check", write_draft(tmp_path, body), "--count", 1)[1]
    assert [each["target"] for each in review["satisfied"]] == ["[Diff Rising Waveform Near]"]
