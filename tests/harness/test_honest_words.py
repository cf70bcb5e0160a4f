"""No output says more than its run has shown."""

import json

import pytest

from harness.certify.support import like_the_reference
from harness.runner_support import Ran, as_command, as_jsonl, invoke

FORMATS = {"markdown": "md", "badge": "svg", "junit": "xml"}


def outputs(folder, report):
    options = [word for name, end in FORMATS.items() for word in (f"--{name}", folder / f"o.{end}")]
    ran = invoke("report", report, *options, "--check")
    texts = {name: (folder / f"o.{end}").read_text("utf-8") for name, end in FORMATS.items()}
    return ran.exit_code, texts | {"terminal": ran.stdout}


def test_a_reader_gives_the_required_values_and_every_output_has_three_figures(tmp_path):
    parser = like_the_reference(tmp_path, "answer['verdict'] = 'legal'")
    report = tmp_path / "run.json"
    invoke(
        "run", *parser, "--case", "header/file-rev/missing", "--level", "reader", "--report", report
    )
    code, texts = outputs(tmp_path, report)
    assert (code, "reader: accepted 100%, values 100%, caught 0%" in texts.pop("badge")) == (
        0,
        True,
    )
    for text in texts.values():
        assert "Conforms as a reader" in text and "0 of 1 (0%)" in text
        assert all(e in text for e in ("legal files accepted", "values right", "faults caught"))


def test_a_program_that_gives_no_values_is_called_no_reader(tmp_path):
    ran = Ran(tmp_path, *as_command(tmp_path, verdict="False"), "--level", "reader")
    code, texts = outputs(tmp_path, ran.path)
    assert (ran.code, code) == (0, 0)
    assert "no level is earned" in texts.pop("junit")  # It records the level that was asked for.
    assert not [name for name, text in texts.items() if "reader" in text.replace(str(tmp_path), "")]


def test_a_parser_that_declines_a_claimed_case_does_not_conform(tmp_path):
    ran = Ran(tmp_path, *as_jsonl(tmp_path, "if 'ODD' in text: answer['verdict'] = 'unsupported'"))
    code, texts = outputs(tmp_path, ran.path)
    assert (ran.code, code, str(ran.run.figures().accepted)) == (0, 0, "1 of 2 (50%)")
    for text in (ran.out, *texts.values()):
        assert "declined" in text and "conforms" not in text.lower()


@pytest.mark.parametrize("also_the_verdict", [False, True])
def test_an_edited_report_fails_the_check(tmp_path, also_the_verdict):
    ran = Ran(tmp_path, *as_command(tmp_path, verdict="False"))
    data = json.loads(ran.path.read_bytes())
    for each in (each for each in data["results"] if each["outcome"] == "false accept"):
        each.update(outcome="pass", verdict="illegal" if also_the_verdict else "legal")
    ran.path.write_text(json.dumps(data))
    code, texts = outputs(tmp_path, ran.path)
    assert (code, "edited" in texts.pop("badge")) == (1, True)
    assert all("changed after its run" in text for text in texts.values())
