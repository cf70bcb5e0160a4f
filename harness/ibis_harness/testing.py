"""Turns the corpus into one pytest test for each case.

from ibis_harness.testing import conformance_test

test_ibis = conformance_test("ibis-parser.toml", level="reader")
"""

import atexit
import functools
import inspect
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import pytest

import ibis_corpus
from ibis_corpus import Case
from ibis_harness.adapters import settings
from ibis_harness.adapters.base import Parser
from ibis_harness.adapters.settings import choose
from ibis_harness.reports.summary import explain
from ibis_harness.run.selection import Filters
from ibis_harness.scoring.judge import with_twin
from ibis_harness.scoring.known import Known
from ibis_harness.scoring.results import ADAPTER_FAILED, LEVELS, Level, Outcome, Result
from ibis_harness.terminal import printable
from ibis_spec.errors import IbisError

__all__ = ["conformance_test"]


def conformance_test(
    parser: str | Path | Callable[..., Any],
    *,
    level: Level = "validator",
    known_failures: str | Path | None = None,
    corpus: str | Path | None = None,
    **filters: str | Sequence[str],
) -> Callable[[Case], None]:
    """A test function; give it a name that starts with `test_`.

    `parser` is a built-in name, a settings file or a function. The filters are `version`, `draft`,
    `area`, `rule` and `case`. A known failure is an expected failure, and fails once it passes.
    """
    if level not in LEVELS:
        raise IbisError(f"there is no level {level}", hint=f"choose {' or '.join(LEVELS)}")
    patterns = {key: [each] if isinstance(each, str) else each for key, each in filters.items()}
    everything = {case.id: case for case in ibis_corpus.load(corpus)}
    cases = Filters(**patterns).select(list(everything.values()))
    known = Known.read(Path(known_failures)) if known_failures else Known()
    if gone := sorted(known.entries.keys() - everything):
        raise IbisError(f"{known_failures} lists cases that are not in the corpus: {gone}")

    @functools.cache
    def started() -> Parser | IbisError:
        try:
            chosen = (_of_function(parser) if callable(parser) else choose(parser)).__enter__()
        except IbisError as error:
            return error  # Remembered, so that thousands of tests do not each wait for it.
        atexit.register(chosen.close)
        return chosen

    @functools.cache
    def judged(case_id: str) -> Result:
        if isinstance(chosen := started(), IbisError):
            pytest.fail(printable(f"{chosen}\n{chosen.hint}"), pytrace=False)
        case = everything[case_id]
        result = chosen.judge(case)
        return with_twin(result, judged(case.twin)) if case.twin else result

    asked = [case for case in cases if level == "validator" or case.verdict != "illegal"]

    @pytest.mark.parametrize("case", asked, ids=lambda case: case.id)
    def test(case: Case) -> None:
        _conclude(known.mark(judged(case.id)), case)

    return test


def _conclude(result: Result, case: Case) -> None:
    if result.fails():
        if result.known:
            pytest.xfail(f"known failure: {result.outcome}")
        lines = [f"{result.outcome}: {case.path}", *explain(result, case)]
        pytest.fail(printable("\n".join(lines)), pytrace=False)
    if result.detail == ADAPTER_FAILED:
        pytest.fail(printable(f"{result.detail}\n{result.output}"), pytrace=False)
    if result.known:
        pytest.fail(f"stale: listed as a known failure, but now is: {result.outcome}", False)
    if result.outcome is Outcome.SKIPPED:
        pytest.skip(result.detail)
    if not result.scored:
        pytest.skip("the text allows either verdict")


def _of_function(function: Callable[..., Any]) -> Parser:
    """The function runs in another process, which must be able to import it by name."""
    name = getattr(function, "__qualname__", "")
    if not name.isidentifier():
        raise IbisError(f"{function!r} is not defined at the top level of a module")
    file = Path(inspect.getfile(function))
    source = function.__module__ if file.with_name("__init__.py").exists() else file
    env = {"PYTHONPATH": os.pathsep.join(sys.path)}
    return settings.build({"python": {"function": f"{source}:{name}"}, "env": env}, Path())
