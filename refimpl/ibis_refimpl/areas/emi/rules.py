"""EMI parameters (IBIS 7.0 section 12)."""

from collections.abc import Iterator
from typing import Any

from ibis_refimpl.areas.emi.views import DomainList
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import effective, effective_row, rule
from ibis_refimpl.model.records import Record

_WHOLE = 100


@rule("pin-domain-emi/total")
def shares_fit_the_whole(domains: DomainList) -> Iterator[Fault]:
    # A domain that is listed twice has a finding of its own, and counts once.
    total = sum({row.domain_name: row.percentage for row in domains.rows}.values())
    if not domains.hides() and total > _WHOLE:
        yield Fault(domains, f"the percentages add up to {total}, which is more than {_WHOLE}")


@effective("Begin EMI Component", "Begin EMI Model")
def section_defaults(section: Node) -> dict[str, Any]:
    defaults = section.profile.tables["emi-defaults"][section.id]
    return {
        name.lower(): value if section.value(name) is None else section.value(name)
        for name, value in defaults.items()
    }


@effective_row("Pin EMI")
def pin_defaults(node: Node, row: Record) -> dict[str, Any]:
    defaults = node.profile.tables["emi-defaults"][node.id]
    return {name: value if row.get(name) is None else row[name] for name, value in defaults.items()}
