"""Holds the reference checker to exactly the findings that a case expects."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ibis_corpus import Case, Expected, mismatches

if TYPE_CHECKING:
    from ibis_refimpl import Document


def differences(case: Case, document: "Document") -> list[str]:
    """How the checker's reading of a case differs from the case: its findings, then its values."""
    report = document.report()
    found = finding_differences(case, (each._asdict() for each in report.findings), report.path)
    wrong = mismatches(case.values, document.dump()) if case.values else []
    found += verdict_differences(case, report.verdict)
    return found + [f"{each.pointer} is {each.actual!r}, not {each.expected!r}" for each in wrong]


def verdict_differences(case: Case, verdict: str) -> list[str]:
    """The one wrong verdict that a note alone brings about."""
    wrong = (case.verdict, verdict) == ("legal", "unsupported")
    return ["the verdict is unsupported, not legal"] if wrong else []


def finding_differences(
    case: Case, findings: Iterable[Mapping[str, Any]], entry: str | None = None
) -> list[str]:
    """Findings that are missing or unexpected. Their files are spelled as `entry` is.

    Without `entry`, they are relative to the entry file's folder. A case states only the notes
    that are its point, so a note is unexpected only if the case names it as absent.
    """
    left = [{**each, "file": _within(case, each["file"], entry)} for each in findings]
    by_severity = {"error": case.errors, "warning": case.warnings, "note": case.notes}
    wanted = [(severity, each) for severity, group in by_severity.items() for each in group]
    missing = []
    # One with no line must not take the finding that one with a line needs.
    for severity, expected in sorted(wanted, key=lambda pair: pair[1].line is None):
        file = expected.file or case.file
        match = next((each for each in left if _fits(each, severity, expected, file)), None)
        if match is None:
            place = f"{file}:{expected.line}" if expected.line else file
            missing.append(f"missing {severity} {expected.rule} at {place}")
        else:
            left.remove(match)
    unexpected = "unexpected {severity} {rule} at {file}:{line}: {message}"
    free = ("note", "warning") if case.any_warnings else ("note",)
    extra = (e for e in left if e["severity"] not in free or e["rule"] in case.absent_notes)
    return missing + [unexpected.format_map(each) for each in extra]


def _within(case: Case, file: str, entry: str | None) -> str:
    relative = os.path.relpath(file, Path(entry).parent) if entry else file
    return Path(os.path.normpath(Path(case.file).parent / relative)).as_posix()


def _fits(finding: Mapping[str, Any], severity: str, expected: Expected, file: str) -> bool:
    alike = (finding["severity"], finding["rule"], finding["file"])
    return alike == (severity, expected.rule, file) and expected.line in (None, finding["line"])
