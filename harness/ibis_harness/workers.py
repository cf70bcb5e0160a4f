"""Worker processes that end with their parent, and whose death is an error and no verdict."""

import contextlib
import os
import signal
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeVar

from ibis_spec.errors import IbisError

if TYPE_CHECKING:
    from concurrent.futures import Executor

Item = TypeVar("Item")
Made = TypeVar("Made")

_MOST = 61  # Windows cannot wait on more processes.


def in_order(work: Callable[[Item], Made], items: Sequence[Item], jobs: int) -> Iterator[Made]:
    """`map`, in that many processes."""
    jobs = min(jobs, len(items))
    if jobs < 2:
        yield from map(work, items)
        return
    with pool(jobs) as workers:
        yield from workers.map(work, items, chunksize=1 + len(items) // (jobs * 32))


@contextlib.contextmanager
def pool(jobs: int, start_method: str | None = None) -> Iterator["Executor"]:
    """A process pool. Work that is under way when the block is left is not waited for."""
    # A check of one file should not pay for these imports.
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    others = set(multiprocessing.active_children())
    context = multiprocessing.get_context(start_method)
    executor = ProcessPoolExecutor(min(jobs, _MOST), context, _follow_parent)
    try:
        yield executor
    except BaseException as error:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
        # A worker that dies as it sends a result leaves the pool's thread waiting for the rest.
        with contextlib.suppress(AttributeError, OSError):
            executor._result_queue._writer.close()  # type: ignore[attr-defined]
        if isinstance(error, BrokenExecutor):
            hint = "the system does that when memory runs short; try --jobs 1"
            raise IbisError("a worker process was killed", hint) from None
        raise
    finally:
        executor.shutdown(cancel_futures=True)


def _follow_parent() -> None:
    import multiprocessing
    import threading

    def watch() -> None:
        parent = multiprocessing.parent_process()
        assert parent
        parent.join()
        os._exit(1)

    # Ctrl-C reaches the whole group, and the parent decides what it means.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=watch, daemon=True).start()
