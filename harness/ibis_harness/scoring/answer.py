"""What a parser says about itself, and about one file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from ibis_harness.claims.claim import ANY, Claims
from ibis_harness.claims.scopes import kind_of

__all__ = ["ANY", "Answer", "Claims", "Said", "kind_of"]

Said = Literal["legal", "illegal", "unsupported", "crash", "timeout", "adapter error"]


@dataclass(frozen=True)
class Answer:
    """What came of giving one file to a parser."""

    said: Said
    output: str = ""
    detail: str = ""
    """For a crash or a timeout, what the harness saw."""
    lines: Sequence[int] = ()
    values: Mapping[str, Any] | None = None
    findings: Sequence[Mapping[str, Any]] = ()
    transcript: Sequence[tuple[str, str]] = ()
    """What was sent and what came back, each part with its label."""
