"""The report as JUnit XML: a suite for each run, and a test for each case."""

from collections import Counter
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from ibis_corpus import Case
from ibis_harness.reports import standing
from ibis_harness.reports.comparison import Comparison
from ibis_harness.reports.summary import explain
from ibis_harness.scoring.results import ADAPTER_FAILED, Outcome, Result, Run
from ibis_harness.terminal import printable

MARKER = "<!-- ibis-conformance JUnit report -->"
_TOTALS = {"failure": "failures", "error": "errors", "skipped": "skipped"}


def render(comparison: Comparison) -> str:
    root = Element("testsuites", name="ibis-conformance")
    for name, run in comparison.named:
        suite = _add(root, "testsuite", name=name, timestamp=run.started, time=f"{run.seconds:.3f}")
        _describe(_add(suite, "properties"), run)
        for result in run.results:
            _add_case(suite, name, run, result, comparison.cases.get(result.id))
        # Such a run has no failing case, and must still not look green.
        if run.edited or not (run.complete and run.scored()):
            why = "nothing was scored" if run.complete else "the run is incomplete"
            why = "the report was changed after its run" if run.edited else why
            _add(_add(suite, "testcase", classname=name, name="the run"), "error", message=why)
        _count(suite)
    _count(root)
    del root.attrib["skipped"]  # The schema of Jenkins' xUnit plugin forbids it there.
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{MARKER}\n{tostring(root, "unicode")}\n'


def _add(parent: Element, tag: str, text: str = "", **attributes: str) -> Element:
    element = SubElement(parent, tag, {key: printable(each) for key, each in attributes.items()})
    element.text = printable(text)
    return element


def _describe(properties: Element, run: Run) -> None:
    facts = {
        "parser.version": run.parser.version,
        "corpus.version": run.corpus.version,
        "corpus.digest": run.corpus.digest,
        "level": run.level,
        **dict(standing.facts(run)),
        "conclusion": standing.conclusion(run),
    }
    for name, value in facts.items():
        _add(properties, "property", name=name, value=value)


def _add_case(suite: Element, name: str, run: Run, result: Result, case: Case | None) -> None:
    names = {"classname": f"{name}.{result.area}", "name": result.id}
    test = _add(suite, "testcase", **names, time=f"{result.seconds:.3f}")
    tag, message = _status(run, result)
    if tag == "skipped":
        _add(test, tag, message=message)
    elif tag:
        text = "\n".join([*explain(result, case), f"To repeat: {run.repeat(result.id)}"])
        _add(test, tag, text, message=message, type=result.outcome)


def _status(run: Run, result: Result) -> tuple[str | None, str]:
    if result.fails(run.level):
        if result.known:
            return "skipped", f"known failure: {result.outcome}"
        broke = result.outcome in (Outcome.CRASH, Outcome.TIMEOUT)
        return "error" if broke else "failure", result.outcome
    if result.detail == ADAPTER_FAILED:
        return "error", result.detail
    if result.known and not result.fails():
        return "failure", f"stale: listed as a known failure, but now is: {result.outcome}"
    if result.outcome is Outcome.SKIPPED:
        return "skipped", result.detail
    if not result.scored:
        return "skipped", "the text allows either verdict"
    return (None, "") if result.counts(run.level) else ("skipped", "not asked of a reader")


def _count(element: Element) -> None:
    tags = Counter(each.tag for each in element.iter())
    element.set("tests", str(tags["testcase"]))
    for tag, attribute in _TOTALS.items():
        element.set(attribute, str(tags[tag]))
