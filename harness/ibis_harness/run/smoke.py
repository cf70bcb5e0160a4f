"""Tries a parser on one legal and one illegal file, and shows all that passes between us."""

from collections.abc import Sequence

from ibis_corpus import Case
from ibis_harness.adapters.base import Parser
from ibis_harness.reports.summary import explain, say
from ibis_harness.run.judge import judge, shorten, with_twin
from ibis_harness.run.results import Level, Outcome, Result
from ibis_spec.errors import IbisError

# Faults that even a parser that validates nothing must trip over, the plainest first.
_PLAIN_RULES = ("pulldown/bad-number", "package/bad-number", "model/bad-number")


def smoke(parser: Parser, cases: Sequence[Case], level: Level) -> bool:
    """Return whether the parser gets the files right."""
    legal, illegal = _pair(parser, cases)
    say(f"{parser.name} (version {parser.version})")
    _print_parts(parser.greeting)
    twin = _try(parser, legal)
    results = [twin, _try(parser, illegal, twin)]
    good = twin.outcome is Outcome.PASS and (
        level == "reader" or results[1].outcome is Outcome.PASS
    )
    if good:
        say("\nThe parser is connected. Run again without --smoke.", "green")
    else:
        say("\nEither the connection or the parser is at fault; see above.", "red")
    return good


def _pair(parser: Parser, cases: Sequence[Case]) -> tuple[Case, Case]:
    claimed = {case.id: case for case in cases if not parser.claims.excludes(case)}
    pairs = [(claimed[case.twin], case) for case in claimed.values() if case.twin in claimed]
    if not pairs:
        raise IbisError("the parser claims no selected illegal case together with its twin")

    def plainness(pair: tuple[Case, Case]) -> tuple[int, int]:
        rule = pair[1].errors[0].rule
        rank = _PLAIN_RULES.index(rule) if rule in _PLAIN_RULES else len(_PLAIN_RULES)
        return rank, pair[0].path.stat().st_size

    return min(pairs, key=plainness)


def _try(parser: Parser, case: Case, twin: Result | None = None) -> Result:
    say(f"\n{case.verdict} case {case.id}, copied from {case.path}")
    answer = parser.ask(case)
    _print_parts(answer.transcript)
    result = judge(case, answer, parser.claims, exact=parser.exact)
    result = with_twin(result, twin) if twin else result
    _print_parts([("taken as", answer.said), ("outcome", result.outcome)])
    if result.outcome is not Outcome.PASS:
        _print_parts([("why", "\n".join(explain(result, case, brief=True)))])
    return result


def _print_parts(parts: Sequence[tuple[str, str]]) -> None:
    for label, text in parts:
        body = shorten(text.rstrip(), 20_000) or "(nothing)"
        say(f"  {label + ':':<11}" + body.replace("\n", "\n" + " " * 13))
