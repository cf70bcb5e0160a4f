"""Failures are grouped by the defect behind them."""

from pathlib import Path

import pytest

import ibis_corpus
from harness.runner_support import GOOD, invoke, legal, write_corpus
from ibis_corpus import Mismatch
from ibis_harness import causes
from ibis_harness.reports.causes import leading
from ibis_harness.scoring.results import Outcome, Result, Run

PLANTED = ("--function", f"{Path(__file__).with_name('planted.py')}:parse")
FIVE = {
    "Rejects legal files with [Diff Pin]",
    "Rejects legal files: ...: too many nested buffers",
    "Crashes in read_selector: IndexError: list index out of range",
    "Misreads the min and max of /models/*/temperature_range",
    "Misses the fault pin/undefined-model-name",
}


def rejected(name, output="", **fields):
    key, outcome = f"a/b/{name}", Outcome.FALSE_REJECT
    return Result(key, "7.0", "legal", outcome, verdict="illegal", output=output, **fields)


def misread(name, *mismatches):
    wrong = tuple(Mismatch(*each) for each in mismatches)
    key, outcome = f"a/b/{name}", Outcome.WRONG_VALUE
    return Result(key, "7.0", "legal", outcome, verdict="legal", mismatches=wrong)


def accepted(name):
    return Result(f"a/b/{name}", "7.0", "legal", Outcome.PASS, verdict="legal")


def cases_of(folder, **added):
    write_corpus(folder, [legal(f"a/b/{name}", GOOD + text) for name, text in added.items()])
    return {each.id: each for each in ibis_corpus.load(folder)}


def sizes(found):
    return [(each.title, len(each.cases)) for each in found]


def test_names_and_numbers_do_not_split_a_message(tmp_path):
    cases = cases_of(tmp_path, x=b"[Model] fast is in\n", y=b"[Model] dq\n", z=b"")
    results = [
        rejected("x", "line 4: buffer fast is in 2 banks"),
        rejected("y", "line 71: buffer dq is in 12 banks"),
        rejected("z", "the licence has expired"),
    ]
    assert sizes(causes.find(results, cases)) == [
        ("Rejects legal files: line ...: buffer ... is in ... banks", 2),
        ("Rejects legal files: the licence has expired", 1),
    ]


def test_a_long_message_is_not_split_by_where_it_is_cut():
    known = [f"Keyword {n}" for n in range(60)]
    results = [rejected(n, f"Block '{'x' * n}' is strange. Known: {known}") for n in range(1, 9)]
    assert [len(each.cases) for each in causes.find(results, {})] == [8]


def test_a_silent_parser_is_explained_by_the_construct(tmp_path):
    notes, date = b"[Notes] a\n", b"[Date] a\n"
    cases = cases_of(tmp_path, a=notes + date, b=notes, c=date, d=b"")
    (cause,) = causes.find([rejected("a"), rejected("b"), accepted("c"), accepted("d")], cases)
    assert (cause.title, cause.example) == ("Rejects legal files with [Notes]", "a/b/b")


def test_a_few_files_are_no_evidence_for_a_detail(tmp_path):
    cases = cases_of(tmp_path, a=b"[Date] 1:2\n", b=b"[Date] 3:4\n", c=b"[Date] x\n")
    results = [rejected("a", "out of handles"), rejected("b", "out of handles"), accepted("c")]
    assert [each.evidence for each in causes.find(results, cases)] == [""]


def test_an_unproven_case_is_charged_to_its_twin():
    unproven = Result("a/b/y", "7.0", "illegal", Outcome.UNPROVEN, verdict="illegal", twin="a/b/x")
    results = [rejected("w", "a lock is held"), rejected("x", "out of handles"), unproven]
    first, second = causes.find(results, {})
    assert (first.cases, first.example, second.cases) == (("a/b/x", "a/b/y"), "a/b/x", ("a/b/w",))


def test_a_file_with_two_wrong_values_is_won_by_neither_fix_alone():
    name, scaled = ("/components/0/name", "A B", "A"), ("/models/1/rref", 1000.0, 1.0)
    found = causes.find([misread("x", name, scaled), misread("y", scaled)], {})
    assert [(each.title, len(each.cases), each.wins) for each in found] == [
        ("Scales /models/*/rref wrongly", 2, 1),
        ("Misreads /components/*/name", 1, 0),
    ]


def test_many_missed_faults_hide_no_crash():
    missed = [causes.Cause(str(n), "false accept", "", (), 0, "") for n in range(30)]
    shown = leading([*missed, causes.Cause("x", "crash", "", (), 0, "")])
    assert [rank for rank, _ in shown] == [*range(1, 10), 31]


def ran(folder, *options):
    done = invoke("run", *options, "--report", folder / "run.json")
    return Run.load(folder / "run.json"), done.stdout


@pytest.mark.slow
def test_five_planted_defects_are_the_five_causes(tmp_path):
    run, out = ran(tmp_path, *PLANTED, "--area", "component", "--area", "s*")
    assert {each.title for each in run.causes} == FIVE
    assert {key for e in run.causes for key in e.cases} == {each.id for each in run.failures()}
    assert out.startswith(f"{len(run.failures())} failures, 5 causes")
    assert len(out.splitlines()) <= 50
    invoke("report", tmp_path / "run.json", "--markdown", tmp_path / "run.md")
    assert "too many nested buffers" in (tmp_path / "run.md").read_text("utf-8")


@pytest.mark.slow
def test_three_defects_lead_the_false_rejects_of_ecdtools(tmp_path):
    pytest.importorskip("ecdtools")
    run, _ = ran(tmp_path, "--parser", "ecdtools", "--level", "reader")
    titles = [each.title for each in run.causes if each.outcome == "false reject"]
    for words in ("[Comment Char]", "4 columns in [Diff Pin]", "numerical string"):
        assert [at < 3 for at, title in enumerate(titles) if words in title] == [True], titles
