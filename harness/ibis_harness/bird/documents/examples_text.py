"""The findings in a document's examples, for a terminal."""

from collections import Counter
from collections.abc import Iterator

from ibis_harness.bird.documents.examples import Outcome
from ibis_harness.bird.documents.judging import Checked
from ibis_harness.bird.documents.lines import Unchecked
from ibis_harness.check.snippets import not_applied
from ibis_refimpl.model.wording import all_of, plural, short

_MOST_ALIKE = 5
_MOST_OF_A_HABIT = 3
# One habit of a writer breaks these on line after line.
_REPETITIVE = ("syntax/character", "syntax/letter-case", "syntax/line-too-long")


def lines(outcome: Outcome, *, verbose: bool) -> Iterator[str]:
    for example in outcome.examples:
        if example.findings or example.lost or example.alternatives or verbose:
            yield from _example(outcome, example, verbose)
    if shown := [each for each in outcome.differences if verbose or each.severity != "note"]:
        yield "The document's definitions, against the draft:"
        yield from (f"{_place(outcome, e.at)}: {e.severity}: {e.message}" for e in shown)
        yield ""
    if outcome.unchecked:
        yield "Not checked:"
        for each in outcome.unchecked:
            yield f"  {span(outcome.unit, each)}: {short(each.text)}"
            yield f"      {each.reason}"
        yield ""
    if verbose and outcome.passed_over:
        yield f"These {outcome.unit}s start as IBIS does, and were read as prose:"
        yield from (f"  {each.number}: {short(each.text)}" for each in outcome.passed_over)
        yield ""
    if spaced := outcome.no_break_spaces:
        yield f"No-break spaces (U+00A0) are in {outcome.unit} {all_of(map(str, spaced))}."
        yield "They were read as blanks, but a file that is pasted from there would be illegal."
        yield ""
    if outcome.not_applied and outcome.examples:
        yield "Rules of the draft that no example could be checked by:"
        yield from not_applied(outcome.not_applied, "  ")
        yield ""
    yield from _summary(outcome, verbose)


def _example(outcome: Outcome, example: Checked, verbose: bool) -> Iterator[str]:
    yield f"Example at {span(outcome.unit, example)}: {short(example.title)}"
    if example.is_mended:
        yield "  Its rows are torn over several lines, as in text from a PDF. They were joined"
        yield "  by their columns, and entries past the last column were taken for comments."
    if example.lost:
        yield f"  Too torn to check: {outcome.unit} {all_of(map(str, example.lost))}."
    counts: Counter[str] = Counter()
    more: dict[str, list[int]] = {}
    for finding, text in example.findings:
        kind = finding.rule if finding.rule in _REPETITIVE else finding.message
        counts[kind] += 1
        if verbose or counts[kind] <= (_MOST_OF_A_HABIT if kind == finding.rule else _MOST_ALIKE):
            said = f"{finding.severity}: {finding.message} [{finding.rule}]"
            yield f"{_place(outcome, finding.line)}: {said}"
            yield f"    {text[:96]}"
        else:
            more.setdefault(finding.rule, []).append(finding.line)
    for rule, numbers in more.items():
        yield f"  {rule} also at {outcome.unit} {', '.join(map(str, dict.fromkeys(numbers)))}"
    for finding, _ in example.intended:
        yield f"  Illegal on purpose at {outcome.unit} {finding.line}: {finding.rule}."
    if numbers := sorted({finding.line for finding, _ in example.alternatives}):
        places = f"{outcome.unit} {all_of(map(str, numbers))}"
        yield f"  Read as alternatives. One file could not hold them all: see {places}."
    yield from not_applied(example.fragment.not_applied, "  ") if verbose else ()
    yield ""


def _place(outcome: Outcome, number: int) -> str:
    within = f":{' paragraph ' * (outcome.unit != 'line')}{number}"
    return outcome.document + within * bool(number)


def span(unit: str, example: Checked | Unchecked) -> str:
    if example.first == example.last:
        return f"{unit} {example.first}"
    return f"{unit}s {example.first} to {example.last}"


def _summary(outcome: Outcome, verbose: bool) -> Iterator[str]:
    counts = Counter(outcome.severities)
    found = [plural(counts[name], name) for name in ("error", "warning", "note") if counts[name]]
    profile = " + ".join([f"IBIS {outcome.version}", *outcome.drafts])
    clean = sum(not each.findings for each in outcome.examples)
    said = f"{plural(len(outcome.examples), 'example')}, {clean} without a finding"
    yield f"{outcome.document}: {said} ({', '.join([profile, *found])})"
    uncompared = sum(each.severity == "note" for each in outcome.differences)
    yield (
        f"{plural(len(outcome.defined), 'name')} defined, with {plural(uncompared, 'line')} not "
        f"compared; {plural(len(outcome.unchecked), 'passage')} not checked; "
        f"{plural(len(outcome.passed_over), 'IBIS-like line')} read as prose."
    )
    if not verbose:
        yield "--verbose lists them all, and every example with the rules that it left out."
