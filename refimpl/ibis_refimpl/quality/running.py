"""Runs the quality rules on a file that is already checked."""

from collections.abc import Iterator
from contextlib import suppress

from ibis_refimpl.model.document import Document, Fault, Node, RuleFunction
from ibis_refimpl.model.functions import marked, once
from ibis_refimpl.model.wording import all_of
from ibis_refimpl.quality import component, interconnect, package
from ibis_refimpl.quality.model import (
    clamps,
    iv_tables,
    parameters,
    power,
    ramps,
    scale,
    thresholds,
    timing,
    waveforms,
)
from ibis_spec import Rule, quality

_MODULES = (
    *(component, package, interconnect),
    *(clamps, iv_tables, parameters, power, ramps, scale, thresholds, timing, waveforms),
)
FUNCTIONS: dict[str, RuleFunction] = {
    ids[0]: function
    for module in _MODULES
    for role, ids, function in marked(module)
    if role == "rule" and function.__module__ == module.__name__
}


@once
def faults(root: Node) -> dict[Rule, list[Fault]]:
    """What each rule finds in one file, in the file's order."""
    found = {rule: list(_faults(root.document, rule)) for rule in quality.rules().values()}
    return {rule: sorted(each, key=_line) for rule, each in found.items() if each}


def _faults(document: Document, rule: Rule) -> Iterator[Fault]:
    for id in rule.keywords:
        for node in document.nodes(id):
            # Numbers at the limits of a float are no circuit, and must not cost a file its verdict.
            with suppress(ArithmeticError):
                yield from FUNCTIONS[rule.id](node)


def _line(fault: Fault) -> int:
    return fault.place.line


def check_quality(entry: Document) -> None:
    """Add the quality findings to a checked file, and to those that it refers to."""
    for document in list(entry.reading.included):
        for rule, found in faults(document.root).items():
            for fault in _gathered(found) if rule.severity == "note" else found:
                document.record(rule.id, rule.severity, fault.place, fault.message)


def _gathered(found: list[Fault]) -> list[Fault]:
    """What one model of a file lacks they mostly all lack, so a note is given once."""
    first, *others = found
    if lines := [str(each) for each in dict.fromkeys(map(_line, others))]:
        also = f"likewise on line{'s' * (len(lines) > 1)} {all_of(lines)}"
        return [first._replace(message=f"{first.message} ({also})")]
    return [first]
