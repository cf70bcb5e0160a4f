"""Findings in SARIF 2.1.0, the format that code-scanning services read."""

from collections.abc import Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from textwrap import shorten
from typing import Any
from urllib.parse import quote

from ibis_harness import manual
from ibis_refimpl import Finding, Report
from ibis_spec import Rule

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)
_LONGEST = 1000


def sarif(
    reports: Sequence[Report], failures: Sequence[str], rules: Mapping[str, Rule]
) -> dict[str, Any]:
    findings = list(dict.fromkeys(each for report in reports for each in report.findings))
    ids = sorted({each.rule for each in findings})
    driver = {
        "name": "ibis-conformance",
        "version": version("ibis-conformance"),
        "rules": [_rule(id, rules.get(id)) for id in ids],
    }
    invocation = {
        "executionSuccessful": not failures,
        "toolExecutionNotifications": [
            {"level": "error", "message": _message(each)} for each in failures
        ],
    }
    run = {
        "tool": {"driver": driver},
        "invocations": [invocation],
        "columnKind": "unicodeCodePoints",
        "results": [_result(each, ids.index(each.rule)) for each in findings],
    }
    return {"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}


def _rule(id: str, rule: Rule | None) -> dict[str, Any]:
    """GitHub takes no rule without all three texts, and no description past 1,024 characters."""
    statement = rule.statement if rule else id
    full = f"{statement} ({rule.clause})" if rule else id
    page = manual.rule_page(id) if manual.has_page(id) else ""
    return {
        "id": id,
        "shortDescription": _message(shorten(statement, _LONGEST)),
        "fullDescription": _message(shorten(full, _LONGEST)),
        "help": _message(f"{full} Examples are in the manual, at {page}" if page else full),
        **({"helpUri": page} if manual.is_link(page) else {}),
        **({"defaultConfiguration": {"level": rule.severity}} if rule else {}),
    }


def _result(finding: Finding, index: int) -> dict[str, Any]:
    path = Path(finding.file)
    uri = path.as_uri() if path.is_absolute() else quote(path.as_posix(), errors="surrogateescape")
    location = {
        "artifactLocation": {"uri": uri},
        "region": {"startLine": finding.line, "startColumn": finding.column},
    }
    return {
        "ruleId": finding.rule,
        "ruleIndex": index,
        "level": finding.severity,
        "message": _message(finding.message),
        "locations": [{"physicalLocation": location}],
    }


def _message(text: str) -> dict[str, str]:
    # In a SARIF message braces mark arguments, and brackets before a parenthesis mark a link.
    return {"text": text.replace("{", "{{").replace("}", "}}").replace("](", "\\](")}
