"""`export` and `run --corpus` take a user's draft."""

import json
import shutil
import sys
from pathlib import Path

import pytest

import ibis_corpus
import ibis_refimpl
from harness.bird_support import FILE, WEIGHT, write_draft
from harness.runner_support import invoke
from ibis_harness.bird.cases import cases_of
from ibis_harness.bird.trial.corpus import whole
from ibis_harness.bird.trial.loading import load
from ibis_spec import standard

EXAMPLE = Path(__file__).parents[3] / "examples" / "bird" / "pin-current"
ON_MODEL = '[keywords.Heat]\nparents = ["Model"]\nargument = { type = "number" }\n'


@pytest.mark.slow
def test_a_vendor_runs_the_export_without_the_draft(tmp_path):
    draft, out = shutil.copytree(EXAMPLE, tmp_path / "draft"), tmp_path / "out"
    assert invoke("export", out, "--corpus", draft).exit_code == 0
    cases = {each.id: each for each in ibis_corpus.load(out)}
    own = cases["pin-current/cases/illegal"]
    lines = own.path.read_text().split("\n")
    assert [lines[each.line - 1] for each in own.errors] == ["A1     1.5", "G1     2.5"]
    assert ibis_refimpl.check(cases[own.twin].path, [draft]).verdict == "legal"
    assert "pin-current/cases/receiver.ami" in cases
    shutil.rmtree(draft)
    assert invoke("run", "--corpus", out, "--jobs", 1).exit_code == 0


@pytest.mark.slow
def test_a_parser_is_tried_on_the_draft_without_a_claim(tmp_path):
    draft = write_draft(tmp_path, cases__a_ibs="[Pin Weight]\nA1 1\n")
    command, report = f'"{sys.executable}" -S -c pass {{file}}', tmp_path / "run.json"
    result = invoke("run", "--corpus", draft, "--command", command, "--report", report, "--jobs", 1)
    outcomes = {each["outcome"] for each in json.loads(report.read_text())["results"]}
    assert result.exit_code == 1 and len(outcomes) == 2 and "pass" in outcomes
    assert invoke("report", report, "--html", tmp_path / "a.html").exit_code in (0, 1)
    assert (tmp_path / "a.html").is_file()


@pytest.mark.parametrize(
    ("body", "text"),
    [
        (WEIGHT, "[Pin Weight]\nB7 1\nB8 0 | expect error pin-weight/out-of-range\n"),
        (WEIGHT, "[Component] c\n[Pin] signal_name model_name\nA1 D rx\n...\n[Pin Weight]\nA1 1\n"),
        (WEIGHT, FILE.format("[Pin Weight]\nA1 1\n")),
        (ON_MODEL, "[Heat] 1\n"),
        (ON_MODEL, "[Model] tx\nModel_type Output\n[Heat] x | expect error heat/bad-number\n"),
    ],
)
def test_a_part_of_a_file_is_made_whole(tmp_path, body, text):
    draft = standard().draft(write_draft(tmp_path, body, cases__a_ibs=text))
    case = whole(cases_of(draft)[0], [draft])
    (tmp_path / case.file).write_bytes(case.files()[case.file])
    errors = ibis_refimpl.check(tmp_path / case.file, [draft]).errors
    assert [(e.rule, e.line) for e in errors] == [(e.rule, e.line) for e in case.errors]
    assert len(errors) == text.count("expect")


def test_what_is_left_out_is_said_and_a_failing_case_stops_it(tmp_path):
    part = "[Pin Weight]\nA1 1\n[Package Model] elsewhere\n"
    result = invoke(
        "export", tmp_path / "out", "--corpus", write_draft(tmp_path, cases__a_ibs=part)
    )
    assert result.exit_code == 0 and "left out: cases/a.ibs" in result.stderr
    failing = write_draft(tmp_path, name="failing", cases__a_ibs="[Pin Weight]\nA1 0\n")
    result = invoke("export", tmp_path / "other", "--corpus", failing)
    assert result.exit_code == 2 and "bird check" in result.stderr


def test_no_python_comes_with_a_folder_of_cases(tmp_path):
    draft = write_draft(tmp_path, head='python = "rules.py"', rules_py="")
    assert invoke("export", tmp_path / "out", "--corpus", draft).exit_code == 0
    assert not (tmp_path / "out" / "drafts").exists()
    shutil.copytree(draft, tmp_path / "out" / "drafts" / "weight")
    assert load(tmp_path / "out").drafts == []
