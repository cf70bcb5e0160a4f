"""What a review did not check. A page that left this out would say more than it has shown."""

from collections.abc import Iterator

from ibis_harness.bird.blocks import Block
from ibis_harness.bird.documents.examples import Outcome
from ibis_harness.bird.documents.examples_text import span
from ibis_harness.bird.impact.words import not_yet
from ibis_harness.bird.review.gathering import Gathered
from ibis_refimpl.model.wording import all_of, plural, short

ALWAYS = (
    "Whether the draft says all that the BIRD's prose does: only its examples, its labelled lines "
    "and the lengths that it names are compared. Read the rules above against the text.",
    "What a simulator must do with the data.",
)


def gaps(found: Gathered) -> Iterator[Block]:
    if found.document:
        yield from _of_document(found.document)
    else:
        yield Block("item", "The BIRD's text. Name it with --document.")
    yield from _of_rules(found)
    yield from _of_files(found)


def _listed(what: str, details: list[str]) -> Iterator[Block]:
    yield from [Block("item", f"{what}:")] * bool(details)
    yield from (Block("detail", each) for each in details)


def _of_document(outcome: Outcome) -> Iterator[Block]:
    unit = outcome.unit
    if not outcome.examples:
        yield Block("item", "Examples: none was found in the document.")
    if not outcome.defined:
        yield Block("item", "Definitions: the document has no Keyword: or Parameter: line.")
    left = [f"{span(unit, e)}, {short(e.text)}: {e.reason}" for e in outcome.unchecked]
    left += [f"{unit} {at}: too torn to read" for each in outcome.examples for at in each.lost]
    unsure = (each for each in outcome.examples if each.fragment.report.verdict == "unsupported")
    left += [f"{span(unit, each)}: it uses something whose rules we lack" for each in unsure]
    yield from _listed("Passages of the document that look like IBIS", left)
    prose = [f"{unit} {each.number}: {short(each.text)}" for each in outcome.passed_over]
    yield from _listed("Lines that start as IBIS does, and were read as prose", prose)
    notes = [f"{unit} {e.at}: {e.message}" for e in outcome.differences if e.severity == "note"]
    yield from _listed("Lines of its definitions", notes)
    lacking: dict[str, list[str]] = {}
    for id, needs in outcome.not_applied.items() if outcome.examples else ():
        lacking.setdefault(all_of(needs), []).append(id)
    unused = [f"for lack of {needs}: {', '.join(ids)}" for needs, ids in lacking.items()]
    yield from _listed("Rules that none of its examples could be checked by", unused)


def _of_rules(found: Gathered) -> Iterator[Block]:
    checked = found.checked
    if any(each.severity == "error" for each in checked.remarks):
        yield Block("item", "The draft's cases: they are run once its mistakes are mended.")
    if checked.untested:
        what = f"{plural(len(checked.untested), 'rule')} that no case of the draft breaks"
        yield from _listed(what, [", ".join(checked.untested)])
    if bare := [each.name for each in found.rules if each.lacks_examples]:
        yield from _listed("Rules for which no pair of examples was found", [", ".join(bare)])
    if found.request.drafts[0].python:
        yield Block("item", "The draft's Python, beyond its cases: the generators do not know it.")


def _of_files(found: Gathered) -> Iterator[Block]:
    impact, request = found.impact, found.request
    if not request.paths:
        yield Block("item", "Real models. Name a folder of them after the draft.")
    if request.only_paths:
        yield Block("item", "The corpus and generated files, as --only-paths was given.")
    for verdict, why in (("illegal", "illegal already"), ("unsupported", "beyond our rules")):
        if count := impact.yours.get(verdict):
            yield Block("item", f"{count} of your files, which are {why} and cannot show a break.")
    yield from _listed("Files that could not be read", impact.unreadable)
    yield from (Block("item", each) for each in not_yet(impact))
    if len(request.drafts) == 1:
        yield Block("item", "Clashes with other open BIRDs. Name each with --draft.")
