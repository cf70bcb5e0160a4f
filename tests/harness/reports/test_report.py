"""`report` from the outside: each format, shards, baselines and wrong calls."""

import shutil
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from harness.report_support import HOSTILE, make_run, right, saved
from harness.runner_support import Ran, as_jsonl, invoke, legal, write_corpus
from ibis_harness.reports.changes import Changes
from ibis_harness.reports.comparison import percent
from ibis_harness.reports.page import evidence
from ibis_harness.scoring.results import Outcome, Result, Run, Score


def lenient(case):
    return "legal"


def written(folder, option, *runs, more=()):
    out = folder / "out" / "report"
    result = invoke("report", *saved(folder, *runs), option, out, *more)
    assert result.exit_code == 0, result.output
    return out.read_text(encoding="utf-8")


def words(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def test_one_run_is_shown_as_run_showed_it(tmp_path):
    ran = Ran(tmp_path, *as_jsonl(tmp_path, "answer['verdict'] = 'legal'"))
    result = invoke("report", ran.path)
    assert (result.exit_code, result.stdout.strip()) == (0, ran.out.strip())
    assert invoke("report", ran.path, "--check").exit_code == 1
    assert invoke("report", ran.path, "--check", "--level", "reader").exit_code == 0


def test_runs_stand_side_by_side(tmp_path):
    runs = make_run(tmp_path), make_run(tmp_path, says=lenient, version="0.9")
    lines = words(invoke("report", *saved(tmp_path, *runs)).stdout)
    assert "acme 1.0 1.0 2 of 2 (100%) not tested 1 of 1 (100%) 3 validator" in lines
    assert "acme 0.9 0.9 2 of 2 (100%) not tested 0 of 1 (0%) 3 neither" in lines
    assert {"core 3/3 2/3", "extra 3 skipped 3 skipped", "3.2 1/1 1/1"} <= set(lines)
    assert runs[0].corpus.digest[:12] in lines[0]


def test_one_failure_is_never_100_percent():
    assert percent(Score({Outcome.PASS: 9999, Outcome.CRASH: 1}, 0, 0)) == "99%"


def test_shards_merge_and_a_missing_one_fails_the_check(tmp_path):
    parser = as_jsonl(tmp_path)
    shards = [Ran(tmp_path, *parser, "--shard", f"{n}/2", report=f"{n}.json").path for n in "12"]
    assert invoke("report", *shards, "--check", "--json", tmp_path / "all.json").exit_code == 0
    whole = Run.load(tmp_path / "all.json")
    assert (len(whole.results), whole.shard, whole.reached) == (7, None, "validator")
    half = invoke("report", shards[0], "--check")
    assert half.exit_code == 1
    assert "a shard is missing" in half.stdout


@pytest.mark.parametrize(
    ("before", "after", "kind", "worse"),
    [
        ("pass", "pass", None, False),
        ("crash", "crash", None, False),
        ("pass", "crash", "newly failing", True),
        (None, "crash", "newly failing", True),
        ("skipped", "crash", "newly failing", True),
        ("pass", "skipped", "newly skipped", True),
        ("crash", "skipped", "newly skipped", True),
        ("crash", "timeout", "failing in another way", False),
        ("crash", "pass", "fixed", False),
        (None, "pass", "newly passing", False),
        (None, "skipped", None, False),
        ("pass", None, "not in this run", False),
    ],
)
def test_kinds_of_change(tmp_path, before, after, kind, worse):
    def run(outcome):
        results = (Result("a/b/c", "7.0", "legal", Outcome(outcome)),) if outcome else ()
        return make_run(tmp_path, results=results)

    changes = Changes.between(run(before), run(after))
    assert (list(changes.by_kind), changes.worse) == ([kind] if kind else [], worse)


def test_a_baseline_fails_the_check_only_on_a_change_for_the_worse(tmp_path):
    good, bad = saved(tmp_path, make_run(tmp_path), make_run(tmp_path, says=lenient, version="2"))
    worse = invoke("report", bad, "--baseline", good, "--check")
    assert worse.exit_code == 1
    assert "Changes from acme 1.0 to acme 2: 1 newly failing." in worse.stdout
    assert "core/end/bad (pass -> false accept)" in worse.stdout
    assert invoke("report", bad, "--baseline", bad, "--check").exit_code == 0
    assert "1 fixed" in invoke("report", good, "--baseline", bad).stdout


def test_junit_has_a_test_for_each_case(tmp_path):
    def says(case):
        return "crash" if "odd" in case.id else "legal"

    run = make_run(tmp_path, HOSTILE, says, HOSTILE)
    root = ElementTree.fromstring(written(tmp_path, "--junit", run))
    assert [root[0].get(key) for key in ("tests", "failures", "errors", "skipped")] == [*"7114"]
    assert root.attrib == {"name": "ibis-conformance", "tests": "7", "failures": "1", "errors": "1"}
    failure = root.find(".//testcase[@name='core/end/bad']/failure")
    assert failure.get("type") == "false accept"
    assert "<script>" in failure.text
    assert run.repeat("core/end/bad") in failure.text
    assert root.find(".//property[@name='corpus.digest']").get("value") == run.corpus.digest


def test_junit_is_red_when_the_run_would_be(tmp_path):
    def counts(run):
        root = ElementTree.fromstring(written(tmp_path, "--junit", run))
        return int(root.get("failures")), int(root.get("errors"))

    def known(run):
        bad, *rest = run.results
        return replace(run, results=(replace(bad, known=True), *rest))

    assert counts(known(make_run(tmp_path, says=lenient))) == (0, 0)
    assert counts(known(make_run(tmp_path))) == (1, 0)
    assert counts(make_run(tmp_path, says=lenient, level="reader")) == (0, 0)
    assert counts(make_run(tmp_path, complete=False)) == (0, 1)
    assert counts(make_run(tmp_path, says=lambda case: "unsupported")) == (0, 1)


def test_markdown_keeps_text_as_text(tmp_path):
    name = "a|b <script> *c* [d](e)\n# f"
    (old,) = saved(tmp_path, make_run(tmp_path, name))
    text = written(
        tmp_path, "--markdown", make_run(tmp_path, name, lenient), more=("--baseline", old)
    )
    html = MarkdownIt().enable("table").render(text)
    assert "<td>a|b &lt;script&gt; *c* [d](e) # f</td>" in html
    assert "<script>" not in html
    assert "| core/end/bad | false accept | About core/end/bad |" in text
    assert "| core/end/bad | newly failing | pass | false accept |" in text


@pytest.mark.parametrize(
    ("says", "fields", "message"),
    [
        (right, {}, "validator: accepted 100%, values not tested, caught 100%, 3 skipped"),
        (lenient, {}, "accepted 100%, values not tested, caught 0%, 3 skipped"),
        (lambda case: "illegal", {}, "accepted 0%, values not tested, caught 0%, 3 skipped"),
        (lambda case: "unsupported", {}, "nothing scored"),
        (right, {"complete": False}, "incomplete"),
        (
            right,
            {"results": (Result("a/b/c", "7.0", "legal", Outcome.PASS, "legal"),)},
            "accepted 100%, values not tested, caught not tested, partial run",
        ),
    ],
)
def test_a_badge_claims_no_more_than_the_run_shows(tmp_path, says, fields, message):
    run = make_run(tmp_path, HOSTILE, says, **fields)
    root = ElementTree.fromstring(written(tmp_path, "--badge", run))
    assert [each.text for each in root.findall(".//{*}text")] == ["IBIS conformance", message]
    assert run.corpus.digest[:12] in root.find("{*}title").text


@pytest.mark.parametrize("option", ["--html", "--junit", "--markdown", "--badge", "--json"])
def test_a_report_replaces_only_one_of_its_kind(tmp_path, option):
    (run,), out = saved(tmp_path, make_run(tmp_path)), tmp_path / "notes"
    out.write_text("mine")
    assert (invoke("report", run, option, out).exit_code, out.read_text()) == (2, "mine")
    assert invoke("report", run, option, out, "--force").exit_code == 0
    assert invoke("report", run, option, out).exit_code == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run0.json run1.json --html out --badge badge", "a badge shows one parser"),
        ("run0.json run1.json --json out", "holds one run"),
        ("run0.json --html out --junit out", "same file as --"),
        ("run0.json --html run0.json --force", "same file as an input"),
        ("run0.json run0.json --baseline run1.json", "the baseline is of other"),
        ("run0.json --html out --corpus corpus/core", "its digest differs"),
        ("corpus/core/end/cases.json", "not the report of a run"),
        ("nothing.json", "nothing.json"),
    ],
)
def test_a_wrong_call_names_its_cause_and_writes_nothing(tmp_path, monkeypatch, arguments, message):
    saved(tmp_path, make_run(tmp_path), make_run(tmp_path, "other"))
    monkeypatch.chdir(tmp_path)
    result = invoke("report", *arguments.split())
    assert (result.exit_code, (tmp_path / "out").exists()) == (2, False)
    assert message in result.stderr


def test_the_page_shows_only_the_files_that_were_run(tmp_path):
    run = make_run(tmp_path)
    assert "[Model] driver" in written(tmp_path, "--html", run)
    moved = shutil.copytree(tmp_path / "corpus", tmp_path / "moved")
    write_corpus(tmp_path / "corpus", [legal("core/end/new")])
    page = written(tmp_path, "--html", run)
    assert "[Model] driver" not in page
    assert "The files are not shown" in page
    assert "[Model] driver" in written(tmp_path, "--html", run, more=("--corpus", moved))
    assert "not comparable" in written(tmp_path, "--html", run, make_run(tmp_path))


def test_every_byte_of_a_file_can_be_seen():
    assert evidence.lines(b"a\tb\r\n\xb5\x0c\rc\n\n") == ["a\tb\\r", r"\xb5\x0c\r", "c", ""]


def test_the_difference_from_a_twin_covers_names_and_other_files():
    twin = {"a.ibs": ["same", "old"], "a.pkg": ["gone"], "b.pkg": ["kept"]}
    case = {"A.ibs": ["same", "new"], "b.pkg": ["kept"]}
    assert list(evidence.difference(twin, case)) == [
        ("@", 0, "A.ibs, named a.ibs in the twin"),
        (" ", 1, "same"),
        ("-", 2, "old"),
        ("+", 2, "new"),
        ("@", 0, "a.pkg, only in the twin"),
        ("-", 1, "gone"),
    ]
