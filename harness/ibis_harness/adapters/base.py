"""The interface that every way of connecting a parser has."""

import os
import tempfile
import time
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

from ibis_corpus import Case
from ibis_harness.adapters.answer import Answer, Claims
from ibis_harness.adapters.process import Children
from ibis_harness.run.judge import judge, skipped
from ibis_harness.run.results import ParserInfo, Result

DEFAULT_TIMEOUT = 30.0


class Parser(ABC):
    """A parser under test. Use it in a `with` block; several threads may ask at once."""

    exact = False
    """Whether its findings must be exactly the expected ones, as the reference checker's must."""

    def __init__(self, settings: Mapping[str, Any], name: str) -> None:
        self.settings = settings
        self.timeout: float = settings.get("timeout", DEFAULT_TIMEOUT)
        self.arguments: tuple[str, ...] = ()
        self.greeting: tuple[tuple[str, str], ...] = ()
        self.children = Children()
        self.introduce(name, "unknown", {})

    def introduce(self, name: str, version: str, claims: Mapping[str, Any]) -> None:
        """Take the parser's own word on itself, where the user's settings are silent."""
        self.name: str = self.settings.get("name", name)
        self.version: str = self.settings.get("version", version)
        self.claims = Claims(**{**claims, **self.settings.get("claims", {})})
        for key, added in self.settings.get("more_claims", {}).items():
            self.claims = replace(self.claims, **{key: (*getattr(self.claims, key), *added)})

    @property
    def info(self) -> ParserInfo:
        return ParserInfo(self.name, self.version, self.arguments)

    def __enter__(self) -> Self:
        self.children = Children()
        try:
            self._start()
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
        with tempfile.TemporaryDirectory(prefix="ibis-", ignore_cleanup_errors=True) as name:
            copy = replace(case, folder=Path(name).resolve())
            for file, content in case.files().items():
                (copy.folder / file).parent.mkdir(parents=True, exist_ok=True)
                (copy.folder / file).write_bytes(content)
            answer = self._ask(copy)
        # The scratch folder's name would make the same output differ from run to run.
        return replace(answer, output=answer.output.replace(f"{copy.folder}{os.sep}", ""))

    def judge(self, case: Case) -> Result:
        """Skip the case, or ask and judge. A rejection still needs `with_twin`."""
        if reason := self.claims.excludes(case):
            return skipped(case, reason)
        start = time.perf_counter()
        answer = self.ask(case)
        seconds = round(time.perf_counter() - start, 4)
        return replace(judge(case, answer, self.claims, exact=self.exact), seconds=seconds)

    @abstractmethod
    def _start(self) -> None:
        """Make sure that the parser can run, or raise an `IbisError` that says why not."""

    @abstractmethod
    def _ask(self, case: Case) -> Answer:
        """Run the parser on a case whose folder it may change."""
