"""The two ways to run the suite with tox from a vendor's repository. Each installs it afresh."""

import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest

from harness.runner_support import write_corpus
from ibis_harness.scoring.results import Run

ROOT = Path(__file__).parent.parent
STANZA = (ROOT / "examples/ci/tox.ini").read_text("utf-8")
PARSER = """\
import pathlib, sys
pathlib.Path(__file__).with_name("prefix.txt").write_text(sys.prefix)
sys.exit("FAULT" in open(sys.argv[1]).read())
"""


def tox(folder, *arguments, **variables):
    pytest.importorskip("tox")
    # Those of a tox that runs these tests would lead this one astray.
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("TOX_", "PYTHONPATH"))}
    command = [sys.executable, "-m", "tox", "--workdir", str(folder / ".tox"), "-e", "conformance"]
    return subprocess.run(
        [*command, *arguments],
        cwd=folder,
        env=inherited | variables,
        capture_output=True,
        text=True,
    )


@pytest.fixture
def repository(tmp_path):
    write_corpus(tmp_path / "corpus")
    (tmp_path / "myparser.py").write_text(PARSER)
    return tmp_path


def test_the_guide_shows_the_stanza_that_is_tested():
    assert STANZA in (ROOT / "docs/ci.md").read_text("utf-8")


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="a link stands for the submodule")
def test_the_stanza_passes_until_the_parser_gets_worse(repository):
    (repository / "ibis-conformance").symlink_to(ROOT, target_is_directory=True)
    (repository / "tox.ini").write_text(STANZA)
    settings = 'schema_version = 1\n[command]\nrun = "python myparser.py {file}"\n'
    (repository / "ibis-parser.toml").write_text(settings)
    (repository / "known-failures.txt").write_text("# ibis-conformance known failures, format 1\n")
    done = tox(repository, "--", "--corpus", "corpus")
    assert done.returncode == 0, done.stdout + done.stderr
    assert Run.load(repository / "run.json").score().passed == 3
    (repository / "myparser.py").write_text("")
    assert tox(repository, "--", "--corpus", "corpus").returncode == 1
    assert [each.id for each in Run.load(repository / "run.json").failures()] == ["core/end/bad"]


@pytest.mark.slow
def test_with_our_tox_ini_paths_and_python_are_the_callers(repository):
    theirs = repository / "theirs"
    venv.create(theirs, symlinks=os.name != "nt")
    path = f"{theirs / ('Scripts' if os.name == 'nt' else 'bin')}{os.pathsep}{os.environ['PATH']}"
    options = ["--corpus", "corpus", "--command", "python myparser.py {file}", "--report", "r.json"]
    done = tox(repository, "-c", str(ROOT), "--", *options, PATH=path)
    assert done.returncode == 0, done.stdout + done.stderr
    assert Path((repository / "prefix.txt").read_text()).samefile(theirs)
    assert Run.load(repository / "r.json").score().passed == 3
    assert not (ROOT / "r.json").exists()
