"""Runs cases against a parser, several at a time."""

import contextlib
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor

from ibis_corpus import Case
from ibis_harness.adapters.base import Parser
from ibis_harness.run.judge import with_twin
from ibis_harness.run.results import Result


def plan(
    selected: Sequence[Case], shard: tuple[int, int] | None = None
) -> tuple[list[Case], list[Case]]:
    """The cases to report, and those to run: the same, each after the twin that it needs."""
    index, count = shard or (1, 1)
    reported = list(selected[index - 1 :: count])
    by_id = {case.id: case for case in selected}
    order = dict.fromkeys(key for case in reported for key in (case.twin, case.id) if key)
    return reported, [by_id[key] for key in order]


def run_cases(
    parser: Parser, cases: Sequence[Case], jobs: int, advance: Callable[[], None] = lambda: None
) -> dict[str, Result]:
    """The result of each case by id. After Ctrl-C, of those that had finished."""
    results: dict[str, Result] = {}

    def work(case: Case) -> None:
        results[case.id] = parser.judge(case)
        advance()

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
        finished = dict(results)  # What ends from here on is ended by us, and is no crash.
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
