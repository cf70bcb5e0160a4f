"""What the built-in corpus asks of a parser, and the more that it asks of the reference checker."""

from dataclasses import replace

import pytest

import ibis_corpus
from harness.runner_support import as_jsonl, invoke, legal
from ibis_corpus import ABSENT, Expected
from ibis_harness.adapters.settings import choose
from ibis_harness.scoring.answer import Answer, Claims
from ibis_harness.scoring.judge import judge
from ibis_harness.scoring.results import Run

EVERYTHING = "drafts=['*'], kinds=['*']"


def run_always(folder, verdict):
    option, command = as_jsonl(folder, f"answer['verdict'] = '{verdict}'", EVERYTHING)
    result = invoke("run", option, command, "--report", folder / "run.json")
    assert result.exit_code == 1
    return Run.load(folder / "run.json")


@pytest.mark.slow
def test_accepting_everything_fails_every_illegal_case(tmp_path):
    run = run_always(tmp_path, "legal")
    illegal = {case.id: "false accept" for case in ibis_corpus.load() if case.verdict == "illegal"}
    assert illegal
    assert {each.id: each.outcome for each in run.failures()} == illegal


@pytest.mark.slow
def test_rejecting_everything_passes_no_case(tmp_path):
    score = run_always(tmp_path, "illegal").score()
    assert (set(score.outcomes), score.skipped) == ({"false reject", "unproven"}, 0)


@pytest.fixture(scope="module")
def reference():
    with choose("reference") as parser:
        yield parser


def first(wanted):
    return next(filter(wanted, ibis_corpus.load()))


@pytest.mark.parametrize("kind", ["errors", "warnings"])
@pytest.mark.parametrize(
    ("tamper", "complaint"),
    [
        (lambda found: (), "unexpected"),
        (lambda found: (found, found), "missing"),
        (lambda found: (replace(found, line=found.line + 1),), "missing"),
        (lambda found: (replace(found, rule="other/rule"),), "missing"),
        (lambda found: (replace(found, file="other.pkg"),), "missing"),
    ],
)
def test_the_reference_must_give_exactly_the_stated_findings(reference, kind, tamper, complaint):
    case = first(lambda case: len(getattr(case, kind)) == 1 and getattr(case, kind)[0].line)
    assert reference.judge(case).outcome == "pass"
    result = reference.judge(replace(case, **{kind: tamper(*getattr(case, kind))}))
    assert result.fails()
    assert result.detail.startswith(complaint)


NOTE = {"rule": "a/b", "severity": "note", "file": "a.ibs", "line": 1, "message": ""}


@pytest.mark.parametrize(
    ("fields", "answer", "fails"),
    [
        ({}, Answer("legal", findings=[NOTE]), False),
        ({"notes": (Expected("a/b"),)}, Answer("legal"), True),
        ({"absent_notes": ("a/b",)}, Answer("legal", findings=[NOTE]), True),
        ({"absent_notes": ("a/c",)}, Answer("legal", findings=[NOTE]), False),
        ({}, Answer("unsupported", findings=[NOTE]), True),
        ({"verdict": "either"}, Answer("unsupported", findings=[NOTE]), False),
        ({"verdict": "either"}, Answer("legal", findings=[{**NOTE, "severity": "warning"}]), True),
        ({"values": {"/date": ABSENT}}, Answer("legal", values={"date": None}), True),
    ],
)
def test_what_else_the_reference_is_held_to(fields, answer, fails):
    case, _ = legal("a/b/c", **fields)
    assert judge(case, answer, Claims(), exact=True).fails() == fails
