"""`generate`: what it writes, that the bytes depend on the seed alone, and what it refuses."""

import json
import os
import subprocess
import sys

import jsonschema
import pytest

import ibis_corpus
from harness.runner_support import invoke
from ibis_harness.fuzzing import specimens

ONE_VERSION = ("--as-version", "7.0")


def generated(out, *options):
    result = invoke("generate", out, *options)
    assert result.exit_code == 0, result.output
    return list(ibis_corpus.load(out))


def contents(folder):
    files = (each for each in folder.rglob("*") if each.is_file())
    return {each.relative_to(folder).as_posix(): each.read_bytes() for each in files}


def assert_reference_agrees(folder, *options):
    result = invoke("run", "--corpus", folder, "--jobs", 1, *options)
    assert result.exit_code == 0, result.output
    assert "skipped " not in result.stdout.split("total")[-1]


def test_legal_cases_are_a_corpus_with_values(tmp_path):
    cases = generated(tmp_path, "--count", 12, "--as-version", "7.0", "--as-version", "3.2")
    assert len({each.path.read_bytes() for each in cases}) == 12
    assert {each.id.split("/")[0] for each in cases} == {"valid", "respelled"}
    assert {(each.verdict, each.version) for each in cases} == {("legal", "7.0"), ("legal", "3.2")}
    assert all(each.values["/ibis_ver"] == each.version for each in cases)
    assert all(each.values["/components"][0]["pins"] for each in cases)
    index = json.loads((tmp_path / "index.json").read_bytes())
    jsonschema.validate(index, json.loads((tmp_path / "index.schema.json").read_bytes()))
    assert {tmp_path / each["path"] for each in index["cases"]} == {each.path for each in cases}
    assert_reference_agrees(tmp_path, "--level", "reader")


def test_each_illegal_case_has_one_rule_and_a_twin(tmp_path):
    cases = {each.id: each for each in generated(tmp_path, "--count", 8, "--illegal", *ONE_VERSION)}
    illegal = [each for each in cases.values() if each.verdict == "illegal"]
    assert (len(illegal), len(cases)) == (8, 16)
    assert len({rule for each in illegal for rule in each.rules}) == 8
    for case in illegal:
        assert cases[case.twin].verdict == "legal"
        assert cases[case.twin].files() != case.files()
    assert_reference_agrees(tmp_path)


@pytest.mark.parametrize("flags", [[], ["--illegal"]])
@pytest.mark.slow
def test_the_bytes_depend_on_neither_process_nor_hash_seed_nor_jobs(tmp_path, flags):
    options = ["--count", "15", "--seed", "7", *ONE_VERSION, *flags]
    generated(tmp_path / "here", *options, "--jobs", 1)
    for hash_seed, jobs in (("1", "1"), ("2", "2")):
        out = tmp_path / hash_seed
        words = [sys.executable, "-m", "ibis_harness", "generate", out, *options, "--jobs", jobs]
        subprocess.run(words, env={**os.environ, "PYTHONHASHSEED": hash_seed}, check=True)
        assert contents(out) == contents(tmp_path / "here")


def test_a_larger_count_only_adds_and_another_seed_differs(tmp_path):
    def files(name, *options):
        cases = generated(tmp_path / name, *ONE_VERSION, *options)
        return {each.id: each.path.read_bytes() for each in cases}

    few = files("few", "--count", 4)
    assert few.items() < files("more", "--count", 7).items()
    assert set(few.values()) != set(files("other", "--count", 4, "--seed", 1).values())


def test_the_options_choose_the_files(tmp_path):
    options = ["--having", "Ramp.R_load", "--without", "Diff Pin", "--plain", *ONE_VERSION]
    for case in generated(tmp_path / "a", "--count", 6, *options):
        assert case.id.startswith("valid/")
        assert b"\nR_load" in case.path.read_bytes()
        assert b"\n[Diff Pin]" not in case.path.read_bytes()
    cases = generated(tmp_path / "b", "--count", 4, "--kind", "pkg", "--kind", ".ami", *ONE_VERSION)
    assert {each.path.suffix for each in cases} <= {".pkg", ".ami"}
    cases = generated(tmp_path / "c", "--count", 4, "--illegal", "--rule", "ramp/*", *ONE_VERSION)
    assert {rule.split("/")[0] for each in cases for rule in each.rules} == {"ramp"}


def test_a_built_in_draft(tmp_path):
    cases = generated(tmp_path, "--count", 3, "--draft", "pdn", "--having", "PDN Domain", "--plain")
    assert [each.drafts for each in cases] == [("pdn",)] * 3
    assert all(b"[PDN Domain]" in each.path.read_bytes() for each in cases)
    assert_reference_agrees(tmp_path, "--level", "reader")


def test_a_users_draft_gets_faults_and_its_folder_is_not_written_down(tmp_path):
    draft, out = tmp_path / "heat", tmp_path / "out"
    assert invoke("bird", "new", draft).exit_code == 0
    cases = generated(out, "--count", 5, "--draft", draft, "--illegal", "--rule", "heat-limit/*")
    assert [each.drafts for each in cases] == [("heat",)] * 10
    assert not any(tmp_path.name.encode() in each for each in contents(out).values())
    assert_reference_agrees(out, "--claim", draft)


def test_nothing_is_overwritten(tmp_path):
    generated(tmp_path / "earlier", "--count", 1, *ONE_VERSION)
    (tmp_path / "file").write_text("mine")
    before = contents(tmp_path)
    refusals = {"earlier": "is not empty", "file": "is not a folder", "file/in": "is not a folder"}
    for name, message in refusals.items():
        result = invoke("generate", tmp_path / name, "--count", 1, "--seed", 1)
        assert (result.exit_code, message in result.stderr) == (2, True)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--as-version", "9"], "the versions are 1.1,"),
        (["--draft", "nope"], "neither a built-in draft nor a folder"),
        (["--having", "Rmap"], "did you mean Ramp?"),
        (["--without", "tab"], "tabs"),
        (["--having", "Ramp", "--without", "Ramp", *ONE_VERSION], "with Ramp, without Ramp"),
        (["--kind", ".txt"], "no kind of file"),
        (["--kind", ".ami", "--as-version", "3.2"], "no legal .ami file"),
        (["--rule", "pin/*"], "--rule goes with --illegal"),
        (["--illegal", "--rule", "nope"], "no rule is called nope"),
        (["--illegal", "--having", "Ramp"], "use --rule"),
    ],
)
def test_a_wrong_option_is_named_and_nothing_is_written(tmp_path, options, message):
    result = invoke("generate", tmp_path / "out", *options)
    assert result.exit_code == 2
    assert message in result.stderr
    assert not (tmp_path / "out").exists()


def test_a_generator_that_fails_costs_one_file(tmp_path, monkeypatch):
    follow = specimens.follow

    def failing(recipe, *others):
        return {}["lost"] if recipe.respellings else follow(recipe, *others)

    monkeypatch.setattr(specimens, "follow", failing)
    result = invoke("generate", tmp_path, "--count", 3, *ONE_VERSION)
    assert (result.exit_code, len(ibis_corpus.load(tmp_path))) == (0, 3)
    assert "warning: a generator failed on" in result.stderr
    assert "KeyError('lost')" in result.stderr
