"""Sorts the findings of a file under its models, and puts each on the plot that shows it."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import ibis_refimpl
from ibis_refimpl import Document, Finding, Report
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.tables import CORNERS
from ibis_refimpl.quality import running
from ibis_refimpl.quality.common import Mark
from ibis_refimpl.quality.model import plots
from ibis_refimpl.quality.model.plots import Plot

_Key = tuple[Node, bool]


class Spot(NamedTuple):
    """A finding on a plot."""

    # Its place among the findings of its sheet, from 1.
    number: int
    severity: str
    points: tuple[tuple[float, float], ...]


class Picture(NamedTuple):
    plot: Plot
    line: int
    spots: list[Spot]


class Sheet(NamedTuple):
    """A top-level keyword, such as a model."""

    title: str
    about: str
    findings: list[Finding]
    pictures: list[Picture]


class Examined(NamedTuple):
    report: Report
    sheets: list[Sheet]

    def to_json(self) -> dict[str, Any]:
        return self.report.to_json()


def examine(
    path: Path, drafts: Sequence[str], version: str | None, *, ignore: Iterable[str]
) -> Examined:
    entry = ibis_refimpl.load(path, drafts, version, quality=True)
    sheets = (each for file in entry.reading.included for each in _sheets(file, set(ignore)))
    return Examined(entry.report(ignore), list(sheets))


def _findings(document: Document) -> Iterator[tuple[Finding, Mark | None]]:
    """A report gives a quality note once for a file. Here each model has its own."""
    found = running.faults(document.root)
    gathered = {rule.id for rule in found}
    yield from ((each, None) for each in document.findings() if each.rule not in gathered)
    for rule, faults in found.items():
        for place, message, *_ in faults:
            at = (str(document.path), place.line, place.column)
            mark = place if isinstance(place, Mark) else None
            yield Finding(rule.id, rule.severity, *at, message), mark


def _sheets(document: Document, ignored: set[str]) -> Iterator[Sheet]:
    tops = [document.root, *document.root.children]
    found = defaultdict(list)
    for finding, mark in sorted(_findings(document), key=lambda each: each[0].line):
        if finding.rule not in ignored:
            index = bisect_right(tops, finding.line, key=lambda each: each.line)
            found[tops[max(index - 1, 0)]].append((finding, mark))
    for top in tops:
        pictures = list(_pictures(top, found[top])) if top.parent else []
        if pictures or found[top]:
            kind = top.value("Model_type") or top.value("Submodel_type")
            about = ", ".join(filter(None, (kind, f"{document.path.name} line {top.line}")))
            title = top.title if top.parent else "The file"
            yield Sheet(title, about, [finding for finding, _ in found[top]], pictures)


def _pictures(top: Node, found: list[tuple[Finding, Mark | None]]) -> Iterator[Picture]:
    keys = list(plots.plotted(top))
    spots: dict[_Key, list[Spot]] = defaultdict(list)
    for number, (finding, given) in enumerate(found, 1):
        if mark := given or _in_a_table(finding, [node for node, _ in keys]):
            spots[mark.plot, mark.is_off].append(Spot(number, finding.severity, mark.points))
    for key in keys:
        reach = [x for spot in spots[key] for x, _ in spot.points]
        if plot := plots.plot(*key, reach):
            yield Picture(plot, key[0].line, spots[key])


def _in_a_table(finding: Finding, nodes: list[Node]) -> Mark | None:
    """For a finding with no mark of its own: its row, or else the two ends of its table."""
    node = next((each for each in reversed(nodes) if each.line <= finding.line), None)
    if not node or not (table := node.table) or finding.line > table.place(-1).line:
        return None
    row = bisect_left(range(len(table)), finding.line, key=lambda each: table.place(each).line)
    rows = [row] if table.place(row).line == finding.line else [0, -1]
    named = re.search(r"\b(typ|min|max)\b", finding.message)
    values = table.column(1 + (CORNERS.index(named[0]) if named else 0))
    points = tuple((table.x[each], y) for each in rows if (y := values[each]) is not None)
    return Mark(finding.line, finding.column, node, points) if points else None
