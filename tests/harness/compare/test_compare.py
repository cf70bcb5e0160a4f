"""`compare` holds a parser to the reference checker on a folder of the user's."""

import os
import shutil

import pytest

import ibis_corpus
from harness.runner_support import as_jsonl, invoke
from ibis_harness.library.references import files_of
from ibis_harness.run.smoke import SAMPLE
from ibis_harness.scoring.results import Run

NAMES = r"""
import re
found = re.findall(r'(?im)^\[model\]\s*(\S{1,8})', text)
answer['values'] = {'models': [{'name': each} for each in found]}
if 'Nantucket' in text: answer.update(verdict='illegal', message='no such island')
"""
OFFERS = "offers=['/models/*/name']"
SCREEN = 50


@pytest.fixture
def library(tmp_path):
    edits = {
        "right": ("", ""),
        "refused": ("Example", "Nantucket"),
        "misread": ("receiver", "long_receiver"),
        "faulty": ("[File Rev]      1.4", ""),
    }
    for name, (old, new) in edits.items():
        (tmp_path / "models" / name).mkdir(parents=True)
        (tmp_path / "models" / name / SAMPLE.name).write_text(SAMPLE.read_text().replace(old, new))
    return tmp_path / "models"


def test_verdicts_and_values_are_compared_and_reported(tmp_path, library):
    report, parser = tmp_path / "run.json", as_jsonl(tmp_path, NAMES, OFFERS)
    done = invoke("compare", library, *parser, "--report", report)
    run = Run.load(report)
    assert done.exit_code == 1
    assert {each.id.split("/")[-2]: each.outcome for each in run.results} == {
        "right": "pass",
        "refused": "false reject",
        "misread": "wrong value",
        "faulty": "false accept",
    }
    assert {each.title for each in run.causes} == {
        "Rejects legal files: no such island",
        "Misreads /models/*/name",
        "Misses the fault file-rev/missing",
    }
    assert all(each.title in done.stdout for each in run.causes)
    assert "reference's dump" in " ".join(done.stdout.split())
    assert '"source": "listed"' not in report.read_text("utf-8")
    page, markdown = tmp_path / "page.html", tmp_path / "run.md"
    invoke("report", report, "--html", page, "--markdown", markdown)
    assert "no such island" in markdown.read_text("utf-8")
    assert page.stat().st_size


def test_agreement_exits_0(tmp_path, library):
    done = invoke("compare", library / "right", *as_jsonl(tmp_path, NAMES, OFFERS))
    assert (done.exit_code, "They agree on 1 file" in done.stdout) == (0, True)


def test_a_file_that_cannot_be_read_is_named_and_the_rest_compared(tmp_path, library):
    (library / "right/archive.ibs").write_bytes(b"PK\x03\x04" + bytes(100))
    done = invoke("compare", library / "right", *as_jsonl(tmp_path, NAMES, OFFERS))
    assert (done.exit_code, "archive.ibs" in done.stderr) == (2, True)
    assert "legal files accepted: 1 of 1" in done.stdout


def test_a_parser_must_be_named(library):
    done = invoke("compare", library)
    assert (done.exit_code, "name the parser" in done.stderr) == (2, True)


def test_run_on_a_library_points_to_compare(library):
    done = invoke("run", "--corpus", library)
    assert (done.exit_code, "compare" in done.stderr) == (2, True)


def test_a_parser_gets_the_files_that_are_named_and_no_others(tmp_path):
    source = ibis_corpus.ROOT / "algorithmic-model/repeater-model/tx-selector"
    folder = shutil.copytree(source, tmp_path / "models")
    shutil.copy(SAMPLE, folder)
    assert set(files_of(folder / "serdes.ibs")) == {each.name for each in source.iterdir()}


def test_names_are_found_in_utf_16_too():
    folder = ibis_corpus.ROOT / "lpb/encoding/utf-16"
    assert set(files_of(folder / "design.xml")) == {each.name for each in folder.iterdir()}


def test_a_rejection_says_where_the_text_is_unclear(tmp_path, library):
    file = library / "refused" / SAMPLE.name
    file.write_text(file.read_text().replace("weak              Half\n", ""))
    done = invoke("compare", file, *as_jsonl(tmp_path, NAMES, OFFERS))
    assert "The text is unclear on model/unused." in done.stdout


@pytest.mark.slow
@pytest.mark.skipif(not os.environ.get("IBIS_REAL_FILES"), reason="IBIS_REAL_FILES is not set")
def test_the_list_for_real_files_fits_a_screen():
    pytest.importorskip("ecdtools")
    out = invoke("compare", os.environ["IBIS_REAL_FILES"], "--parser", "ecdtools").stdout
    assert len(out.splitlines()) <= SCREEN
    assert "the min and max of /models/*/temperature_range" in out
    assert "Expected a numerical string" in out
