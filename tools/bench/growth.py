"""What ten times the input costs. Start-up is left out, as it would flatter the ratio."""

import time
import tracemalloc
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from bench import inputs
from bench.table import Table
from ibis_harness.check.files import check_all

MOST = 12


def _check(path: Path, verdict: str) -> None:
    (report,) = check_all([path], (), None, (), 1)
    if getattr(report, "verdict", None) != verdict:
        raise ValueError(f"{path} should be {verdict}: {report}")


def _cost(path: Path, tiny: Path, verdict: str, of_memory: bool) -> float:
    _check(tiny, verdict)
    if of_memory:
        tracemalloc.start()
    start = time.process_time()
    _check(path, verdict)
    return tracemalloc.get_traced_memory()[1] / 2**20 if of_memory else time.process_time() - start


def _afresh(path: Path, tiny: Path, verdict: str, of_memory: bool) -> float:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(_cost, path, tiny, verdict, of_memory).result()


def measure(scratch: Path, times: int) -> Iterator[Table]:
    table = Table("Growth", "Input", "Count", "CPU seconds", "Ratio", "Peak MiB", "Ratio")
    for name, make, count, verdict in inputs.DIRECTIONS:
        tiny, *paths = (
            inputs.write(scratch / name / str(each), make(each))
            for each in (count // 50, count, count * 10)
        )
        rounds = [[_afresh(each, tiny, verdict, False) for each in paths] for _ in range(times)]
        short, long = map(min, zip(*rounds, strict=True))
        small, large = (_afresh(each, tiny, verdict, True) for each in paths)
        table.add(
            name,
            f"{count:,} to {count * 10:,}",
            f"{short:.3f} to {long:.2f}",
            f"{long / short:.1f}",
            f"{small:.1f} to {large:.0f}",
            f"{large / small:.1f}",
        )
        table.demand(max(long / short, large / small) <= MOST, f"{name}: at most {MOST} times")
    yield table
