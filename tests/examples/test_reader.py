"""The JavaScript reader shows that a certificate can be earned from the standard and the docs."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest
from click.testing import CliRunner

import ibis_corpus
from ibis_corpus import large
from ibis_harness.cli import main

READER = Path(__file__).parents[2] / "examples" / "reader"
CASES = {case.id: case for case in ibis_corpus.load()}

pytestmark = pytest.mark.skipif(not shutil.which("node"), reason="Node is not installed")


def answer(id):
    request = json.dumps({"id": 1, "file": str(CASES[id].path)}) + "\n"
    command = [shutil.which("node"), str(READER / "adapter.js")]
    ran = subprocess.run(command, input=request, capture_output=True, encoding="utf-8", check=True)
    return json.loads(ran.stdout.splitlines()[1])


@pytest.mark.slow
def test_it_earns_a_certificate_that_verifies(tmp_path):
    out = str(tmp_path / "certificate")
    parser = ["--parser", str(READER / "reader.toml")]
    claim = ["--up-to", "7.0", "--scope", "core", "--level", "reader"]
    certified = CliRunner().invoke(main, ["certify", *parser, *claim, "--seed", "1", "--out", out])
    assert certified.exit_code == 0, certified.output
    assert "Certified as a reader." in certified.output
    verified = CliRunner().invoke(main, ["verify", out, *parser])
    assert verified.exit_code == 0, verified.output


@pytest.mark.slow
def test_it_reads_every_value_of_a_large_case_and_not_only_the_required_ones():
    id = "large/core/family-6.1"
    read, built = answer(id)["values"], large.build(id).dump
    assert [key for key in {*read, *built} if read.get(key) != built.get(key)] == []


def test_it_names_the_keyword_that_it_cannot_read():
    said = answer("syntax/number/decimal-comma")
    assert (said["verdict"], said["message"]) == ("illegal", "[Package]: 0,25 is no number")
