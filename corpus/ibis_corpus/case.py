"""A case, and its form in `cases.json`."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

from ibis_spec.errors import IbisError
from ibis_spec.textfile import is_litter

Verdict = Literal["legal", "illegal", "either"]
Basis = Literal["stated", "carried", "inferred"]


class CorpusError(IbisError):
    """A folder that is not a usable corpus."""


def digests_of(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: hashlib.sha256(files[name]).hexdigest() for name in sorted(files)}


@dataclass(frozen=True)
class Expected:
    """A finding that the text calls for. `file` is None for the entry file."""

    rule: str
    line: int | None = None
    file: str | None = None

    def to_json(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if value is not None}


@dataclass(frozen=True)
class Case:
    """Files, a profile and the expectation."""

    id: str
    summary: str
    clause: str
    file: str
    version: str
    verdict: Verdict
    drafts: tuple[str, ...] = ()
    errors: tuple[Expected, ...] = ()
    warnings: tuple[Expected, ...] = ()
    notes: tuple[Expected, ...] = ()
    twin: str | None = None
    values: Mapping[str, Any] = field(default_factory=dict, hash=False)
    folder: Path = Path()
    any_warnings: bool = False
    """Whether `warnings` may be incomplete, as it is for a generated fault."""
    absent_notes: tuple[str, ...] = ()
    """The rules of notes that must not be given."""
    basis: Basis | None = None
    """Why the verdict holds. Every built-in case that is legal or illegal has one."""
    quality: tuple[Expected, ...] = ()
    """The findings that only `check --quality` gives. No parser is scored on them."""

    @property
    def area(self) -> str:
        return self.id.partition("/")[0]

    @property
    def path(self) -> Path:
        """The entry file."""
        return self.folder / self.file

    @property
    def rules(self) -> frozenset[str]:
        """The rules of all the findings that the case expects."""
        return frozenset(
            each.rule for each in (*self.errors, *self.warnings, *self.notes, *self.quality)
        )

    def files(self) -> dict[str, bytes]:
        """Every file of the case, by its path within the case's folder."""
        paths = (
            path for path in self.folder.rglob("*") if path.is_file() and not is_litter(path.name)
        )
        named = {path.relative_to(self.folder).as_posix(): path for path in paths}
        return {name: named[name].read_bytes() for name in sorted(named)}

    def digests(self) -> dict[str, str]:
        """The SHA-256 of each of those files."""
        return digests_of(self.files())

    @classmethod
    def from_json(cls, data: Mapping[str, Any], folder: Path) -> "Case":
        fields = {**data, "folder": folder}
        for key in ("drafts", "absent_notes"):
            fields[key] = tuple(data.get(key, ()))
        for key in ("errors", "warnings", "notes", "quality"):
            fields[key] = tuple(Expected(**each) for each in data.get(key, ()))
        return cls(**fields)

    def to_json(self) -> dict[str, Any]:
        data = {
            "id": self.id,
            "summary": self.summary,
            "clause": self.clause,
            "file": self.file,
            "version": self.version,
            "drafts": list(self.drafts),
            "verdict": self.verdict,
            "basis": self.basis,
            "errors": [each.to_json() for each in self.errors],
            "warnings": [each.to_json() for each in self.warnings],
            "any_warnings": self.any_warnings,
            "notes": [each.to_json() for each in self.notes],
            "absent_notes": list(self.absent_notes),
            "quality": [each.to_json() for each in self.quality],
            "twin": self.twin,
            "values": dict(self.values),
        }
        return {key: value for key, value in data.items() if value}
