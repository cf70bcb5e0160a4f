"""Asks a parser the files of an exam, and works out what the answers earn."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ibis_corpus import Case
from ibis_harness import causes
from ibis_harness.adapters.base import Parser
from ibis_harness.certify.exam import Exam
from ibis_harness.certify.record import Record, decode, encode
from ibis_harness.reports import standing
from ibis_harness.run import runner
from ibis_harness.run.stopping import Limits
from ibis_harness.scoring.cause import Cause
from ibis_harness.scoring.judge import judge
from ibis_harness.scoring.results import Figures, Level, ParserInfo, Result, Run

FORMAT = "ibis-conformance certificate"
SCHEMA_VERSION = 1
NO_ANSWER = "no answer"


def ask(
    parser: Parser, exam: Exam, jobs: int | None, limits: Limits
) -> tuple[runner.Execution, dict[str, str]]:
    """The result of each answer taken alone, and its line of the record."""
    lines = {}

    def answered(case: Case) -> Result:
        lines[case.id] = encode(case.id, parser.ask(case))
        return judged(exam, case.id, lines[case.id])

    # The runner would ask each twin just before its illegal case, and so give the verdict away.
    apart = [replace(each, twin=None) if each.twin else each for each in exam.cases.values()]
    done = runner.execute(parser, apart, jobs=jobs, limits=limits, judge=answered)
    if not (done.complete or done.stopped):
        raise done.failure or KeyboardInterrupt
    return done, {each.id: lines[each.id] for each in done.results}


def judged(exam: Exam, id: str, line: str) -> Result:
    """Only the record is judged, so that `verify` comes to the very same result."""
    return judge(exam.cases[id], decode(line), exam.claims)


@dataclass(frozen=True)
class Certificate:
    exam: Exam
    record: Record
    alone: Mapping[str, Result]
    """The result of each answer, before its twin's is taken into account."""

    @property
    def level(self) -> Level:
        level: Level = self.record.terms["level"]
        return level

    @cached_property
    def results(self) -> tuple[Result, ...]:
        cases = [self.exam.cases[key] for key in sorted(self.exam.cases)]
        return runner.settle(cases, self.alone)

    @cached_property
    def run(self) -> Run:
        """Of the cases that are beyond dispute."""
        exam, parser = self.exam, self.record.terms["parser"]
        info = ParserInfo(parser["name"], parser["version"], (*parser["arguments"],), exam.claims)
        firm = tuple(each for each in self.results if exam.requires(exam.cases[each.id]))
        return Run(exam.corpus, info, firm, self.level, len(self.results) == len(exam.cases))

    @cached_property
    def inferred(self) -> list[Result]:
        return [each for each in self.results if not self.exam.requires(self.exam.cases[each.id])]

    @property
    def certified(self) -> bool:
        return self.run.conforms()

    @cached_property
    def causes(self) -> list[Cause]:
        found = causes.find(self.run.results, self.exam.cases, self.level)
        for name, title, results in (
            ("declined", "Declines files that it claims", self.run.declined()),
            ("adapter", "Its adapter fails", self.run.adapter_errors()),
        ):
            if ids := tuple(each.id for each in results):
                found.insert(0, Cause(name, "skipped", title, ids, len(ids), ids[0]))
        return found

    def reasons(self) -> list[str]:
        """Why the parser is not certified."""
        run = self.run
        counts = {
            "the files got no answer, as the run was stopped": len(self.exam.cases)
            - len(self.alone),
            "the required files failed": run.score().failed,
            "the claimed files got the answer unsupported": len(run.declined()),
            "the files met a failure of the adapter": len(run.adapter_errors()),
        }
        found = [f"{count:,} of {what}" for what, count in counts.items() if count]
        if self.level == "reader" and not run.gives_values():
            found.append(standing.values_wanting(run))
        return found

    def outcomes(self) -> dict[str, str]:
        found = {each.id: "declined" if each.declined else each.outcome for each in self.results}
        return {key: str(found.get(key, NO_ANSWER)) for key in sorted(self.exam.cases)}

    def to_json(self) -> dict[str, Any]:
        rules = self.run.rules_tested()
        assert rules
        data = {
            "format": FORMAT,
            "schema_version": SCHEMA_VERSION,
            "certified": self.certified,
            "reasons": self.reasons(),
            "terms": self.record.terms,
            "figures": self.run.figures().to_json(),
            "values_compared": sum(each.compared for each in self.run.results),
            "rules_tested": rules._asdict(),
            "inferred": Figures.of(self.inferred).to_json(),
            "answers_digest": self.record.digest,
            "causes": [each.to_json() for each in self.causes],
            "failures": [each.to_json() for each in self.run.failures()],
            "outcomes": self.outcomes(),
        }
        return dict(json.loads(json.dumps(data)))
