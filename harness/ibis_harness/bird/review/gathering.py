"""Runs every check of a draft once."""

from pathlib import Path
from typing import NamedTuple

from ibis_harness.bird import checking
from ibis_harness.bird.cases import cases_of
from ibis_harness.bird.documents.examples import Outcome, check_examples
from ibis_harness.bird.impact.measuring import Impact, Request, measure, profiles_of
from ibis_harness.bird.review.rules import Illustrated, illustrated
from ibis_harness.rendering import syntax
from ibis_spec import Profile

_WITNESSES = 2


class Gathered(NamedTuple):
    request: Request
    profiles: tuple[Profile, Profile]
    checked: checking.Review
    syntax: list[syntax.Change]
    rules: list[Illustrated]
    document: Outcome | None
    impact: Impact

    def exit_code(self) -> int:
        of_document = self.document.exit_code(strict=False) if self.document else 0
        is_broken = self.impact.files("broken") or self.impact.failing_cases
        if is_broken or not self.checked.is_sound() or of_document == 1:
            return 1
        return 2 if self.impact.unreadable else of_document


def gather(request: Request, document: Path | None) -> Gathered:
    drafts, profiles = request.drafts, profiles_of(request)
    # A document that cannot be read should not cost the wait for the rest.
    outcome = check_examples(drafts, document, request.version) if document else None
    names = [each.name if each.built_in else str(each.folder) for each in drafts]
    checked = checking.review(names[0], names[1:], _WITNESSES, request.seed)
    passing = [each for each in cases_of(drafts[0]) if checked.cases.get(each.id) == []]
    rules = list(illustrated(drafts, profiles, passing, request.seed))
    return Gathered(
        request, profiles, checked, syntax.changes(*profiles), rules, outcome, measure(request)
    )
