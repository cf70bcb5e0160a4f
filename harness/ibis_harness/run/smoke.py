"""Tries a parser on a few files, and shows all that passes between us.

A plain file and its illegal twin test the connection. A file with every common construct tests
the adapter, which may fail only on a model or a table.
"""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ibis_corpus import ABSENT, Case, lookup
from ibis_harness import library
from ibis_harness.adapters.base import Parser
from ibis_harness.causes.symptoms import general
from ibis_harness.reports.summary import explain, say
from ibis_harness.scoring.answer import ANY, Answer
from ibis_harness.scoring.judge import judge, with_twin
from ibis_harness.scoring.results import Level, Outcome, Result
from ibis_harness.terminal import shorten
from ibis_spec.errors import IbisError
from ibis_spec.versions import order

SAMPLE = Path(__file__).parent / "samples" / "smoke.ibs"
# Faults that even a parser that validates nothing must trip over, the plainest first.
_PLAIN_RULES = ("pulldown/bad-number", "package/bad-number", "model/bad-number")
_MOST_SHOWN = 2000
_WIDTH = 60


def smoke(parser: Parser, cases: Sequence[Case], level: Level, *, sample: bool = True) -> bool:
    """Return whether the parser gets the files right."""
    legal, illegal = _pair(parser, cases)
    say(f"{parser.name} (version {parser.version})")
    _print_parts(parser.greeting)
    twin = _try(parser, legal)
    faulty = _try(parser, illegal, twin)
    is_connected = twin.outcome is Outcome.PASS and (
        level == "reader" or faulty.outcome is Outcome.PASS
    )
    common = _try(parser, case) if sample and (case := _sample(parser)) else twin
    if not is_connected:
        say("\nEither the connection or the parser is at fault; see above.", "red")
    elif common.outcome is not Outcome.PASS:
        say("\nThe parser is connected, but it or its adapter fails on common constructs.", "red")
    else:
        say("\nThe parser is connected. Run again without --smoke.", "green")
    return is_connected and common.outcome is Outcome.PASS


def _sample(parser: Parser) -> Case | None:
    summary = "A component and models with the keywords that most files have."
    case = replace(library.read(SAMPLE), id="common constructs", summary=summary)
    # A parser of a later version reads the earlier ones, whichever cases it claims.
    newest = max((order(each) for each in parser.claims.versions if each != ANY), default=None)
    if newest and newest < order(case.version) and parser.claims.excludes(case):
        say(f"\nThe file of common constructs is left out: it needs IBIS {case.version}.")
        return None
    return case


def _pair(parser: Parser, cases: Sequence[Case]) -> tuple[Case, Case]:
    claimed = {case.id: case for case in cases if not parser.claims.excludes(case)}
    pairs = [(claimed[case.twin], case) for case in claimed.values() if case.twin in claimed]
    if not pairs:
        raise IbisError("the parser claims no selected illegal case together with its twin")

    def plainness(pair: tuple[Case, Case]) -> tuple[int, bool, int]:
        rule = pair[1].errors[0].rule
        rank = _PLAIN_RULES.index(rule) if rule in _PLAIN_RULES else len(_PLAIN_RULES)
        return rank, "NA" in pair[1].summary, pair[0].path.stat().st_size

    return min(pairs, key=plainness)


def _try(parser: Parser, case: Case, twin: Result | None = None) -> Result:
    say(f"\n{case.verdict} case {case.id}, copied from {case.path}")
    answer = parser.ask(case)
    _print_parts(answer.transcript)
    result = judge(case, answer, parser.claims, exact=parser.exact)
    result = with_twin(result, twin) if twin else result
    _print_parts([("taken as", answer.said), ("outcome", result.outcome)])
    if result.verdict == "legal" == case.verdict:
        _print_parts([("values", "\n".join(_values(case, answer, result)))])
    if result.outcome is not Outcome.PASS:
        _print_parts([("why", "\n".join(explain(result, case, brief=True)))])
    return result


def _values(case: Case, answer: Answer, result: Result) -> Iterator[str]:
    """Each kind of value that the parser gave, with the first of its kind."""
    if answer.values is None:
        yield "none given, so none compared; a JSON Lines adapter can give them"
        return
    yield f"{result.compared} compared, {len(result.mismatches)} wrong"
    wrong = {general(each.pointer) for each in result.mismatches}
    leaves = list(_leaves("", answer.values))
    counts = Counter(general(pointer) for pointer in leaves)
    firsts = {general(pointer): pointer for pointer in reversed(leaves)}
    for path, count in counts.items():
        first = json.dumps(lookup(answer.values, firsts[path]))[:_WIDTH]
        yield f"{'WRONG ' if path in wrong else ''}{path} ({count}): {first}"


def _leaves(pointer: str, value: Any) -> Iterator[str]:
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _leaves(f"{pointer}/{key}", each)
    elif value not in (None, ABSENT):
        yield pointer


def _print_parts(parts: Sequence[tuple[str, str]]) -> None:
    for label, text in parts:
        body = text.rstrip() if label == "values" else shorten(text.rstrip(), _MOST_SHOWN)
        say(f"  {label + ':':<11}" + (body or "(nothing)").replace("\n", "\n" + " " * 13))
