"""When to stop, at a deadline or when the user says so, and how far a run has come."""

import math
import time
from concurrent.futures import Future, wait
from contextlib import AbstractContextManager
from typing import Self, TypeVar

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from ibis_harness import interrupts
from ibis_harness.terminal import printable

T = TypeVar("T")
_SECONDS_BETWEEN_LINES = 10


class Spent(Exception):
    """The time is up, or the user has interrupted."""


class Budget:
    def __init__(self, seconds: float | None = None) -> None:
        self.seconds = math.inf if seconds is None else seconds
        self.interrupted = False
        self._start = time.monotonic()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._start

    def check(self) -> None:
        if self.interrupted or self.elapsed >= self.seconds:
            raise Spent

    def result(self, future: Future[T]) -> T:
        """Wait for it, but not past the budget: a parser that hangs must not hold up the end."""
        self.check()
        while not wait([future], timeout=0.1).done:
            self.check()
        if future.exception():
            self.check()  # The signal may have ended our other processes first.
        return future.result()

    def listening(self) -> AbstractContextManager[None]:
        """Note a signal and stop at the next check, so that none falls in the middle of a write."""

        def note() -> None:
            self.interrupted = True

        return interrupts.calling(note)


class Meter:
    """Progress on standard error: a bar in a terminal, and now and then a line in a log."""

    def __init__(self) -> None:
        self._console = Console(stderr=True, markup=False, highlight=False, emoji=False)
        self._bar = Progress(
            BarColumn(),
            TimeElapsedColumn(),
            TextColumn("{task.description}", markup=False),
            console=self._console,
            transient=True,
            disable=not self._console.is_terminal,
        )
        self._task = self._bar.add_task("starting", total=1)
        self._last_line = time.monotonic()

    def __enter__(self) -> Self:
        self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._console.is_terminal:
            self._bar.stop()

    def show(self, share: float, text: str) -> None:
        self._bar.update(self._task, completed=share, description=text)
        is_due = time.monotonic() - self._last_line >= _SECONDS_BETWEEN_LINES
        if is_due and not self._console.is_terminal:
            self._last_line = time.monotonic()
            self.note(f"{share:.0%}: {text}")

    def note(self, text: str) -> None:
        self._console.print(printable(text), soft_wrap=True)
