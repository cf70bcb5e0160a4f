"""The interface that every way of connecting a parser has."""

import contextlib
import hashlib
import os
import time
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

from ibis_corpus import Case
from ibis_harness.adapters.journal import Journal
from ibis_harness.adapters.process import Children
from ibis_harness.held import scratch_copy
from ibis_harness.scoring.answer import Answer, Claims
from ibis_harness.scoring.earlier import admit
from ibis_harness.scoring.judge import judge, skipped
from ibis_harness.scoring.results import ParserInfo, Result
from ibis_spec import Draft, standard

DEFAULT_TIMEOUT = 30.0


class Parser(ABC):
    """A parser under test. Use it in a `with` block; several threads may ask at once."""

    exact = False
    """Whether its findings must be exactly the expected ones, as the reference checker's must."""
    journal: Journal | None = None
    """Keeps its answers, and gives those of a run that is resumed."""
    _words: list[str]
    _folder: Path

    def __init__(self, settings: Mapping[str, Any], name: str) -> None:
        self.settings = settings
        self.timeout: float = settings.get("timeout", DEFAULT_TIMEOUT)
        self.arguments: tuple[str, ...] = ()
        self.greeting: tuple[tuple[str, str], ...] = ()
        self.children = Children()
        self.introduce(name, "unknown", {})
        self.draft_folders: dict[str, str] = {}
        """Where the drafts that are not built in are, by name."""

    def introduce(self, name: str, version: str, claims: Mapping[str, Any]) -> None:
        """Take the parser's own word on itself, where the user's settings are silent."""
        self.name: str = self.settings.get("name", name)
        self.version: str = self.settings.get("version", version)
        self.claims = Claims.of(
            claims, self.settings.get("claims", {}), self.settings.get("claim", {})
        )
        for key, added in self.settings.get("more_claims", {}).items():
            wider: dict[str, Any] = {key: (*getattr(self.claims, key), *added)}
            self.claims = replace(self.claims, **wider)

    def claim(self, up_to: str | None, scopes: Sequence[str], drafts: Sequence[str]) -> None:
        """Take a claim from the command line, which overrides the settings and the handshake."""
        stated = {"up_to": up_to, "scopes": scopes, "drafts": drafts}
        self.settings = {**self.settings, "claim": {k: v for k, v in stated.items() if v}}
        self.introduce(self.name, self.version, {})

    def take_drafts(self, drafts: Sequence[str]) -> list[str]:
        """Learn where a user's drafts are, and give the options of `run` that do the same."""
        folders = [each for each in drafts if each not in standard().drafts and Path(each).exists()]
        for draft in map(standard().draft, folders):
            self.draft_folders[draft.name] = str(draft.folder)
        return [word for each in folders for word in ("--claim", each)]

    def try_drafts(self, drafts: Sequence[Draft]) -> None:
        """Claim the drafts that come with a corpus: to run it is to try them."""
        if not drafts:
            return
        more = self.settings.get("more_claims", {})
        names = [*more.get("drafts", ()), *(each.name for each in drafts)]
        self.settings = {**self.settings, "more_claims": {**more, "drafts": names}}
        self.claims = replace(self.claims, drafts=(*self.claims.drafts, *names))
        self.draft_folders = {e.name: str(e.folder) for e in drafts} | self.draft_folders

    @property
    def info(self) -> ParserInfo:
        return ParserInfo(self.name, self.version, self.arguments, self.claims)

    def program_digests(self) -> dict[str, str]:
        """The SHA-256 of each file that its command names, by name. It must have been started."""
        digests = {}
        for path in self.program_files():
            with contextlib.suppress(OSError):  # A program may be run without being readable.
                digests[path.name] = hashlib.sha256(path.read_bytes()).hexdigest()
        return digests

    def program_files(self) -> list[Path]:
        # A Python function is named as file.py:function.
        names = (name for word in self._words for name in (word, word.rpartition(":")[0]))
        # Unlike Path.is_file, this takes a word that is too long for a name.
        return [self._folder / name for name in names if os.path.isfile(self._folder / name)]  # noqa: PTH113

    def __enter__(self) -> Self:
        self.children = Children()
        try:
            self._start()
            if self.journal:
                named = {"name": self.name, "version": self.version, "settings": self.settings}
                self.journal.begin({**named, **self.program_digests()})
        except BaseException:
            self.close()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """End every process of the parser, busy or not."""
        self.children.close()

    def ask(self, case: Case) -> Answer:
        """Give the parser a scratch copy of the case, whether it claims the case or not."""
        if self.journal and (earlier := self.journal.recall(case)):
            return earlier
        with scratch_copy(case) as folder:
            copy = replace(case, folder=folder)
            answer = self._ask(copy)
        # The scratch folder's name would make the same output differ from run to run.
        answer = replace(answer, output=answer.output.replace(f"{copy.folder}{os.sep}", ""))
        # On Windows a process that we end exits 1, as if it had rejected the file.
        if self.journal and not self.children.closed:
            self.journal.record(case, answer)
        return answer

    def judge(self, case: Case) -> Result:
        """Skip the case, or ask and judge. A rejection still needs `with_twin`."""
        if isinstance(given := admit(self.claims, case), str):
            return skipped(case, given)
        start = time.perf_counter()
        answer = self.ask(given)
        seconds = round(time.perf_counter() - start, 4)
        result = judge(given, answer, self.claims, exact=self.exact)
        written_for = None if given.version == case.version else case.version
        return replace(result, seconds=seconds, written_for=written_for)

    @abstractmethod
    def _start(self) -> None:
        """Make sure that the parser can run, or raise an `IbisError` that says why not."""

    @abstractmethod
    def _ask(self, case: Case) -> Answer:
        """Run the parser on a case whose folder it may change."""
