"""What the checker says about a file."""

from typing import Any, Literal, NamedTuple

from ibis_spec.errors import IbisError

Verdict = Literal["legal", "illegal", "unsupported"]


class UnreadableFile(IbisError):
    """A file that cannot be read, is not text, or is past a limit of the checker."""


class Finding(NamedTuple):
    rule: str
    severity: str
    file: str
    line: int
    column: int
    message: str

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}:{self.column}"
        return f"{place}: {self.severity}: {self.message} [{self.rule}]"


class Report(NamedTuple):
    """The verdict on one file, with the findings in it and in the files that it refers to."""

    path: str
    version: str
    drafts: tuple[str, ...]
    verdict: Verdict
    findings: tuple[Finding, ...]

    @property
    def errors(self) -> tuple[Finding, ...]:
        return tuple(each for each in self.findings if each.severity == "error")

    @property
    def warnings(self) -> tuple[Finding, ...]:
        return tuple(each for each in self.findings if each.severity == "warning")

    @property
    def notes(self) -> tuple[Finding, ...]:
        return tuple(each for each in self.findings if each.severity == "note")

    def to_json(self) -> dict[str, Any]:
        findings = [each._asdict() for each in self.findings]
        return {**self._asdict(), "drafts": list(self.drafts), "findings": findings}
