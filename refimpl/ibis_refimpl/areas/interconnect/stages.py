"""Runs the checks of terminal lines so that one fault gives one finding."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from ibis_refimpl.areas.interconnect.connectivity import Terminal, terminals
from ibis_refimpl.areas.interconnect.sources import count_line, source
from ibis_refimpl.areas.interconnect.views import InterconnectModel
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.records import Record


class Wiring(NamedTuple):
    """A model, and those of its terminal lines that have no fault so far."""

    model: InterconnectModel
    terminals: list[Terminal]
    # The line that gives the number of terminals, if that can be read.
    total: Record | None
    is_touchstone: bool

    @classmethod
    def of(cls, model: InterconnectModel) -> "Wiring":
        line = count_line(model)
        total = line if line and line.value else None
        return cls(model, terminals(model), total, source(model).kind == "touchstone")

    @property
    def last(self) -> int:
        """The number of the last terminal, or 0 if that is not known."""
        return int(self.total.value) if self.total else 0

    def without(self, faults: Iterable[Fault]) -> "Wiring":
        lines = {each.place.line for each in faults}
        return self._replace(terminals=[t for t in self.terminals if t.row.line not in lines])


# Each check, by the id of the rule that it finds broken.
Checks = Mapping[str, Callable[[Wiring], Iterable[Fault]]]


def _run(wiring: Wiring, rule: str, checks: Checks) -> list[Fault]:
    faults = checks[rule](wiring) if wiring.model.profile.holds(rule) else ()
    return [each._replace(rule=rule) for each in faults]


def each_line(wiring: Wiring, checks: Checks) -> list[Fault]:
    """For each line, the first check that it fails."""
    found: list[Fault] = []
    for rule in checks:
        faults = _run(wiring, rule, checks)
        wiring = wiring.without(faults)
        found += faults
    return found


def first_broken(wiring: Wiring, checks: Checks) -> list[Fault]:
    """The faults of the first check that finds any."""
    return next(filter(None, (_run(wiring, rule, checks) for rule in checks)), [])


def has_error(model: InterconnectModel, faults: Iterable[Fault]) -> bool:
    return any(model.profile.severity(each.rule) == "error" for each in faults)
