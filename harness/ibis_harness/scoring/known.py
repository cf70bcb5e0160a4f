"""A list of the cases that a parser is known to fail, so that CI fails only on a change."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from ibis_harness import output
from ibis_harness.scoring.results import Outcome, Result, Run
from ibis_spec.errors import IbisError
from ibis_spec.textfile import read_text

HEADER = "# ibis-conformance known failures, format 1"
_FORMAT = re.compile(r"# ibis-conformance known failures, format (\S+)")
_FAILURES = [each for each in Outcome if each not in (Outcome.PASS, Outcome.SKIPPED)]


class Entry(NamedTuple):
    outcome: Outcome | None
    """None stands for any failure."""
    comment: str = ""
    above: tuple[str, ...] = ()
    """The comment lines before the entry."""


@dataclass(frozen=True)
class Known:
    entries: Mapping[str, Entry] = field(default_factory=dict)
    closing: tuple[str, ...] = ()

    @classmethod
    def read(cls, path: Path) -> "Known":
        hint = "write the list with `ibis-conformance run --write-known-failures FILE`"
        header, *lines = read_text(path).split("\n")
        if not (found := _FORMAT.match(header)):
            raise IbisError(f"{path} does not start with the line `{HEADER}`", hint)
        if found[1] != "1":
            raise IbisError(f"{path} has format {found[1]}; this release reads format 1", hint)
        entries: dict[str, Entry] = {}
        above: list[str] = []
        for number, line in enumerate(lines, 2):
            text, mark, comment = line.partition("#")
            if not text.strip():
                above += [line.strip()] if mark else []
                continue
            key, *words = text.split()
            outcome = " ".join(words)
            if outcome and outcome not in _FAILURES:
                choices = f"after the id, write nothing or one of: {', '.join(_FAILURES)}"
                raise IbisError(f"{path}:{number}: {outcome} is not a failure", choices)
            if key in entries:
                raise IbisError(f"{path}:{number}: {key} is listed twice")
            entries[key] = Entry(Outcome(outcome) if outcome else None, mark + comment, (*above,))
            above = []
        return cls(entries, tuple(above))

    @classmethod
    def to_replace(cls, path: Path, *, force: bool) -> "Known":
        """The earlier list at a path that is to be written, if there is one."""
        output.check_file(path, marker=HEADER, force=True)
        if not (path.is_file() and path.stat().st_size):
            return cls()
        try:
            return cls.read(path)
        except IbisError as error:
            if force:
                return cls()
            raise IbisError(str(error), "choose another name, or pass --force") from None

    def mark(self, result: Result) -> Result:
        """A listed case is known, unless it now fails in another way than the listed one."""
        entry = self.entries.get(result.id)
        if entry is None or (result.fails() and entry.outcome not in (None, result.outcome)):
            return result
        return replace(result, known=True)

    def updated(self, run: Run, corpus_ids: Collection[str]) -> "Known":
        """The list after a run. Comments stay, and so do the cases that the run left out."""
        entries = {key: entry for key, entry in self.entries.items() if key in corpus_ids}
        for result in run.results:
            if not result.fails():
                entries.pop(result.id, None)
            elif result.fails(run.level) or result.id in entries:
                before = entries.get(result.id, Entry(None))
                entries[result.id] = before._replace(outcome=result.outcome)
        # A comment line may be about more than the entry below it, so it outlives that entry.
        gone = (entry for key, entry in self.entries.items() if key not in entries)
        return Known(entries, (*(line for entry in gone for line in entry.above), *self.closing))

    def write(self, path: Path) -> None:
        """Write over whatever `to_replace` has allowed."""
        lines = [HEADER]
        for key, entry in sorted(self.entries.items()):
            lines += [*entry.above, f"{key}  {entry.outcome or ''}  {entry.comment}".rstrip()]
        output.write_file(path, "\n".join([*lines, *self.closing, ""]), marker=HEADER, force=True)
