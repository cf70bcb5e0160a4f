"""Runs cases against a parser, several at a time."""

import contextlib
import os
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from ibis_corpus import Case
from ibis_harness import failures
from ibis_harness.adapters.base import Parser
from ibis_harness.rendering import progress
from ibis_harness.run.stopping import Limits, Tally
from ibis_harness.scoring.judge import with_twin
from ibis_harness.scoring.results import Result
from ibis_spec.errors import IbisError

MOST_DEFAULT_JOBS = 8
# Starting a further process of a long-lived parser costs more than a few cases do.
_CASES_PER_DEFAULT_JOB = 20


class Execution(NamedTuple):
    results: tuple[Result, ...]
    complete: bool
    stopped: str = ""
    """Why we ended the run early. Without this, an incomplete run was interrupted."""
    failure: IbisError | None = None
    """What kept the run from going on, as when the parser's program is gone. It is no verdict."""


def execute(
    parser: Parser,
    selected: Sequence[Case],
    *,
    shard: tuple[int, int] | None = None,
    jobs: int | None = None,
    limits: Limits | None = None,
    judge: Callable[[Case], Result] | None = None,
) -> Execution:
    """Start the parser, and run the cases and their twins with progress shown.

    `judge` takes the place of the parser's own method.
    """
    reported, needed = plan(selected, shard)
    worthwhile = 1 + len(needed) // _CASES_PER_DEFAULT_JOB
    jobs = jobs or min(os.cpu_count() or 1, MOST_DEFAULT_JOBS, worthwhile)
    tally = Tally(limits or Limits())
    finished: dict[str, Result] = {}
    failure = None
    with parser, progress.showing(len(needed)) as show:

        def go_on(result: Result, results: Mapping[str, Result]) -> bool:
            tally.add(result, results)
            show(len(results), tally.failures)
            return not tally.stopped

        program = parser.program_files()
        try:
            run_cases(parser, _plainest_first(parser, needed), jobs, go_on, judge, finished)
            _check_still_there(program, finished.values())
        except Exception as error:
            if not finished:
                raise
            failure = failures.explained(error)
    results = settle(reported, finished)
    complete = len(results) == len(reported) and not failure
    return Execution(results, complete, "" if complete or failure else tally.stopped, failure)


def _check_still_there(program: Sequence[Path], results: Iterable[Result]) -> None:
    """An interpreter whose script is gone exits with an error, which is no fault of the parser."""
    gone = [each for each in program if not each.exists()]
    if gone and any(each.fails() for each in results):
        raise IbisError(f"{gone[0]} disappeared during the run")


def plan(
    selected: Sequence[Case], shard: tuple[int, int] | None = None
) -> tuple[list[Case], list[Case]]:
    """The cases to report, and those to run: the same, each after the twin that it needs."""
    index, count = shard or (1, 1)
    reported = list(selected[index - 1 :: count])
    by_id = {case.id: case for case in selected}
    order = dict.fromkeys(key for case in reported for key in (case.twin, case.id) if key)
    return reported, [by_id[key] for key in order]


def _plainest_first(parser: Parser, cases: Sequence[Case]) -> list[Case]:
    """A parser that crashes on the whole first area must not pass for one that is unconnected."""

    def size(case: Case) -> float:
        usable = case.verdict == "legal" and case.file.endswith(".ibs") and case.path.is_file()
        return case.path.stat().st_size if usable and not parser.claims.excludes(case) else 1e12

    first = min(cases, key=size, default=None)
    return sorted(cases, key=lambda case: case is not first)


def run_cases(
    parser: Parser,
    cases: Sequence[Case],
    jobs: int,
    go_on: Callable[[Result, Mapping[str, Result]], bool] = lambda *_: True,
    judge: Callable[[Case], Result] | None = None,
    finished: dict[str, Result] | None = None,
) -> dict[str, Result]:
    """The result of each case by id. After Ctrl-C, of those that had finished.

    `go_on` is given each result and all so far. Once it returns False, no further case is begun.
    `finished` gets the results even if this raises.
    """
    finished = {} if finished is None else finished
    results: dict[str, Result] = {}
    lock, stop = threading.Lock(), threading.Event()

    def work(case: Case) -> None:
        if stop.is_set():
            return
        result = (judge or parser.judge)(case)
        with lock:
            results[case.id] = result
            if not go_on(result, results):
                stop.set()

    pool = ThreadPoolExecutor(jobs)
    try:
        for future in [pool.submit(work, case) for case in cases]:
            # Without a timeout, Windows would not deliver Ctrl-C during the wait.
            while not future.done():
                with contextlib.suppress(TimeoutError):
                    future.exception(timeout=0.5)
            future.result()
    except KeyboardInterrupt:
        pass
    finally:
        finished.update(results)  # What ends from here on is ended by us, and is no crash.
        pool.shutdown(wait=False, cancel_futures=True)
        parser.close()
        pool.shutdown()
    return finished


def settle(reported: Sequence[Case], results: Mapping[str, Result]) -> tuple[Result, ...]:
    """The final results: those of the cases that have finished, and whose twins have too."""
    return tuple(
        with_twin(results[case.id], results[case.twin]) if case.twin else results[case.id]
        for case in reported
        if case.id in results and (case.twin is None or case.twin in results)
    )
