"""Shows on standard error how far a run is: a bar in a terminal, and lines in a log."""

import contextlib
import time
from collections.abc import Callable, Iterator

import click
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

SECONDS_BETWEEN_LINES = 10.0


@contextlib.contextmanager
def showing(
    total: int, doing: str = "Running", bad: str = "failing"
) -> Iterator[Callable[[int, int], None]]:
    """A function to call with the numbers of cases done and of failures."""
    console = Console(stderr=True)
    if not console.is_terminal:
        yield _lines(total, bad)
        return
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=console, transient=True) as progress:
        task = progress.add_task(doing, total=total)
        yield lambda done, failures: progress.update(
            task, completed=done, description=f"{doing}, {failures} {bad}"
        )


def _lines(total: int, bad: str) -> Callable[[int, int], None]:
    start = last = time.monotonic()

    def show(done: int, failures: int) -> None:
        nonlocal last
        if (now := time.monotonic()) - last >= SECONDS_BETWEEN_LINES:
            last = now
            click.echo(f"{done} of {total} done, {failures} {bad}, {now - start:.0f} s", err=True)

    return show
