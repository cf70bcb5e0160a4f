"""The findings in a document's examples, for a terminal."""

from collections import Counter
from collections.abc import Iterator

from ibis_harness.bird.documents.examples import Checked, Outcome
from ibis_harness.check.snippets import not_applied
from ibis_refimpl import Finding
from ibis_refimpl.model.wording import all_of, plural, short

_MOST_ALIKE = 5
_MOST_OF_A_HABIT = 3
# One habit of a writer breaks these on line after line.
_REPETITIVE = ("syntax/character", "syntax/letter-case", "syntax/line-too-long")


def lines(outcome: Outcome, *, verbose: bool) -> Iterator[str]:
    for example in outcome.examples:
        if example.findings or verbose:
            yield from _example(outcome, example, verbose)
    if verbose and outcome.passed_over:
        yield f"These {outcome.unit}s start with a keyword, and were read as prose:"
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
    yield f"Example at {_span(outcome.unit, example)}: {short(example.title)}"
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
            yield f"{_place(outcome, finding)}: {said}"
            yield f"    {text[:96]}"
        else:
            more.setdefault(finding.rule, []).append(finding.line)
    for rule, numbers in more.items():
        yield f"  {rule} also at {outcome.unit} {', '.join(map(str, dict.fromkeys(numbers)))}"
    yield from not_applied(example.fragment.not_applied, "  ") if verbose else ()
    yield ""


def _place(outcome: Outcome, finding: Finding) -> str:
    return f"{finding.file}:{' paragraph ' * (outcome.unit != 'line')}{finding.line}"


def _span(unit: str, example: Checked) -> str:
    if example.first == example.last:
        return f"{unit} {example.first}"
    return f"{unit}s {example.first} to {example.last}"


def _summary(outcome: Outcome, verbose: bool) -> Iterator[str]:
    counts = Counter(each.severity for each in outcome.findings)
    found = [plural(counts[name], name) for name in ("error", "warning", "note") if counts[name]]
    profile = " + ".join([f"IBIS {outcome.version}", *outcome.drafts])
    clean = sum(not each.findings for each in outcome.examples)
    said = f"{plural(len(outcome.examples), 'example')}, {clean} without a finding"
    yield f"{outcome.document}: {said} ({', '.join([profile, *found])})"
    if not verbose:
        yield "--verbose lists every example, the rules it left out, and what was read as prose."
