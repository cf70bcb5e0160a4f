"""Chooses the cases that failed in an earlier run."""

from collections.abc import Sequence

from ibis_corpus import Case
from ibis_harness import causes
from ibis_harness.adapters.base import Parser
from ibis_harness.scoring.results import LIBRARY, Run
from ibis_harness.shell import quote
from ibis_spec import IbisError


def check_usable(earlier: Run, parser: Parser) -> None:
    """A report is data, so its parser is not run unasked; but nor is the reference in its place."""
    if earlier.corpus.version == LIBRARY:
        raise IbisError("that report is from `compare`", "give `compare` the files that failed")
    if earlier.parser.arguments and not parser.arguments:
        hint = f"that run was with {quote(earlier.parser.arguments)}"
        raise IbisError("--failed needs the options that choose the parser", hint)


def failed_in(earlier: Run, wanted: Sequence[str], cases: Sequence[Case]) -> list[Case]:
    """Those of the cases that failed, or that the wanted causes explain, and their twins."""
    ids = {each.id for each in earlier.failures()}
    if wanted:
        ranked = causes.of(earlier, {case.id: case for case in cases})
        named = {str(rank): each for rank, each in enumerate(ranked, 1)}
        named |= {each.id: each for each in ranked}
        if unknown := [each for each in wanted if each not in named]:
            hint = f"give its id, or its rank among the {len(ranked)} that `report` lists"
            raise IbisError(f"that run has no cause {unknown[0]}", hint)
        ids = {key for each in wanted for key in named[each].cases}
    chosen = [case for case in cases if case.id in ids]
    if ids and not chosen:
        raise IbisError("no selected case failed in that run", "check --corpus and the filters")
    needed = ids | {case.twin for case in chosen}
    return [case for case in cases if case.id in needed]
