"""What ten times the input costs in memory: the peak of Python's allocations during `check`."""

import tracemalloc
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from bench import shapes
from bench.table import Table
from bench.targets import GROWTH
from ibis_harness.check.files import check_all, files_in


def _peaks(paths: list[Path]) -> list[float]:
    """In MiB. The first path is also checked before, to import what it needs."""
    peaks = []
    for path in [paths[0], *paths]:
        tracemalloc.start()
        list(check_all(files_in([path], ()), (), None, (), 1))
        peaks.append(tracemalloc.get_traced_memory()[1] / 2**20)
        tracemalloc.stop()
    return peaks[1:]


def measure(scratch: Path, names: Sequence[str]) -> Iterator[Table]:
    table = Table("Memory", "Shape", "Size", "Peak MiB", "Ten times it")
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for name in names or shapes.SHAPES:
            size = shapes.SHAPES[name].size
            paths = [shapes.write(scratch, name, each) for each in (size, 10 * size)]
            small, large = pool.submit(_peaks, paths).result()
            table.add(name, f"{size:,}", f"{small:.1f}", f"{large / small:.1f}")
            table.demand(large <= GROWTH * small, f"{name}: at most {GROWTH} times the memory")
    yield table
