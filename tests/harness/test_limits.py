"""Hostile input ends with its cause, under the caps on memory and time that the benchmark uses."""

import sys

import pytest

from bench import hostile, shapes
from ibis_harness.check.files import check_all, files_in

# Their models are unused, or their packages leave out pins.
WITH_WARNINGS = {"components"}


@pytest.mark.parametrize("trial", hostile.TRIALS, ids=lambda each: each.name)
def test_hostile_input_ends_with_its_cause(tmp_path, trial):
    if trial.needs_linux and sys.platform != "linux":
        pytest.skip("needs links, named pipes or a cap on memory")
    ran = trial.run(tmp_path)
    assert (ran.code, trial.says in ran.output) == (trial.code, True), ran.output[-2000:]
    assert "Traceback" not in ran.output


@pytest.mark.parametrize("name", shapes.SHAPES)
def test_the_benchmark_measures_files_with_no_finding_that_it_does_not_mean(tmp_path, name):
    shape = shapes.SHAPES[name]
    path = shapes.write(tmp_path, name, max(2, shape.size // 100 * 2))
    for report in check_all(files_in([path], ()), (), None, (), 1):
        assert report.verdict == ("illegal" if shape.code else "legal")
        assert bool(report.findings) == (bool(shape.code) or name in WITH_WARNINGS), report.findings
