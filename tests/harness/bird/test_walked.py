"""Two BIRDs written by following the committee's guide, and the slips made on the way."""

import shutil
import tomllib
from pathlib import Path

import pytest

import ibis_refimpl
from harness.bird_support import FILE, bird_json, write_draft
from harness.runner_support import invoke
from ibis_harness.bird.impact.measuring import _of_drafts
from ibis_harness.bird.impact.shifts import Side, compare

WALKED = Path(__file__).parents[2] / "data" / "proposals" / "walked"
MERGED, TRAINING = WALKED / "merged", WALKED / "training"


def edited(tmp_path, source, old, new):
    folder = shutil.copytree(source, tmp_path / source.name)
    text = (folder / "draft.toml").read_text()
    assert old in text
    (folder / "draft.toml").write_text(text.replace(old, new, 1))
    return folder


def remarks(folder):
    review = bird_json("check", folder, "--count", 0)[1]
    return [f"{each['severity']}: {each['message']}" for each in review["remarks"]]


@pytest.mark.parametrize(("folder", "rules"), [(MERGED, 11), (TRAINING, 2)])
def test_each_rule_has_a_case_and_the_document_agrees(folder, rules):
    code, review = bird_json("check", folder, "--count", 0, "--strict")
    assert (code, review["rules"], review["untested"]) == (0, rules, []), review
    code, outcome = bird_json("examples", folder, folder / "bird.txt")
    assert (code, sum(bool(each["intended"]) for each in outcome["examples"])) == (0, 1)


def test_an_expression_takes_the_place_of_a_rule_in_python(tmp_path):
    body = '[rules."component/blank-in-name"]\nrequire = "self.name != \'chip\'"\n'
    folder = write_draft(tmp_path, body)

    def count(name):
        data = FILE.format("").replace("[Component] chip", f"[Component] {name}").encode()
        findings = ibis_refimpl.load("chip.ibs", [folder], data=data).report().findings
        return sum(each.rule == "component/blank-in-name" for each in findings)

    assert (count("a chip"), count("chip")) == (0, 1)


@pytest.mark.parametrize(
    ("source", "old", "new", "said"),
    [
        (MERGED, '[rules."merged-pins/duplicate"]\nreplace = true', "", "holds only from 6.1"),
        (
            MERGED,
            '"pin in self.rows.flatten()"',
            '["row in self.rows", "pin in row.pins"]',
            "write row alone",
        ),
        (
            TRAINING,
            'version = "7.0"',
            'version = "6.1"',
            "needs BCI_Protocol, which exists from 7.0",
        ),
        (
            TRAINING,
            "[tables",
            '[tables.ami-reserved-parameters.BCI_Protocol]\nfirst_ami_version = "6.1"\n[tables',
            "requires what exists only later: BCI_ID",
        ),
        (
            TRAINING,
            "[tables",
            '[rules."a/b"]\nkeyword = "BCI_Timeout_UI"\nstatement = "S"\nrequire = "true"\n[tables',
            "BCI_Timeout_UI is an AMI parameter",
        ),
    ],
)
def test_a_slip_is_an_error_that_names_its_cause(tmp_path, source, old, new, said):
    (remark,) = remarks(edited(tmp_path, source, old, new))
    assert remark.startswith("error") and said in remark


def test_a_fragment_is_compared_in_the_version_of_its_draft():
    before, after = Side(None, ()), Side(None, (str(MERGED),))
    shifts = [compare(each, before, after).shift for each in _of_drafts(before, after)]
    # IBIS 6.0 has no [Merged Pins], so none of these was legal.
    found = [(each.subject.path.name, each.kind, each.version) for each in shifts if each]
    assert found == [("legal.ibs", "allowed", "6.0")]


def test_show_gives_the_names_that_a_faulty_rule_needs(tmp_path):
    folder = edited(tmp_path, MERGED, "named(self.name)", "named(self.pin)")
    result = invoke("bird", "show", "Merged Pins", "--draft", folder)
    assert result.exit_code == 0
    for each in ("rules are left out", "self.name: text", "it is merged_pins, a list"):
        assert each in result.stdout


def test_show_offers_the_names_of_the_file_and_of_the_drafts_version():
    assert "file.components: a list" in invoke("bird", "show", "file").stdout
    assert "self.bus_labels" in invoke("bird", "show", "Component").stdout
    own = invoke("bird", "show", "Component", "--draft", MERGED).stdout
    assert "self.pins" in own and "self.bus_labels" not in own


def test_a_dependency_is_named_if_no_case_or_example_tests_it(tmp_path):
    folder = shutil.copytree(TRAINING, tmp_path / "training")
    (folder / "cases" / "alone.ami").unlink()
    both = ["ami-reserved/companion-alone", "ami-reserved/companion-missing"]
    assert bird_json("check", folder, "--count", 0)[1]["untested"] == both[:1]
    outcome = bird_json("examples", folder, folder / "bird.txt")[1]
    assert [each["rule"] for each in outcome["not_applied"]] == both


def test_the_first_version_of_a_parameter_is_compared_with_the_document(tmp_path):
    folder = edited(tmp_path, TRAINING, 'version = "7.0"', 'version = "6.1"')
    code, outcome = bird_json("examples", folder, folder / "bird.txt")
    said = "BCI_Timeout_UI is illegal before AMI_Version 7.0, and the draft has it from 6.1"
    assert (code, [each["message"] for each in outcome["differences"]]) == (1, [said])


def test_new_takes_the_title_the_first_version_and_the_key(tmp_path):
    def started(source):
        folder = tmp_path / source.name
        invoke("bird", "new", folder, "--from", source / "bird.txt", "--over", "6.0")
        return (folder / "draft.toml").read_text()

    text = started(TRAINING)
    manifest = tomllib.loads(text)
    assert manifest["draft"]["title"] == "A time limit for link training"
    assert 'first_ami_version = "7.0"' in text and "<string>" not in text
    assert tomllib.loads(started(MERGED))["keywords"]["Merged Pins"]["key"] == "merged_pins"


@pytest.mark.slow
def test_the_review_says_what_each_example_shows(tmp_path):
    page = tmp_path / "review.md"
    document = ("--document", TRAINING / "bird.txt")
    assert invoke("bird", "review", TRAINING, *document, "--markdown", page).exit_code == 1
    text = page.read_text().replace("\\", "")
    assert "illegal on purpose, and breaks ami-reserved/type" in text
    assert "Legal beside BCI_Protocol" in text
    assert "for lack of a whole .ami file: ami-reserved/companion-alone" in text
    # A file that has BCI_Protocol today lacks the new parameter.
    assert "BREAKS backward compatibility" in text
