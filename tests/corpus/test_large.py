"""The cases that are built from recipes."""

import json
import pickle
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

import ibis_corpus
import ibis_refimpl
from ibis_corpus import large
from ibis_corpus.case import digests_of
from ibis_corpus.large.draws import number

CASES = {case.id: case for case in large.cases()}
SMALL = CASES["large/emi/radiating-7.0"]


def stated(dump):
    """A dump without the values that the file does not state."""
    if isinstance(dump, dict):
        return {key: stated(each) for key, each in dump.items() if key != "effective"}
    return [stated(each) for each in dump] if isinstance(dump, list) else dump


@pytest.mark.slow
@pytest.mark.parametrize("id", CASES)
def test_the_checker_finds_no_fault_and_reads_exactly_the_values_that_were_written(id):
    document = ibis_refimpl.load(CASES[id].path)
    assert [each for each in document.findings() if each.severity != "note"] == []
    built, read = large.build(id).dump, stated(document.dump())
    assert [each.pointer for each in ibis_corpus.mismatches(pointed(built), read)] == []
    assert ibis_corpus.same(read, built), "the dump has a value that was not written"


def pointed(dump):
    return {f"/{key}": value for key, value in dump.items()}


@pytest.mark.slow
def test_the_files_have_their_recorded_bytes_and_the_size_of_real_parts():
    files = {id: case.files() for id, case in CASES.items()}
    assert {id: digests_of(each) for id, each in files.items()} == json.loads(
        large.DIGESTS.read_bytes()
    )
    sizes = [len(content) for each in files.values() for content in each.values()]
    assert max(sizes) > 3_000_000
    assert sum(sizes) < 16_000_000


@pytest.mark.slow
def test_a_family_has_thousands_of_pins_and_hundreds_of_models_with_values_of_their_own():
    dump = large.build("large/core/family-3.2").dump
    assert len(dump["components"][0]["pins"]) > 3000
    capacitances = [model["c_comp"]["typ"] for model in dump["models"]]
    assert len(set(capacitances)) == len(capacitances) > 256


def test_every_scope_has_a_case_and_core_has_one_of_each_version_that_vendors_claim():
    scopes = {id.split("/")[1] for id in CASES}
    assert scopes == {"core", "package", "board", "interconnect", "ami", "external", "emi", "lpb"}
    versions = [case.version for id, case in CASES.items() if "/core/" in id]
    assert versions == ["3.2", "4.2", "5.1", "6.1", "7.0"]


def test_the_cases_follow_the_schema_and_have_a_basis():
    index = {"schema_version": 1, "cases": [case.to_json() for case in CASES.values()]}
    Draft202012Validator(json.loads(ibis_corpus.SCHEMA.read_bytes())).validate(index)
    assert all(case.basis for case in CASES.values())


def test_they_are_in_the_built_in_corpus_unless_left_out():
    every, small = ({case.id for case in ibis_corpus.load(large=each)} for each in (True, False))
    assert every - small == CASES.keys()


def test_loading_comparing_and_digesting_build_nothing(monkeypatch):
    monkeypatch.setattr(large, "_files", None)
    assert len(ibis_corpus.digest(CASES.values())) == 64
    assert set(large.cases()) == set(pickle.loads(pickle.dumps(list(CASES.values()))))
    assert SMALL.id in repr(SMALL)


def test_a_copy_on_disk_has_the_same_digest(tmp_path):
    ibis_corpus.write(tmp_path, [(SMALL, SMALL.files())])
    assert ibis_corpus.digest(ibis_corpus.load(tmp_path)) == ibis_corpus.digest([SMALL])


def test_the_path_is_a_real_file_unless_another_folder_is_given(tmp_path):
    assert SMALL.path.read_bytes() == SMALL.files()[SMALL.file]
    assert replace(SMALL, folder=tmp_path).path == tmp_path / SMALL.file


def test_the_folder_goes_when_the_process_ends():
    code = "from ibis_corpus import large; print(large.cases()[-2].folder)"
    ran = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert "ibis-large-" in ran.stdout
    assert not Path(ran.stdout.strip()).exists()


def test_other_bytes_than_those_recorded_are_refused(monkeypatch):
    monkeypatch.setattr(large, "_pinned", lambda: {SMALL.id: {SMALL.file: "0" * 64}})
    large._files.cache_clear()
    with pytest.raises(ibis_corpus.CorpusError, match="built other bytes"):
        SMALL.files()


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [
        (1.5e-9, None, "1.500e-09"),
        (1.5e-9, "H", "1.500nH"),
        (-0.01234, "", "-12.34m"),
        (123456, "Ohm", "123.5kOhm"),
        (2e-18, "F", "2.000e-18"),
        (0, "V", "0.0V"),
    ],
)
def test_a_number_is_worth_what_its_digits_say(value, unit, text):
    assert number(value, unit, 4) == (text, float(f"{value:.3e}"))
