"""What users stored with the first release still opens, whole. That release wrote these files."""

import json
import shutil
from pathlib import Path

import pytest

import ibis_corpus
from harness.runner_support import invoke
from ibis_harness.scoring.known import Known
from ibis_harness.scoring.results import Run

RELEASED = Path(__file__).parent / "data" / "released"
PARSERS = ["builtin", "command", "function", "python"]


def named(pattern):
    found = sorted(RELEASED.glob(pattern))
    assert found
    return pytest.mark.parametrize("path", found, ids=lambda path: path.name)


def holds(new, old):
    """Whether all that was stored is still there, beside whatever has been added."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


@named("*.run.json")
def test_a_report_loses_nothing(path, tmp_path):
    stored = json.loads(path.read_bytes())
    assert stored.pop("schema_version") == 1
    Run.load(path).save(tmp_path / "again.json")
    assert holds(Run.load(tmp_path / "again.json").to_json(), stored)


@named("*.run.json")
def test_a_report_is_shown_in_every_form(path, tmp_path):
    forms = {f"--{form}": tmp_path / form for form in ("html", "junit", "markdown")}
    assert invoke("report", path, *(word for pair in forms.items() for word in pair)).exit_code == 0
    run = Run.load(path)
    for each in run.results:
        assert each.id.rpartition("/")[2] in forms["--junit"].read_text(encoding="utf-8")
    first_word = run.parser.name.split()[0].strip("{}")
    assert all(first_word in each.read_text(encoding="utf-8") for each in forms.values())


def test_shards_merge(tmp_path):
    shards = sorted(RELEASED.glob("shard-*.run.json"))
    assert invoke("report", *shards, "--json", tmp_path / "all.json").exit_code == 0
    merged = Run.load(tmp_path / "all.json").results
    assert len(merged) == sum(len(Run.load(each).results) for each in shards)


@named("*.known.txt")
def test_a_list_of_known_failures_is_written_back_as_it_was(path, tmp_path):
    Known.read(path).write(tmp_path / "again.txt")
    assert (tmp_path / "again.txt").read_text() == path.read_text()


@pytest.mark.parametrize("name", PARSERS)
def test_settings_give_the_outcomes_that_they_gave(name, tmp_path):
    earlier = Run.load(RELEASED / f"{name}.run.json")
    cases = [word for each in earlier.results for word in ("--case", each.id)]
    known = RELEASED / f"{name}.known.txt"
    listed = ["--known-failures", known] if known.exists() else []
    report = ["--report", tmp_path / "run.json"]
    result = invoke("run", "--parser", RELEASED / f"{name}.toml", *cases, *listed, *report)
    now = Run.load(tmp_path / "run.json")
    assert [(e.id, e.verdict) for e in now.results] == [(e.id, e.verdict) for e in earlier.results]
    pairs = zip(earlier.results, now.results, strict=True)
    changes = {(old.outcome, new.outcome) for old, new in pairs if old.outcome != new.outcome}
    # That parser misreads every file, and once passed those that list none of its values.
    expected = ({("pass", "wrong value")}, 1) if name == "function" else (set(), 0)
    assert (changes, result.exit_code) == expected


@pytest.mark.parametrize("name", ["exported", "generated", "found"])
def test_a_corpus_opens_whole_and_the_reference_passes_it(name):
    folder = RELEASED / name
    indexes = (json.loads(each.read_bytes()) for each in folder.rglob("cases.json"))
    stored = sorted((case for each in indexes for case in each["cases"]), key=lambda e: e["id"])
    assert stored
    assert holds([each.to_json() for each in ibis_corpus.load(folder)], stored)
    assert invoke("run", "--corpus", folder).exit_code == 0


def test_a_draft_passes_with_its_cases_beside_a_system_s_own_files(tmp_path):
    folder = shutil.copytree(RELEASED / "my-bird", tmp_path / "my-bird")
    (folder / "cases" / "._legal.ibs").write_bytes(b"\0\5\26\7")
    result = invoke("bird", "check", folder)
    assert result.exit_code == 0, result.output


def test_a_system_s_own_files_are_no_part_of_a_case(tmp_path):
    folder = shutil.copytree(RELEASED / "exported", tmp_path / "exported")
    (folder / "header/ibis-ver/7.0/.DS_Store").write_bytes(b"\0")
    assert ibis_corpus.digest(ibis_corpus.load(folder)) == ibis_corpus.digest(
        ibis_corpus.load(RELEASED / "exported")
    )
