"""A run that is cut short keeps what it has done, and can go on."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from harness.certify.support import CLAIM, certify, short_exam
from harness.runner_support import Ran, as_command, as_jsonl, invoke, write_corpus
from ibis_harness.scoring.results import Run

posix = pytest.mark.skipif(os.name == "nt", reason="uses signals")
# The parser notes each file that it is asked about, and acts on the third if `armed` exists.
THIRD = """
with open({log!r}, "a") as log:
    log.write("x")
if os.path.exists({armed!r}) and os.path.getsize({log!r}) == 3:
    os.remove({armed!r})
    {act}
"""


class Parser:
    def __init__(self, folder, act, connect=as_command):
        self.log, self.armed = folder / "asked", folder / "armed"
        body = THIRD.format(log=str(self.log), armed=str(self.armed), act=act)
        self.options = (*connect(folder, body), "--jobs", "1")

    def arm(self):
        self.armed.touch()
        self.log.write_text("")

    @property
    def asked(self):
        return len(self.log.read_text())


def stopping(number):
    return f"os.kill(os.getppid(), {number:d}); time.sleep(5); os._exit(9)"


def outcomes(run):
    return [(each.id, each.outcome, each.output) for each in run.results]


@posix
@pytest.mark.parametrize("connect", [as_command, as_jsonl])
def test_an_interrupt_keeps_both_reports_and_resuming_asks_only_the_rest(tmp_path, connect):
    parser = Parser(tmp_path, stopping(signal.SIGTERM), connect)
    whole = Ran(tmp_path, *parser.options)
    earlier, needed, before = whole.path.read_bytes(), parser.asked, outcomes(whole.run)
    parser.arm()
    cut = Ran(tmp_path, *parser.options)
    partial = Run.load(tmp_path / "run.partial.json")
    assert (cut.code, cut.path.read_bytes()) == (130, earlier)
    assert (partial.complete, len(partial.results)) == (False, 2)
    assert "--resume" in cut.err
    resumed = Ran(tmp_path, *parser.options, "--resume")
    assert (resumed.code, outcomes(resumed.run)) == (whole.code, before)
    assert parser.asked == needed + 1
    assert [each.name for each in tmp_path.glob("run.*")] == ["run.json"]


@posix
def test_a_killed_run_resumes_past_a_torn_line(tmp_path):
    parser = Parser(tmp_path, "os.kill(os.getppid(), 9)")
    before, needed = outcomes(Ran(tmp_path, *parser.options).run), parser.asked
    parser.arm()
    files = ["--corpus", tmp_path / "corpus", "--report", tmp_path / "run.json"]
    words = [sys.executable, "-m", "ibis_harness", "run", *parser.options, *files]
    assert subprocess.run(words, capture_output=True).returncode == -signal.SIGKILL
    journal = tmp_path / "run.json.journal"
    journal.write_bytes(journal.read_bytes()[:-20])
    assert outcomes(Ran(tmp_path, *parser.options, "--resume").run) == before
    assert parser.asked == needed + 2


@posix
def test_the_answers_of_another_parser_are_not_taken(tmp_path):
    parser = Parser(tmp_path, stopping(signal.SIGTERM))
    parser.arm()
    assert Ran(tmp_path, *parser.options).code == 130
    other = Ran(tmp_path, *parser.options, "--timeout", "9", "--resume")
    assert other.code == 2
    assert "cannot resume: the parser's settings changed" in other.err
    with (tmp_path / "parser.py").open("a") as script:
        script.write("\n# fixed\n")
    assert "parser.py changed" in Ran(tmp_path, *parser.options, "--resume").err
    assert "starting anew" in Ran(tmp_path, *parser.options).err


@posix
def test_a_case_that_has_changed_is_asked_again(tmp_path):
    parser = Parser(tmp_path, stopping(signal.SIGTERM))
    parser.arm()
    assert Ran(tmp_path, *parser.options).code == 130
    (tmp_path / "corpus/core/end/good/a.ibs").write_text("FAULT")
    assert Ran(tmp_path, *parser.options, "--resume")["good"].outcome == "false reject"


@posix
@pytest.mark.slow
def test_a_certificate_is_resumed_with_its_seed_and_still_verifies(tmp_path):
    parser, out = Parser(tmp_path, stopping(signal.SIGTERM), as_jsonl), tmp_path / "out"
    parser.arm()
    with short_exam():
        cut = certify(out, *parser.options, *CLAIM)
        assert (cut.exit_code, list(out.glob("[!.]*"))) == (130, [])
        assert "--resume" in cut.stderr
        assert (
            "had the seed" in certify(out, *parser.options, *CLAIM, "--resume", "--seed", 1).stderr
        )
        assert certify(out, *parser.options, *CLAIM, "--resume").exit_code == 1
        assert "not certified" in invoke("verify", out).stdout.lower()
    made = json.loads((out / "certificate.json").read_bytes())
    assert f"seed {made['terms']['generated']['seed']}" in cut.stderr
    assert made["terms"]["generated"]["drawn"] is True
    assert (parser.asked, list(out.glob("*tmp"))) == (len(made["outcomes"]) + 1, [])


def test_resuming_needs_a_run_that_was_cut_short(tmp_path):
    parser = as_command(tmp_path)
    assert "there is no run to resume" in Ran(tmp_path, *parser, "--resume").err
    assert "--resume needs the --report" in invoke("run", *parser, "--resume").stderr
    (tmp_path / "run.json.journal").write_text("my diary")
    assert "is not an earlier output" in Ran(tmp_path, *parser).err
    head = {"format": "ibis-conformance journal", "schema_version": 2, "parser": {}, "notes": {}}
    (tmp_path / "run.json.journal").write_text(json.dumps(head))
    assert "no journal that this release reads" in Ran(tmp_path, *parser, "--resume").err


@posix
def test_a_program_that_disappears_costs_no_result(tmp_path):
    program = tmp_path / "prog"
    program.write_text('#!/bin/sh\ngrep -q ODD "$1" && rm "$0"\n! grep -q FAULT "$1"\n')
    program.chmod(0o755)
    ran = Ran(tmp_path, "--command", f"{program} {{file}}", "--jobs", "1")
    assert (ran.code, ran.run.complete) == (2, False)
    assert (ran["good"].outcome, ran["bad"].outcome) == ("pass", "pass")
    assert f"cannot run {program}" in ran.err
    assert "prog" in ran.out


def test_a_script_that_disappears_is_no_verdict(tmp_path):
    parser = Parser(tmp_path, "os.remove(__file__)")
    parser.arm()
    ran = Ran(tmp_path, *parser.options, "--claim", ".pkg")
    assert (ran.code, ran.run.complete) == (2, False)
    assert "parser.py disappeared during the run" in ran.err


@pytest.mark.parametrize("blocked", ["run.json", "known.txt"])
def test_an_output_that_fails_late_costs_neither_the_other_nor_the_summary(
    tmp_path, monkeypatch, blocked
):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    parser = Parser(tmp_path, f"os.mkdir({str(tmp_path / blocked)!r})")
    options = (*parser.options, "--write-known-failures", tmp_path / "known.txt")
    parser.arm()
    ran = Ran(tmp_path, *options)
    assert ran.code == 2
    assert f"{tmp_path / blocked} is a folder" in ran.err
    assert "egal files accepted" in ran.out
    (kept,) = [each for each in tmp_path.glob("*.json") if each.is_file()]
    assert Run.load(kept).complete
    assert str(kept) in ran.err
    (tmp_path / blocked).rmdir()
    asked = parser.asked
    assert (Ran(tmp_path, *options, "--resume").code, parser.asked) == (0, asked)


@pytest.mark.parametrize("option", ["--report", "--write-known-failures"])
def test_an_output_is_tried_before_the_parser_is_asked(tmp_path, option):
    parser = Parser(tmp_path, "pass")
    corpus = write_corpus(tmp_path / "corpus")
    result = invoke("run", *parser.options, "--corpus", corpus, option, Path(__file__) / "out")
    assert (result.exit_code, parser.log.exists()) == (2, False)
    assert "is not a folder" in result.stderr
