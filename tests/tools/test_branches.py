"""The measure of branches fails a corpus that leaves rules out."""

import subprocess
import sys
from pathlib import Path

import pytest

import ibis_corpus

TOOL = Path(__file__).parents[2] / "tools" / "corpus_branches.py"


@pytest.mark.slow
def test_one_case_is_not_enough(tmp_path):
    case = next(each for each in ibis_corpus.load() if each.id == "header/ibis-ver/7.0")
    ibis_corpus.write(tmp_path / "cases", [(case, case.files())])
    options = [f"--corpus={tmp_path / 'cases'}", f"--out={tmp_path}"]
    done = subprocess.run([sys.executable, TOOL, *options], capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr.splitlines()[0].startswith("under 95%")
    assert done.stderr.count("under 95%") == 3
    assert "merged_pins.py" in (tmp_path / "missing.txt").read_text(encoding="utf-8")
