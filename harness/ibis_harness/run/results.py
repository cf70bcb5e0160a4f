"""The result of a run, its scores, and its JSON form (`schemas/run.schema.json`)."""

import json
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Any, Literal

from ibis_corpus import Mismatch
from ibis_harness import output, schema
from ibis_harness.run.cause import Cause
from ibis_harness.shell import quote
from ibis_spec.errors import IbisError
from ibis_spec.textfile import read_json

SCHEMA_VERSION = 1
FORMAT = "ibis-conformance run"
MARKER = f'"format": "{FORMAT}"'
LIBRARY = "library"
"""The version of the corpus in a run of `compare`, whose ids are the paths of the user's files."""
ADAPTER_FAILED = "the adapter failed, which says nothing about the parser"

Level = Literal["reader", "validator"]
LEVELS: tuple[Level, ...] = ("reader", "validator")


class Outcome(StrEnum):
    PASS = "pass"
    FALSE_ACCEPT = "false accept"
    FALSE_REJECT = "false reject"
    WRONG_VALUE = "wrong value"
    UNPROVEN = "unproven"
    CRASH = "crash"
    TIMEOUT = "timeout"
    SKIPPED = "skipped"


@dataclass(frozen=True)
class Result:
    """What one parser did with one case. The schema describes each field."""

    id: str
    version: str
    expected: str
    outcome: Outcome
    verdict: str | None = None
    scored: bool = True
    detail: str = ""
    output: str = ""
    lines: tuple[int, ...] = ()
    mismatches: tuple[Mismatch, ...] = ()
    compared: int = 0
    drafts: tuple[str, ...] = ()
    twin: str | None = None
    known: bool = False
    seconds: float = 0.0

    @property
    def area(self) -> str:
        return self.id.partition("/")[0]

    def counts(self, level: Level = "validator") -> bool:
        """Whether the case was run and is part of the level's score."""
        in_level = level == "validator" or self.expected == "legal"
        return self.scored and in_level and self.outcome is not Outcome.SKIPPED

    def fails(self, level: Level = "validator") -> bool:
        return self.counts(level) and self.outcome is not Outcome.PASS

    def to_json(self) -> dict[str, Any]:
        data = {**vars(self), "mismatches": tuple(each._asdict() for each in self.mismatches)}
        return _lists({key: data[key] for key in data if data[key] != getattr(Result, key, ...)})

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Result":
        typed = {
            "outcome": Outcome(data["outcome"]),
            "lines": tuple(data.get("lines", ())),
            "drafts": tuple(data.get("drafts", ())),
            "mismatches": tuple(Mismatch(**each) for each in data.get("mismatches", ())),
        }
        return cls(**{**data, **typed})


@dataclass(frozen=True)
class Score:
    """Counts over some results: `passed + failed + skipped + unscored` is all of them."""

    outcomes: Mapping[Outcome, int]
    """Of the cases that count."""
    skipped: int
    unscored: int
    """Run, but `either` or outside the level."""

    @classmethod
    def of(cls, results: Iterable[Result], level: Level = "validator") -> "Score":
        results = list(results)
        outcomes = Counter(each.outcome for each in results if each.counts(level))
        skipped = sum(each.outcome is Outcome.SKIPPED for each in results)
        return cls(outcomes, skipped, len(results) - skipped - outcomes.total())

    @property
    def total(self) -> int:
        return sum(self.outcomes.values())

    @property
    def passed(self) -> int:
        return self.outcomes.get(Outcome.PASS, 0)

    @property
    def failed(self) -> int:
        return self.total - self.passed


@dataclass(frozen=True)
class CorpusInfo:
    version: str
    digest: str
    size: int
    folder: str | None = None


@dataclass(frozen=True)
class ParserInfo:
    name: str
    version: str
    arguments: tuple[str, ...] = ()
    """The options of `run` that choose this parser."""


@dataclass(frozen=True)
class Run:
    """One parser on one corpus."""

    corpus: CorpusInfo
    parser: ParserInfo
    results: tuple[Result, ...]
    level: Level = "validator"
    complete: bool = True
    shard: tuple[int, int] | None = None
    filters: tuple[str, ...] = ()
    started: str = ""
    seconds: float = field(default=0.0, compare=False)
    causes: tuple[Cause, ...] = field(default=(), compare=False)
    """As stored. `ibis_harness.causes.of` gives them for any run."""

    def score(self, level: Level | None = None) -> Score:
        return Score.of(self.results, level or self.level)

    def by_area(self, level: Level | None = None) -> dict[str, Score]:
        return self._grouped(lambda each: each.area, level)

    def by_version(self, level: Level | None = None) -> dict[str, Score]:
        return self._grouped(lambda each: each.version, level)

    def _grouped(self, key: Callable[[Result], str], level: Level | None) -> dict[str, Score]:
        groups = defaultdict(list)
        for each in self.results:
            groups[key(each)].append(each)
        return {name: Score.of(groups[name], level or self.level) for name in sorted(groups)}

    def failures(self, level: Level | None = None) -> list[Result]:
        return [each for each in self.results if each.fails(level or self.level)]

    def stale(self) -> list[Result]:
        """Cases that are listed as known failures and do not fail."""
        return [each for each in self.results if each.known and not each.fails()]

    def adapter_errors(self) -> list[Result]:
        """Cases that are skipped, and not charged to the parser, as its adapter failed."""
        return [each for each in self.results if each.detail == ADAPTER_FAILED]

    def sound(self) -> bool:
        """Whether the run put the parser to the test, to the end."""
        return self.complete and self.scored() and not self.adapter_errors()

    def succeeds(self) -> bool:
        """Whether CI should pass: every failure is known, and every known one still fails."""
        new = any(not each.known for each in self.failures())
        return self.sound() and not (new or self.stale())

    def conforms(self, level: Level | None = None) -> bool:
        """Whether the run is complete, scored something and failed nothing, known or not."""
        return self.complete and self.scored(level) and not self.score(level).failed

    def scored(self, level: Level | None = None) -> bool:
        """Whether the parser was put to the test: skipping all that is asked proves nothing."""
        level = level or self.level
        illegal = [each for each in self.results if each.expected == "illegal"]
        asked = illegal if illegal and level == "validator" else self.results
        return any(each.counts(level) for each in asked)

    @property
    def reached(self) -> Level | None:
        """The highest level that the results show. A validator has rejected something."""
        rejected = any(each.expected == "illegal" and each.counts() for each in self.results)
        if rejected and self.conforms("validator"):
            return "validator"
        return "reader" if self.conforms("reader") else None

    @property
    def partial(self) -> bool:
        """Whether some cases of the corpus have no result: a filter, a shard or Ctrl-C."""
        return len(self.results) < self.corpus.size

    def repeat(self, case_id: str) -> str:
        """The command that runs one case again, quoted for this system's shell."""
        if self.corpus.version == LIBRARY:
            return quote(["ibis-conformance", "compare", *self.parser.arguments, case_id])
        corpus = ("--corpus", self.corpus.folder) if self.corpus.folder else ()
        return quote(
            ["ibis-conformance", "run", *self.parser.arguments, *corpus, "--case", case_id]
        )

    def to_json(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "schema_version": SCHEMA_VERSION,
            **_lists({"causes": (), **vars(self)}),
            "causes": [each.to_json() for each in self.causes],
            "corpus": asdict(self.corpus),
            "parser": _lists(vars(self.parser)),
            "results": [each.to_json() for each in self.results],
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Run":
        parser = data["parser"]
        typed: dict[str, Any] = {
            "corpus": CorpusInfo(**data["corpus"]),
            "parser": ParserInfo(parser["name"], parser["version"], tuple(parser["arguments"])),
            "results": tuple(map(Result.from_json, data["results"])),
            "shard": tuple(map(int, data["shard"])) if data["shard"] else None,
            "filters": tuple(data["filters"]),
            "causes": tuple(map(Cause.from_json, data.get("causes", ()))),
        }
        plain = {key: data[key] for key in ("level", "complete", "started", "seconds")}
        return cls(**plain | typed)

    def dumps(self) -> str:
        return json.dumps(self.to_json(), indent=1, allow_nan=False) + "\n"

    def save(self, path: Path, *, force: bool = False) -> None:
        output.write_file(path, self.dumps(), marker=MARKER, force=force)

    @classmethod
    def load(cls, path: Path) -> "Run":
        hint = "write one with `ibis-conformance run --report OUT.json`"
        data = read_json(path, hint)
        if not isinstance(data, dict) or data.get("format") != FORMAT:
            raise IbisError(f"{path} is not the report of a run", hint)
        if (version := data.get("schema_version")) != SCHEMA_VERSION:
            message = f"{path} has schema_version {version}; this release reads {SCHEMA_VERSION}"
            raise IbisError(message, hint)
        if fault := schema.fault(data, "run"):
            raise IbisError(f"{path}: {fault}", hint)
        if len({each["id"] for each in data["results"]}) < len(data["results"]):
            raise IbisError(f"{path} has two results for one case", hint)
        return cls.from_json(data)


def _lists(data: Mapping[str, Any]) -> dict[str, Any]:
    return {key: list(value) if isinstance(value, tuple) else value for key, value in data.items()}
