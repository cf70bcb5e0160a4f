"""The result of a run, its scores, and its JSON form (`schemas/run.schema.json`)."""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields, replace
from enum import StrEnum
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, NamedTuple

from ibis_corpus import Mismatch
from ibis_harness import output, schema
from ibis_harness.claims.claim import Claims
from ibis_harness.scoring.cause import Cause
from ibis_harness.shell import quote
from ibis_harness.values import required
from ibis_harness.values.whole import DumpMismatch, source
from ibis_spec.errors import IbisError
from ibis_spec.textfile import read_json

SCHEMA_VERSION = 2
FORMAT = "ibis-conformance run"
MARKER = f'"format": "{FORMAT}"'
LIBRARY = "library"
"""The version of the corpus in a run of `compare`, whose ids are the paths of the user's files."""
ADAPTER_FAILED = "the adapter failed, which says nothing about the parser"

Level = Literal["reader", "validator"]
LEVELS: tuple[Level, ...] = ("reader", "validator")
FIGURE_TITLES = ("legal files accepted", "values right", "faults caught")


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
    basis: str | None = None
    rules: tuple[str, ...] = ()
    written_for: str | None = None

    @property
    def declined(self) -> bool:
        """Whether the parser claims the case, and answered `unsupported`."""
        return self.scored and self.outcome is Outcome.SKIPPED and self.verdict == "unsupported"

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
        wrong = tuple({**each._asdict(), "source": source(each)} for each in self.mismatches)
        data = {**vars(self), "mismatches": wrong}
        return _lists({key: data[key] for key in data if data[key] != getattr(Result, key, ...)})

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Result":
        typed = {
            "outcome": Outcome(data["outcome"]),
            "lines": tuple(data.get("lines", ())),
            "drafts": tuple(data.get("drafts", ())),
            "mismatches": tuple(map(_mismatch, data.get("mismatches", ()))),
            "rules": tuple(data.get("rules", ())),
        }
        return cls(**{**data, **typed})


def _mismatch(data: Mapping[str, Any]) -> Mismatch:
    kind = DumpMismatch if data.get("source") == "dump" else Mismatch
    return kind(data["pointer"], data["expected"], data["actual"])


class Figure(NamedTuple):
    right: int
    total: int

    def __str__(self) -> str:
        return f"{self.right:,} of {self.total:,} ({self.share})" if self.total else self.share

    @property
    def share(self) -> str:
        """Rounded down, so that 100% means no failure."""
        return f"{100 * self.right // self.total}%" if self.total else "not tested"


class Figures(NamedTuple):
    """What describes a parser. A claimed case that it declines counts against it."""

    accepted: Figure
    """Of the legal files."""
    values: Figure
    """Files with every offered value right, of those in which any was compared."""
    caught: Figure
    """Of the illegal files. A fault is caught only if the twin is accepted."""

    @classmethod
    def of(cls, results: Iterable[Result]) -> "Figures":
        asked = [each for each in results if each.counts() or each.declined]
        legal = [each for each in asked if each.expected == "legal"]
        read = [each for each in legal if each.compared or each.mismatches]
        illegal = [each for each in asked if each.expected == "illegal"]
        return cls(
            Figure(sum(each.verdict == "legal" for each in legal), len(legal)),
            Figure(sum(not each.mismatches for each in read), len(read)),
            Figure(sum(each.outcome is Outcome.PASS for each in illegal), len(illegal)),
        )

    def titled(self) -> dict[str, Figure]:
        return dict(zip(FIGURE_TITLES, self, strict=True))

    def to_json(self) -> dict[str, Any]:
        return {key: each._asdict() for key, each in self._asdict().items()}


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
    claims: Claims | None = None
    """With its offers. A report of version 1 did not record them."""

    def to_json(self) -> dict[str, Any]:
        return _lists(vars(self)) | {"claims": self.claims and self.claims.to_json()}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "ParserInfo":
        claims = None if data["claims"] is None else Claims.from_json(data["claims"])
        return cls(data["name"], data["version"], tuple(data["arguments"]), claims)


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
    edited: bool = field(default=False, compare=False)
    """The file that this was read from does not match its own digest."""

    def figures(self) -> Figures:
        return Figures.of(self.results)

    def declined(self, level: Level | None = None) -> list[Result]:
        """The claimed cases of the level that the parser would not judge."""
        every = (level or self.level) == "validator"
        return [e for e in self.results if e.declined and (every or e.expected == "legal")]

    @cached_property
    def values_not_given(self) -> Sequence[str] | None:
        """The required values that the parser does not offer; None if that was not recorded."""
        if (claims := self.parser.claims) is None:
            return None
        offers = claims.offers
        if offers is None:
            legal = [each for each in self.results if each.expected == each.verdict == "legal"]
            offers = [""] if legal and all(each.compared for each in legal) else []
        return required.not_offered(offers, claims.covered, claims.highest)

    def gives_values(self) -> bool:
        """Whether the parser offers all that a reader must, and some of it was compared."""
        return self.values_not_given == [] and bool(self.figures().values.total)

    def rules_tested(self) -> Figure | None:
        """Of the error rules of the claim, those that a scored case breaks."""
        if self.parser.claims is None:
            return None
        rules = {each.id for each in self.parser.claims.rules()}
        tested = {rule for each in self.results if each.counts() for rule in each.rules}
        return Figure(len(rules & tested), len(rules))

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
        return self.complete and self.scored() and not (self.adapter_errors() or self.edited)

    def succeeds(self) -> bool:
        """Whether CI should pass: every failure is known, and every known one still fails."""
        new = any(not each.known for each in self.failures())
        return self.sound() and not (new or self.stale())

    def conforms(self, level: Level | None = None) -> bool:
        """Whether the whole run earns the level: nothing failed, known or not, or was declined."""
        level = level or self.level
        doubtful = self.edited or self.adapter_errors() or self.declined(level)
        if doubtful or not (self.complete and self.scored(level)) or self.score(level).failed:
            return False
        return self.gives_values() if level == "reader" else bool(self.figures().caught.total)

    def scored(self, level: Level | None = None) -> bool:
        """Whether the parser was put to the test: skipping all that is asked proves nothing."""
        level = level or self.level
        illegal = [each for each in self.results if each.expected == "illegal"]
        asked = illegal if illegal and level == "validator" else self.results
        return any(each.counts(level) for each in asked)

    @property
    def reached(self) -> Level | None:
        """The highest level that the results show."""
        if self.declined():
            return None
        return next((level for level in reversed(LEVELS) if self.conforms(level)), None)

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
        data = {
            "format": FORMAT,
            "schema_version": SCHEMA_VERSION,
            "figures": self.figures().to_json(),
            **_lists({"causes": ()} | {key.name: getattr(self, key.name) for key in fields(self)}),
            "causes": [each.to_json() for each in self.causes],
            "corpus": asdict(self.corpus),
            "parser": self.parser.to_json(),
            "results": [each.to_json() for each in self.results],
        }
        return data | {"digest": _digest(data)}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Run":
        typed: dict[str, Any] = {
            "corpus": CorpusInfo(**data["corpus"]),
            "parser": ParserInfo.from_json(data["parser"]),
            "results": tuple(map(Result.from_json, data["results"])),
            "shard": tuple(map(int, data["shard"])) if data["shard"] else None,
            "filters": tuple(data["filters"]),
            "causes": tuple(map(Cause.from_json, data.get("causes", ()))),
        }
        plain = {key: data[key] for key in ("level", "complete", "started", "seconds", "edited")}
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
        if (version := data.get("schema_version")) not in (1, SCHEMA_VERSION):
            message = f"{path} has schema_version {version!r}; this release reads 1 and 2"
            raise IbisError(message, hint)
        if fault := schema.fault(data, "run"):
            raise IbisError(f"{path}: {fault}", hint)
        if len({each["id"] for each in data["results"]}) < len(data["results"]):
            raise IbisError(f"{path} has two results for one case", hint)
        run = cls.from_json(_from_version_1(data) if version == 1 else data)
        altered = version != 1 and data["digest"] != _digest(data)
        return replace(run, edited=True) if altered or run.contradictions() else run

    def contradictions(self) -> list[Result]:
        """The results whose outcome does not follow from what the parser is recorded as saying."""
        by_id = {each.id: each for each in self.results}
        return [each for each in self.results if not _follows(each, by_id.get(each.twin or ""))]


def _follows(result: Result, twin: Result | None) -> bool:
    if result.outcome is Outcome.SKIPPED:
        return result.verdict != "legal" and (result.verdict, result.expected) != _FALSE_REJECT
    if not result.scored or result.expected == "either":
        return result.expected == "either"
    if result.outcome is not Outcome.PASS:
        return True
    proven = twin is None or twin.verdict == "legal" or twin.outcome is Outcome.PASS
    return result.verdict == result.expected and proven and not result.mismatches


_FALSE_REJECT = ("illegal", "legal")


def _digest(data: Mapping[str, Any]) -> str:
    """It shows an edit by hand or by accident. It is no signature: anyone can compute it."""
    counted = [data[key] for key in ("corpus", "parser", "results", "level", "complete", "figures")]
    return hashlib.sha256(json.dumps(counted, sort_keys=True).encode()).hexdigest()


def _from_version_1(data: dict[str, Any]) -> dict[str, Any]:
    """Version 1 recorded no claims, and compared only listed values."""
    return data | {"parser": data["parser"] | {"claims": None}, "edited": False}


def _lists(data: Mapping[str, Any]) -> dict[str, Any]:
    return {key: list(value) if isinstance(value, tuple) else value for key, value in data.items()}
