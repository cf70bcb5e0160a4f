"""The record of disagreements with ibischk, and the tool that holds it to a run."""

import importlib
import re
from pathlib import Path

import pytest
from click.testing import CliRunner

import ibis_corpus
from harness.runner_support import BAD, GOOD, illegal, legal, script, write_corpus

TOOLS = Path(__file__).parents[2] / "tools"
HEAD = 'schema_version = 1\nrelease = "7.2.1"\n'
STAND_IN = """
    import pathlib, sys
    print("IBISCHK7 V7.2.1")
    if sys.argv[1:]:
        with pathlib.Path(__file__).with_name("asked").open("a") as log:
            log.write("x")
        text = open(sys.argv[-1]).read()
        if "DIES" in text:
            sys.exit(5)
        print("E0001 - Its own words.\\nFile Failed" if "FAULT" in text else "File Passed")
"""
CASES = [
    legal("core/end/good"),
    illegal("core/end/bad", "core/end/good"),
    illegal("core/end/missed", "core/end/good", GOOD + b"1\n"),
    illegal("core/end/lucky", "core/end/good", BAD + b"2\n"),
    illegal("core/end/fatal", "core/end/good", b"DIES\n"),
    legal("extra/end/refused", BAD + b"3\n"),
    illegal("extra/end/unproven", "extra/end/refused", BAD + b"4\n"),
    legal("extra/end/unclear", GOOD + b"5\n", verdict="either"),
    legal("extra/end/package", file="a.pkg"),
    legal("extra/end/draft", BAD + b"6\n", drafts=("bird-0",)),
]
KNOWN = {
    "core/end/missed": "accepts",
    "core/end/lucky": "other-reason",
    "core/end/fatal": "crashes",
    "extra/end/refused": "rejects",
}


@pytest.fixture
def tool(monkeypatch):
    monkeypatch.syspath_prepend(TOOLS)
    return importlib.import_module("ibischk_agreement")


@pytest.fixture
def compare(tool, tmp_path):
    corpus = write_corpus(tmp_path / "cases", CASES)
    program = script(tmp_path, STAND_IN)

    def run(known=KNOWN, head=HEAD):
        table = '[[{}]]\ndoes = "Errs | so."\nclause = "§4"\nwhy = "Because."\ncases = ["{}"]\n'
        text = head + "".join(table.format(kind, id) for id, kind in known.items())
        (tmp_path / "record.toml").write_text(text, encoding="utf-8")
        paths = {"corpus": corpus, "work": "work", "record": "record.toml", "page": "page.md"}
        options = [f"--{name}={tmp_path / path}" for name, path in paths.items()]
        return CliRunner().invoke(tool.main, [str(program), "--launcher={python} -S", *options])

    return run


def test_the_record_names_cases_that_exist_and_have_the_verdict_that_it_defends(tool):
    record = tool.Record.load(tool.PATH)
    assert record.groups
    assert list(record.faults({case.id: case for case in ibis_corpus.load()})) == []


def test_no_case_names_an_executable_that_a_parser_could_try_to_load():
    """The executables are stand-ins, and ibischk loads those of the platform that it runs on."""
    loadable = re.compile(rb"^\s*Executable\w*\s+(win|linux|mac|darwin|osx)", re.I | re.M)
    large = [case for case in ibis_corpus.large.cases() if "serdes" in case.id]
    cases = (case for case in (*ibis_corpus.load(large=False), *large) if not case.drafts)
    assert [case.id for case in cases if loadable.search(case.path.read_bytes())] == []


def test_the_page_counts_each_kind_of_disagreement(compare, tmp_path):
    assert compare().exit_code == 0
    page = (tmp_path / "page.md").read_text(encoding="utf-8")
    assert "**2 of 7 scored cases (28.6%)**" in page
    assert re.findall(r"\| (\d+) \|", page) == ["2", "1", "1", "1", "1", "1"]
    assert "| Rejects an illegal case for another reason | 1 |" in page
    assert "Its own words" not in page
    reasons = (tmp_path / "work" / "reasons.txt").read_text(encoding="utf-8")
    assert "end/missing\n  core/end/bad\n    E0001 - Its own words.\n" in reasons


@pytest.mark.parametrize(
    ("known", "said"),
    [
        ({}, "unexplained: core/end/missed belongs under [[accepts]]"),
        ({}, "unexplained: core/end/fatal belongs under [[crashes]]"),
        ({}, "unexplained: extra/end/refused belongs under [[rejects]]"),
        (KNOWN | {"core/end/bad": "accepts"}, "stale: core/end/bad"),
        (KNOWN | {"core/end/missed": "other-reason"}, "stale: core/end/missed"),
        (KNOWN | {"core/end/gone": "accepts"}, "core/end/gone is no case"),
        (KNOWN | {"extra/end/unclear": "rejects"}, "its verdict is either"),
    ],
)
def test_a_record_that_does_not_fit_fails_and_writes_no_page(compare, tmp_path, known, said):
    result = compare(known)
    assert (result.exit_code, said in result.output) == (1, True)
    assert not (tmp_path / "page.md").exists()


def test_only_changed_files_and_crashes_are_asked_again(compare, tmp_path):
    compare()
    with (tmp_path / "work" / "answers.jsonl").open("a") as store:
        store.write('\n{"schema_version": 1, "rel')
    (tmp_path / "cases" / "core" / "end" / "good" / "a.ibs").write_bytes(GOOD + b"7\n")
    for again in ("x" + "xxx", "xxx"):  # Under a launcher, a crash is tried three times.
        (tmp_path / "asked").unlink()
        assert compare().exit_code == 0
        assert (tmp_path / "asked").read_text() == again


@pytest.mark.parametrize(
    ("head", "said"),
    [
        (HEAD.replace("7.2.1", "7.2.0"), "is of ibischk 7.2.0, and this is 7.2.1"),
        (HEAD.replace("= 1", "= 2"), "needs `schema_version = 1`"),
        (HEAD + "[[warns]]\n", "has warns"),
        (HEAD + '[[accepts]]\ndoes = "Errs."\n', "each [[accepts]] has"),
        (HEAD + "[", "not valid TOML"),
    ],
)
def test_a_record_that_cannot_be_used_is_named(compare, head, said):
    result = compare(head=head)
    assert (result.exit_code, said in result.output) == (2, True)
