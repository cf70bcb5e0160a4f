"""`answers.jsonl`: the terms of a certification on its first line, then each answer on one."""

import hashlib
import json
import platform
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from importlib.metadata import version
from typing import Any

import ibis_corpus
from ibis_harness import schema
from ibis_harness.adapters.base import Parser
from ibis_harness.adapters.python import PythonParser
from ibis_harness.certify.exam import Exam
from ibis_harness.scoring.answer import Answer
from ibis_harness.scoring.results import Level
from ibis_harness.terminal import shorten

Terms = dict[str, Any]
"""`certificate.schema.json` describes them."""


class Malformed(ValueError):
    """The text is no record of answers."""


def suite() -> dict[str, str]:
    return {"version": version("ibis-conformance"), "hypothesis": version("hypothesis")}


def identity(parser: Parser) -> dict[str, Any]:
    """Neither a Python nor our host of Python functions is the parser's own program."""
    programs = parser.program_digests()
    for each in parser.program_files()[:2] if isinstance(parser, PythonParser) else ():
        programs.pop(each.name, None)
    return {"name": parser.name, "version": parser.version, "programs": programs}


def terms_of(parser: Parser, exam: Exam, level: Level, seed: int, *, drawn: bool) -> Terms:
    return {
        "parser": identity(parser) | {"arguments": [*parser.arguments], "timeout": parser.timeout},
        "claim": exam.claims.to_json(),
        "level": level,
        "suite": suite(),
        "corpus": {"version": exam.corpus.version, "digest": exam.corpus.digest},
        "generated": {"seed": seed, "drawn": drawn, "digest": ibis_corpus.digest(exam.generated)},
        "platform": f"{platform.system()} {platform.machine()}",
        "date": datetime.now(UTC).isoformat(timespec="seconds"),
    }


def encode(id: str, answer: Answer) -> str:
    said = {"message": shorten(answer.output), "detail": answer.detail, "lines": [*answer.lines]}
    data = {"id": id, "verdict": answer.said, **{key: each for key, each in said.items() if each}}
    values = {} if answer.values is None else {"values": answer.values}
    return json.dumps(data | values, separators=(",", ":"))


def decode(line: str) -> Answer:
    data = json.loads(line)
    said = data.get("message", ""), data.get("detail", ""), data.get("lines", ())
    return Answer(data["verdict"], *said, data.get("values"))


@dataclass(frozen=True)
class Record:
    terms: Terms
    answers: Mapping[str, str]
    """The line of each case. Decoded all at once, they would fill far more memory."""

    def lines(self) -> Iterator[bytes]:
        for line in (json.dumps(self.terms), *(self.answers[key] for key in sorted(self.answers))):
            yield line.encode() + b"\n"

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(b"".join(self.lines())).hexdigest()

    @classmethod
    def parse(cls, text: str) -> "Record":
        first, *lines = text.rstrip("\n").split("\n")
        terms = _checked(first, 1, "terms")
        answers: dict[str, str] = {}
        for number, line in enumerate(lines, 2):
            if (id := _checked(line, number, "answer")["id"]) in answers:
                raise Malformed(f"line {number} is a second answer to {id}")
            answers[id] = line
        return cls(terms, answers)


def _checked(line: str, number: int, part: str) -> dict[str, Any]:
    try:
        data: dict[str, Any] = json.loads(line)
    except (ValueError, RecursionError):
        raise Malformed(f"line {number} is not JSON") from None
    if fault := schema.fault(data, "certificate", part):
        raise Malformed(f"line {number}, {fault}")
    return data
