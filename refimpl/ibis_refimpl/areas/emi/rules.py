"""EMI parameters (IBIS 7.0 section 12)."""

from typing import Any

from ibis_refimpl.model.document import Node
from ibis_refimpl.model.functions import effective, effective_row
from ibis_refimpl.model.records import Record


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
