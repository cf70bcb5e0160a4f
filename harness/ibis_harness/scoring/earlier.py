"""Runs a case at an earlier version than it was written for, if it holds there unchanged.

Only the version that its files declare is rewritten. The case holds if the spec data of the earlier
version gives it the very same errors, warnings and listed values. We lack the text of those
versions, so its basis is then at best `carried`.
"""

import re
import tomllib
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

from ibis_corpus import Case
from ibis_harness.claims.claim import Claims
from ibis_harness.held import held
from ibis_harness.values.reference import agreed_reading
from ibis_spec import standard
from ibis_spec.versions import order

# 1.1 has a text and cases of its own, and 2.0 rewrote that text.
_EARLIEST = "2.1"
_DECLARED = re.compile(
    rb"""
    (?P<head> (?i: ^ \[IBIS[ _]Ver\] ) [ \t]*
            | \( \s* AMI_Version \b [^"]{0,200} " )
    (?P<version> [0-9]\.[0-9] ) (?= [\s|"] | \Z )
    """,
    re.MULTILINE | re.VERBOSE,
)
_VERSION_POINTERS = ("/ibis_ver", "/reserved_parameters/parameters/AMI_Version", "/effective")


def admit(claims: Claims, case: Case) -> Case | str:
    """The case as a parser with these claims gets it, or why it does not."""
    if claims.up_to is None:
        return claims.excludes(case) or case
    later = [each for each in _declared(case) if order(each) > order(claims.up_to)]
    if not later:
        return claims.excludes(case) or case
    moved = _rewritten(case, claims.up_to)
    if reason := claims.excludes(moved):
        return reason
    if _may_move(case, moved) and agreed_reading(moved):
        return moved
    return f"the parser does not claim version {max(later, key=order)}"


def _declared(case: Case) -> set[str]:
    """The version of the case, and those of the files that it refers to."""
    found = (match for each in case.files().values() for match in _DECLARED.finditer(each))
    return {case.version, *({each["version"].decode() for each in found} & {*standard().versions})}


def _may_move(case: Case, moved: Case) -> bool:
    if case.verdict == "either" or case.drafts or order(moved.version) < order(_EARLIEST):
        return False
    if case.version != moved.version and moved.files()[case.file] == case.files()[case.file]:
        # It declares its version in some other way. A design has none, and takes its models'.
        return case.path.suffix == ".xml"
    return not any(
        order(moved.version) < order(each["before"]) and fnmatchcase(case.id, pattern)
        for each in _doubts()
        for pattern in each["cases"]
    )


@cache
def _doubts() -> list[dict[str, str]]:
    return [*tomllib.loads(Path(__file__).with_name("doubts.toml").read_text("utf-8"))["doubts"]]


def _rewritten(case: Case, version: str) -> Case:
    def lowered(match: re.Match[bytes]) -> bytes:
        declared = match["version"].decode()
        is_later = declared in standard().versions and order(declared) > order(version)
        return match["head"] + version.encode() if is_later else match[0]

    return held(
        case,
        {name: _DECLARED.sub(lowered, content) for name, content in case.files().items()},
        version=min(case.version, version, key=order),
        basis="carried" if case.basis == "stated" else case.basis,
        values={key: each for key, each in case.values.items() if not _is_version(key, each)},
    )


def _is_version(pointer: str, value: object) -> bool:
    """Whether a listed value is, or holds, the version that the file declared."""
    return pointer.startswith(_VERSION_POINTERS) and bool(re.search(r"'\d\.\d'", repr(value)))
