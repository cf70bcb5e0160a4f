import subprocess
import sys

import pytest

from harness.runner_support import script, write_corpus
from ibis_harness.scoring.known import HEADER
from ibis_harness.testing import conformance_test
from ibis_spec import IbisError

TESTS = """
from ibis_harness.testing import conformance_test

def right(path):
    return "FAULT" not in path.read_text()

def lenient(path):
    return True

common = dict(corpus="corpus", area="core")
test_right = conformance_test(right, corpus="corpus")
test_lenient = conformance_test(lenient, **common)
test_reader = conformance_test(lenient, level="reader", **common)
test_known = conformance_test(lenient, known_failures="known.txt", **common)
test_missing = conformance_test("missing.toml", corpus="corpus", case="core/end/good")
"""


def test_each_case_is_a_test(tmp_path):
    write_corpus(tmp_path / "corpus")
    script(tmp_path, f"{HEADER}\ncore/end/bad\ncore/end/odd\n", "known.txt")
    script(tmp_path, TESTS, "test_vendor.py")
    words = [sys.executable, "-m", "pytest", "-v", "-p", "no:hypothesispytest"]
    out = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True, check=False).stdout
    for line in [
        "test_right[core/end/bad] PASSED",
        "test_right[core/end/unclear] SKIPPED",
        "test_right[extra/draft/bad] SKIPPED",
        "test_lenient[core/end/bad] FAILED",
        "test_reader[core/end/good] PASSED",
        "test_known[core/end/bad] XFAIL",
        "test_known[core/end/odd] FAILED",
        "cannot read missing.toml",
    ]:
        assert line in out
    assert "test_reader[core/end/bad]" not in out


def test_a_function_that_cannot_be_imported_says_so(tmp_path):
    test = conformance_test(lambda path: True, corpus=write_corpus(tmp_path))
    (case, *_) = test.pytestmark[0].args[1]
    with pytest.raises(pytest.fail.Exception, match="top level of a module"):
        test(case)


def test_a_wrong_level_is_refused():
    with pytest.raises(IbisError, match="no level"):
        conformance_test("reference", level="writer")
