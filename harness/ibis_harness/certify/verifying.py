"""Works a certificate out again from its answers, and names whatever differs."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import ibis_corpus
from ibis_harness import schema
from ibis_harness.certify import folder
from ibis_harness.certify.exam import Exam, certifiable, set_exam
from ibis_harness.certify.folder import ANSWERS, JSON
from ibis_harness.certify.grading import FORMAT, SCHEMA_VERSION, Certificate, judged
from ibis_harness.certify.record import Malformed, Record, Terms, suite
from ibis_harness.claims.claim import Claims
from ibis_harness.scoring.results import Result
from ibis_harness.terminal import shorten
from ibis_spec import IbisError, standard
from ibis_spec.textfile import read_json

_MOST_NAMED = 5
_HINT = "give the folder that `ibis-conformance certify --out` wrote"


class Verified(NamedTuple):
    problems: list[str]
    certificate: Certificate | None = None
    """As it follows from the answers, if they could be judged."""


def verify(place: Path, drafts: Mapping[str, str]) -> Verified:
    """`drafts` has the folders of the claim's drafts that are not built in."""
    stated = _read(place / JSON)
    if fault := schema.fault(stated, "certificate"):
        return Verified([f"{JSON} breaks its schema {fault}"])
    if not (place / ANSWERS).is_file():
        return Verified([f"{ANSWERS} is missing"])
    data = (place / ANSWERS).read_bytes()
    try:
        record = Record.parse(data.decode(errors="replace"))
    except Malformed as error:
        return Verified([f"{ANSWERS} was changed: {error}"])
    problems = []
    if hashlib.sha256(data).hexdigest() != stated["answers_digest"]:
        problems.append(f"{ANSWERS} was changed: its digest is not the one in {JSON}")
    problems += _unlike(stated["terms"], record.terms, "the answers were given under")
    if problems and stated["terms"] != record.terms:
        return Verified(problems)
    exam = _exam(record.terms, drafts)
    if misfits := list(_misfits(exam, record)):
        return Verified(problems + misfits)
    alone = {key: judged(exam, key, line) for key, line in record.answers.items()}
    certificate = Certificate(exam, record, alone)
    problems += _differences(stated, certificate)
    return Verified(problems or list(_changed_files(place, certificate)), certificate)


def _read(path: Path) -> dict[str, Any]:
    if not path.is_file():
        raise IbisError(f"{path.parent} has no {JSON}", _HINT)
    data = read_json(path, _HINT)
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise IbisError(f"{path} is not a certificate", _HINT)
    if (version := data.get("schema_version")) != SCHEMA_VERSION:
        raise IbisError(f"{path} has schema_version {version}; this release reads {SCHEMA_VERSION}")
    return data


def _exam(terms: Terms, drafts: Mapping[str, str]) -> Exam:
    """Another corpus, or other generators, can say nothing for the certificate or against it."""
    made_with = terms["suite"]
    hint = "install ibis-conformance {version} with hypothesis {hypothesis}".format_map(made_with)
    claims = certifiable(Claims.from_json(terms["claim"]))
    for name in {*claims.drafts} - {*standard().drafts, *drafts}:
        raise IbisError(f"the claim has the draft {name}", "give its folder with --draft")
    exam = set_exam(claims, terms["generated"]["seed"], drafts)
    if exam.corpus.digest != terms["corpus"]["digest"]:
        raise IbisError("the certificate is of another corpus, so it cannot be verified here", hint)
    if made_with != suite() and ibis_corpus.digest(exam.generated) != terms["generated"]["digest"]:
        raise IbisError("the certificate's seed gives other files here", hint)
    return exam


def _misfits(exam: Exam, record: Record) -> Iterator[str]:
    if exam.claims.to_json() != record.terms["claim"]:
        yield "the claim was changed: its versions and kinds of file are not those of its words"
    if ibis_corpus.digest(exam.generated) != record.terms["generated"]["digest"]:
        yield "the claim or the seed was changed: they do not give the files that were generated"
    if outside := sorted(record.answers.keys() - exam.cases.keys()):
        yield f"{len(outside):,} answers are to files outside the claim, such as {outside[0]}"


def _differences(stated: Mapping[str, Any], certificate: Certificate) -> Iterator[str]:
    found, said = certificate.to_json(), stated["outcomes"]
    yield from _some(
        [
            f"the outcome of {key} is stated as {said.get(key, 'nothing')}, but its answer "
            f"gives {found['outcomes'].get(key, 'none')}"
            for key in sorted(said.keys() | found["outcomes"].keys())
            if said.get(key) != found["outcomes"].get(key)
        ]
    )
    others = [key for key in found if key not in ("outcomes", "answers_digest", "terms")]
    yield from _unlike({key: stated[key] for key in others}, found, "the answers give")


def _unlike(stated: Mapping[str, Any], found: Mapping[str, Any], how: str) -> Iterator[str]:
    for key, value in stated.items():
        if value != (other := found[key]):
            if isinstance(value, dict):
                differing = [each for each in value | other if value.get(each) != other.get(each)]
                value, other = ({k: each.get(k) for k in differing} for each in (value, other))
            said, given = (shorten(json.dumps(each), 120) for each in (value, other))
            yield f"{JSON} states {key} {said}, but {how} {given}"


def _changed_files(place: Path, certificate: Certificate) -> Iterator[str]:
    for name, text in folder.texts(certificate).items():
        if not (place / name).is_file():
            yield f"{name} is missing"
        elif name != JSON and (place / name).read_bytes() != text.encode():
            yield f"{name} was changed: it is not what follows from the answers"


def not_repeated(certificate: Certificate, again: Sequence[Result]) -> list[str]:
    """Where a parser that was asked again does not do as the certificate's did."""
    before = certificate.alone
    return _some(
        [
            f"on {each.id} the parser now gives {_told(each)}; recorded is {_told(before[each.id])}"
            for each in sorted(again, key=lambda each: each.id)
            if each.id in before and _told(each) != _told(before[each.id])
        ]
    )


def _told(result: Result) -> str:
    wrong = f", first wrong at {result.mismatches[0].pointer}" if result.mismatches else ""
    values = f" with {result.compared} values{wrong}" if result.compared else ""
    return f"{result.verdict or result.outcome}{values}"


def _some(problems: list[str]) -> list[str]:
    more = len(problems) - _MOST_NAMED
    return problems[:_MOST_NAMED] + ([f"and so for {more:,} more files"] if more > 0 else [])
