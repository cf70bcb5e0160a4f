"""The loop of fixing: --failed, --max-failures, progress, --smoke, and a run that stops early."""

import re

import pytest

from harness.runner_support import (
    GOOD,
    Ran,
    as_command,
    as_jsonl,
    illegal,
    invoke,
    legal,
    write_corpus,
)
from ibis_harness.rendering import progress

ONE = ("--jobs", "1")
# It misses the fault, and rejects the odd file.
TWO_DEFECTS = "answer['verdict'] = 'illegal' if 'ODD' in text else 'legal'"


def many(folder, count=40):
    cases = [legal(f"core/end/n{n:02}", GOOD + b"ODD\n" * (n % 2)) for n in range(count)]
    write_corpus(folder / "corpus", cases)


def names(ran):
    return {each.id.rpartition("/")[2] for each in ran.run.results}


def test_failed_runs_the_failures_and_their_twins(tmp_path):
    first = Ran(tmp_path, *as_jsonl(tmp_path, TWO_DEFECTS))
    assert first.failures == {"bad": "false accept", "odd": "false reject"}
    again = Ran(tmp_path, *as_jsonl(tmp_path), "--failed", first.path, report="again.json")
    assert (names(again), again.failures) == ({"bad", "good", "odd"}, {})
    assert again.run.partial
    done = invoke("run", *as_jsonl(tmp_path), "--failed", again.path)
    assert (done.exit_code, "Nothing failed" in done.stdout) == (0, True)


def test_a_cause_is_chosen_by_rank_or_by_id(tmp_path):
    parser = as_jsonl(tmp_path, TWO_DEFECTS)
    first = Ran(tmp_path, *parser)
    rank, cause = next(e for e in enumerate(first.run.causes, 1) if e[1].outcome == "false reject")
    for name in (rank, cause.id):
        again = Ran(tmp_path, *parser, "--failed", first.path, "--cause", name, report="2.json")
        assert names(again) == {"odd"}
    unknown = Ran(tmp_path, *parser, "--failed", first.path, "--cause", "9", report="3.json")
    assert (unknown.code, "has no cause 9" in unknown.err) == (2, True)


def test_failed_does_not_pass_by_running_the_reference_instead(tmp_path):
    first = Ran(tmp_path, *as_jsonl(tmp_path, TWO_DEFECTS))
    done = invoke("run", "--failed", first.path)
    assert (done.exit_code, "choose the parser" in done.stderr) == (2, True)


def test_max_failures_stops_and_keeps_the_results(tmp_path):
    many(tmp_path)
    ran = Ran(tmp_path, *as_jsonl(tmp_path, TWO_DEFECTS), "--max-failures", 3, *ONE)
    assert (ran.code, len(ran.failures), ran.run.complete) == (1, 3, False)
    assert "Stopped at --max-failures 3" in ran.out


def test_known_failures_do_not_count_towards_max_failures(tmp_path):
    many(tmp_path)
    parser, known = as_jsonl(tmp_path, TWO_DEFECTS), tmp_path / "known.txt"
    Ran(tmp_path, *parser, "--write-known-failures", known)
    ran = Ran(tmp_path, *parser, "--known-failures", known, "--max-failures", 1)
    assert (ran.code, len(ran.failures), ran.run.complete) == (0, 20, True)


def test_a_log_gets_lines_of_progress(tmp_path, monkeypatch):
    many(tmp_path, 4)
    parser = as_jsonl(tmp_path, TWO_DEFECTS)
    monkeypatch.setattr(progress, "SECONDS_BETWEEN_LINES", 0)
    ran = Ran(tmp_path, *parser, *ONE)
    counts = re.findall(r"(?m)^(\d) of 4 done, (\d) failing", ran.err)
    assert counts == [("1", "0"), ("2", "1"), ("3", "1"), ("4", "2")]
    assert " done, " not in ran.out
    monkeypatch.setattr(progress, "SECONDS_BETWEEN_LINES", 1000)
    assert " done, " not in Ran(tmp_path, *parser).err


def test_a_run_stops_when_the_adapter_keeps_failing(tmp_path):
    many(tmp_path)
    parser = as_jsonl(tmp_path, "answer.update(verdict='adapter error', message='no attribute x')")
    ran = Ran(tmp_path, *parser, *ONE)
    assert (ran.code, len(ran.run.results)) == (1, 25)
    assert re.search("Stopped: the adapter failed on 25 of 25 files.*no attribute x", ran.out)
    assert len(Ran(tmp_path, *parser, "--keep-going").run.results) == 40


def test_a_run_stops_when_no_verdict_ever_comes(tmp_path):
    many(tmp_path)
    ran = Ran(tmp_path, *as_command(tmp_path, "print('no licence'); sys.exit(7)"), *ONE)
    assert (ran.code, len(ran.run.results)) == (1, 25)
    assert re.search("Stopped: no verdict came.*no licence", ran.out)


def test_a_parser_that_answers_once_and_then_crashes_is_heard_out(tmp_path):
    cases = [legal(f"core/end/n{n:02}", GOOD + b"ODD\n") for n in range(30)]
    write_corpus(
        tmp_path / "corpus", [*cases, legal("core/end/z"), illegal("core/end/y", "core/end/z")]
    )
    ran = Ran(tmp_path, *as_jsonl(tmp_path, "if 'ODD' in text: answer['verdict'] = 'crash'"), *ONE)
    assert (ran.run.complete, len(ran.failures)) == (True, 30)


NAMES = r"""
import re
found = re.findall(r'(?im)^\[model\]\s*(\S+)', text)
answer['values'] = {'models': [{'name': each} for each in found]}
"""


@pytest.mark.parametrize(
    ("defect", "code", "said"),
    [
        ("", 0, '/models/*/name (3): "bidir"'),
        ("if 'Submodel]' in text: answer['verdict'] = 'adapter error'", 1, "common constructs."),
        (
            "if len(found) > 2: answer['values']['models'][2]['name'] = 'x'",
            1,
            "WRONG /models/*/name",
        ),
    ],
)
def test_smoke_tries_common_constructs_and_shows_the_values(tmp_path, defect, code, said):
    parser = as_jsonl(tmp_path, NAMES + defect, hello="offers=['/models/*/name']")
    done = invoke("run", *parser, "--smoke", "--level", "reader")
    assert (done.exit_code, said in done.stdout) == (code, True), done.output
