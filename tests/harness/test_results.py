"""The stored form of a run, and the writing of files."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from ibis_corpus import Mismatch
from ibis_harness import output
from ibis_harness.scoring.results import CorpusInfo, Outcome, ParserInfo, Result, Run
from ibis_harness.scoring.shards import merge
from ibis_spec import IbisError

WRONG = Result("a/b/c", "7.0", "legal", Outcome.WRONG_VALUE, "legal", output="\udcff", lines=(1,))
RUN = Run(
    CorpusInfo("1", "digest", 2),
    ParserInfo("acme", "1", ("--parser", "a.toml")),
    (
        replace(WRONG, mismatches=(Mismatch("/a", 1, None),)),
        Result("b/b/c", "3.2", "either", Outcome.CRASH, scored=False),
    ),
    shard=(1, 2),
)


def test_a_run_survives_its_file(tmp_path):
    RUN.save(tmp_path / "run.json")
    assert Run.load(tmp_path / "run.json") == RUN


def test_an_either_case_is_never_scored():
    assert {key: (each.failed, each.unscored) for key, each in RUN.by_version().items()} == {
        "3.2": (0, 1),
        "7.0": (1, 0),
    }


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": "other"}, "not the report of a run"),
        ({"schema_version": 3}, "has schema_version 3"),
        ({"level": "writer"}, r"\$\.level"),
        ({"results": [WRONG.to_json()] * 2}, "two results for one case"),
    ],
)
def test_a_bad_report_names_its_fault(tmp_path, change, message):
    path = tmp_path / "run.json"
    path.write_text(json.dumps(RUN.to_json() | change))
    with pytest.raises(IbisError, match=message):
        Run.load(path)


def test_shards_of_two_corpora_do_not_merge():
    other = replace(RUN, shard=(2, 2), corpus=CorpusInfo("1", "other", 2))
    with pytest.raises(IbisError, match="differ in their corpus"):
        merge([RUN, other])


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    path = tmp_path / "out.txt"
    output.write_file(path, "ours: old", marker="ours")

    def refuse(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(IbisError, match="No space left"):
        output.write_file(path, "ours: new", marker="ours")
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "ours: old")


def test_a_path_that_cannot_be_a_file_is_refused_early(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(IbisError, match="is not a folder"):
        output.check_file(tmp_path / "file" / "a" / "b", marker="ours")
    with pytest.raises(IbisError, match="is a folder"):
        output.check_file(tmp_path, marker="ours", force=True)
