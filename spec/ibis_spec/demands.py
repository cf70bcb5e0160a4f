"""What the entry of a rule demands: members, or that expressions hold."""

from collections.abc import Mapping
from typing import Any

Data = Mapping[str, Any]

OF_MEMBERS = ("needs", "needs_any", "forbids", "count", "order")
CONDITIONS = ("only_if", "except_if", "when", "unless")


def is_assertion(part: Data) -> bool:
    return "require" in part or "unique" in part


def parts_of(rule: Data) -> list[Data]:
    """The demands of a rule: its own, and each of its `checks`, which inherit its keys."""
    shared = {key: value for key, value in rule.items() if key not in ("require", "unique")}
    own = [shared] if any(key in rule for key in OF_MEMBERS) else []
    own += [dict(rule)] if is_assertion(rule) else []
    return [*own, *({**shared, **each} for each in rule.get("checks", ()))]
