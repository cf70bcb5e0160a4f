"""One defect of a parser, as a report stores it. `ibis_harness.causes` finds them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Cause:
    """The schema of a run describes each field."""

    id: str
    outcome: str
    title: str
    cases: tuple[str, ...]
    wins: int
    example: str
    evidence: str = ""

    def to_json(self) -> dict[str, Any]:
        return {**vars(self), "cases": list(self.cases)}

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "Cause":
        return cls(**{**data, "cases": tuple(data["cases"])})
