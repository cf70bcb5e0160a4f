"""Makes the files of a schedule in several processes, and hands work back in order."""

import contextlib
import multiprocessing
import os
import queue
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context
from itertools import count
from multiprocessing.process import BaseProcess
from typing import Any, Self, TypeVar

import click

from ibis_harness.fuzzing.schedule import Schedule
from ibis_harness.fuzzing.specimens import Specimen
from ibis_spec import IbisError

T = TypeVar("T")

_MOST_DEFAULT_JOBS = 8
# A further process must first work out what each version allows, which takes as long as these do.
_FILES_PER_DEFAULT_JOB = 200
# Enough that one large file does not leave the other jobs idle.
_AHEAD_PER_JOB = 8

jobs_option = click.option(
    "--jobs",
    "-j",
    type=click.IntRange(0, 256),
    metavar="N",
    help=f"Files at a time; 0 is one for each CPU. Default: that, up to {_MOST_DEFAULT_JOBS}.",
)


def job_count(asked: int | None, files: int | None) -> int:
    cpus = os.cpu_count() or 1
    if asked is not None:
        return asked or cpus
    worthwhile = 1 + files // _FILES_PER_DEFAULT_JOB if files else cpus
    return min(cpus, _MOST_DEFAULT_JOBS, worthwhile)


class Pool:
    """Use it in a `with` block. One job needs no further process."""

    def __init__(self, schedule: Schedule, jobs: int) -> None:
        self._schedule, self._jobs = schedule, jobs
        self._processes: list[BaseProcess] = []
        self._idle: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self.threads = ThreadPoolExecutor(jobs)

    def __enter__(self) -> Self:
        # A fork would copy the locks that the parser's threads hold.
        context = multiprocessing.get_context("spawn")
        with _children_deaf_to_interrupts():
            for _ in range(self._jobs if self._jobs > 1 else 0):
                ours, theirs = context.Pipe()
                process = context.Process(target=_serve, args=(theirs, self._schedule), daemon=True)
                process.start()
                theirs.close()
                self._processes.append(process)
                self._idle.put(ours)
        return self

    def __exit__(self, *_: object) -> None:
        self.threads.shutdown(wait=False, cancel_futures=True)
        for process in self._processes:
            process.kill()
        for process in self._processes:
            process.join()
        self.threads.shutdown()
        while not self._idle.empty():
            self._idle.get().close()

    def in_order(self, use: Callable[[Specimen], T]) -> Iterator[Future[T | None]]:
        """For each number from 0, what `use` gives for its file, or None if it has no file."""

        def work(number: int) -> T | None:
            specimen = self._make(number)
            return None if specimen is None else use(specimen)

        ahead: deque[Future[T | None]] = deque()
        for number in count():
            ahead.append(self.threads.submit(copy_context().run, work, number))
            if len(ahead) > (self._jobs - 1) * _AHEAD_PER_JOB:
                yield ahead.popleft()

    def _make(self, number: int) -> Specimen | None:
        if not self._processes:
            return self._schedule.specimen(number)
        connection = self._idle.get()
        try:
            connection.send(number)
            reply: Specimen | IbisError | None = connection.recv()
        except (EOFError, OSError):
            raise IbisError("a process that generates files has ended", "try --jobs 1") from None
        finally:
            self._idle.put(connection)
        if isinstance(reply, IbisError):
            raise reply
        return reply


def _serve(connection: Any, schedule: Schedule) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with contextlib.suppress(EOFError, OSError):  # The command has ended.
        while True:
            number = connection.recv()
            reply: Specimen | IbisError | None
            try:
                reply = schedule.specimen(number)
            except IbisError as error:
                reply = error
            connection.send(reply)


@contextlib.contextmanager
def _children_deaf_to_interrupts() -> Iterator[None]:
    """A terminal sends Ctrl-C to them too, and one that is starting would show a traceback."""
    with contextlib.ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            stack.callback(
                signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.SIG_IGN)
            )
        yield
