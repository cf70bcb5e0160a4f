"""A parser's answers, kept as they come, so that a run that is cut short can go on.

The file is JSON Lines: one line that says whose answers they are, and then one for each file. It is
only ever added to, so a kill or a full disk costs at most its last line.
"""

import contextlib
import hashlib
import json
import threading
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import click

from ibis_corpus import Case
from ibis_harness import output
from ibis_harness.scoring.answer import Answer
from ibis_harness.terminal import printable
from ibis_spec.errors import IbisError

FORMAT = "ibis-conformance journal"
SCHEMA_VERSION = 1
# A crash or a timeout may be the doing of whatever cut the run short, so that file is tried again.
_KEPT = ("legal", "illegal", "unsupported")
_ANEW = "leave out --resume to start anew"


class Journal:
    def __init__(self, path: Path, *, resume: bool = False, force: bool = False) -> None:
        self.path = path
        self.notes: dict[str, Any] = {}
        """What the command chose and must choose again, such as a seed. Set before `begin`."""
        self._parser: Mapping[str, Any] | None = None
        self._places: dict[str, int] = {}
        self._lock = threading.Lock()
        self._is_broken = False
        output.check_file(self.path, marker=FORMAT, force=force)
        if resume:
            self._read()
        elif self.path.exists():
            _say(f"starting anew; --resume would have gone on from {self.path}")

    def _read(self) -> None:
        if not self.path.is_file():
            raise IbisError(f"there is no run to resume: {self.path} does not exist", _ANEW)
        entries = self._entries()
        _, head = next(entries, (0, {}))
        is_whole = all(isinstance(head.get(key), dict) for key in ("parser", "notes"))
        if head.get("schema_version") != SCHEMA_VERSION or not is_whole:
            raise IbisError(f"{self.path} is no journal that this release reads", _ANEW)
        self._parser, self.notes = head["parser"], head["notes"]
        self._places = {str(entry.get("key")): place for place, entry in entries}

    def _entries(self) -> Iterator[tuple[int, dict[str, Any]]]:
        place = 0
        with self.path.open("rb") as stream:
            for line in stream:
                with contextlib.suppress(ValueError, RecursionError):
                    if isinstance(entry := json.loads(line), dict):
                        yield place, entry
                place += len(line)

    def begin(self, parser: Mapping[str, Any]) -> None:
        """Once the parser has said who it is. Another's answers must not pass for its own."""
        parser = json.loads(json.dumps(parser, default=str))
        if self._parser is None:
            head = {"format": FORMAT, "schema_version": SCHEMA_VERSION, "notes": self.notes}
            line = json.dumps({**head, "parser": parser})
            output.write_file(self.path, f"{line}\n", marker=FORMAT, force=True)
            self._parser = parser
        elif changed := [key for key in parser if parser[key] != self._parser.get(key)]:
            raise IbisError(f"cannot resume: the parser's {changed[0]} changed", _ANEW)
        else:
            _say(f"resuming with the answers to {len(self._places)} files")
            self._add(b"\n")  # The last line may be torn.

    def recall(self, case: Case) -> Answer | None:
        if not self._places or (place := self._places.get(_key(case))) is None:
            return None
        with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
            with self.path.open("rb") as stream:
                stream.seek(place)
                answer = Answer(**json.loads(stream.readline())["answer"])
            return answer if answer.said in _KEPT else None
        return None

    def record(self, case: Case, answer: Answer) -> None:
        if answer.said in _KEPT:
            entry = {"key": _key(case), "answer": {**vars(answer), "transcript": ()}}
            self._add(f"{json.dumps(entry)}\n".encode())

    def _add(self, data: bytes) -> None:
        with self._lock:
            if self._is_broken:
                return
            try:
                with self.path.open("ab") as stream:
                    stream.write(data)
            except OSError as error:  # The run itself can still finish.
                self._is_broken = True
                _say(f"warning: cannot add to {self.path}: {error.strerror}")

    def close(self, *, finished: bool) -> None:
        """Remove the file once the results are safe, or else say how to go on."""
        if finished:
            self.path.unlink(missing_ok=True)
        elif self._parser is not None:
            _say("the answers so far are kept: give the same command with --resume to go on")


def _key(case: Case) -> str:
    """All that the parser is given, so a case that has changed since is asked again."""
    given = [case.id, case.file, case.version, case.drafts, case.digests()]
    return hashlib.sha256(json.dumps(given).encode()).hexdigest()


def _say(text: str) -> None:
    with contextlib.suppress(OSError):
        click.echo(printable(text), err=True)
