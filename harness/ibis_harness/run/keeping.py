"""Keeps what a run has done, whatever cuts it short or stands in the way of its files."""

import contextlib
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

import click

from ibis_harness import failures, output
from ibis_harness.adapters.base import Parser
from ibis_harness.adapters.journal import Journal
from ibis_harness.run.runner import Execution
from ibis_harness.scoring.results import MARKER, Run
from ibis_harness.terminal import printable
from ibis_spec.errors import IbisError


class Keeper:
    """Holds back each failure until the results have been written and shown."""

    def __init__(self, parser: Parser, report: Path | None, *, resume: bool, force: bool) -> None:
        self._report, self._force = report, force
        self._failures: list[IbisError] = []
        self._is_saved = False
        if report:
            output.check_file(report, marker=MARKER, force=force)
        if report and (report.is_file() or not report.exists()):
            parser.journal = Journal(Path(f"{report}.journal"), resume=resume, force=force)
        elif resume:
            raise click.UsageError("--resume needs the --report of the run that was cut short")
        self._journal = parser.journal

    @contextlib.contextmanager
    def deferring(self) -> Iterator[None]:
        try:
            yield
        except IbisError as error:
            self._failures.append(error)

    def save(self, run: Run, done: Execution) -> None:
        self._failures += [done.failure] if done.failure else []
        if not (report := self._report):
            return
        partial = report.with_suffix(f".partial{report.suffix}")
        is_whole = run.complete or bool(done.stopped)
        with self.deferring():
            _write(run, report if is_whole or not _is_complete(report) else partial, self._force)
            self._is_saved = is_whole
        if self._is_saved and _is_partial(partial):
            partial.unlink()

    def close(self) -> None:
        """Raise the failure that was held back, if there is one: the exit code is then 2."""
        if self._journal:
            self._journal.close(finished=self._is_saved and not self._failures)
        for error in self._failures[:-1]:
            failures.tell(error)
        if self._failures:
            raise self._failures[-1]


def _write(run: Run, path: Path, force: bool) -> None:
    try:
        run.save(path, force=force)
    except IbisError as error:
        if spare := _spare(run):
            raise IbisError(str(error), f"the report is in {spare} instead") from None
        raise
    click.echo(printable(f"wrote {path}"), err=True)


def _spare(run: Run) -> Path | None:
    path = Path(tempfile.gettempdir(), f"ibis-conformance-{os.urandom(4).hex()}.json")
    with contextlib.suppress(IbisError):
        run.save(path)
        return path
    return None


def _is_complete(path: Path) -> bool:
    return bool((run := _earlier(path)) and run.complete)


def _is_partial(path: Path) -> bool:
    return bool((run := _earlier(path)) and not run.complete)


def _earlier(path: Path) -> Run | None:
    with contextlib.suppress(IbisError):
        return Run.load(path) if path.is_file() else None
    return None
