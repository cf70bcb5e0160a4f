"""Reads and writes folders in the corpus format."""

import hashlib
import json
import os
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from ibis_corpus import large as large_cases
from ibis_corpus.case import Case, CorpusError
from ibis_spec.errors import IbisError
from ibis_spec.textfile import read_json

ROOT = Path(__file__).parent / "cases"
# The cases of the quality rules, which are no part of the corpus that parsers are scored on.
QUALITY = Path(__file__).parent / "quality"
SCHEMA = Path(__file__).parent / "schemas" / "cases.schema.json"
INDEX = "cases.json"
_HINT = f"a corpus folder has {INDEX} files; for a folder of models, use `compare`"


def load(folder: Path | str | None = None, *, large: bool = True) -> list[Case]:
    """Return the cases under a folder, or the built-in corpus, in order of id.

    A user's folder is validated as it is read; the built-in corpus is validated by the tests.
    `large=False` leaves out the built-in cases that are the size of real parts.
    """
    root = ROOT if folder is None else Path(folder)
    cases = {case.id: case for case in large_cases.cases()} if large and folder is None else {}
    for parent, below, names in os.walk(root):
        index = Path(parent, INDEX)
        group = _read_group(index, validate=folder is not None) if INDEX in names else []
        for case in group:
            if cases.setdefault(case.id, case) is not case:
                raise CorpusError(f"{index}: the id {case.id} is used twice")
        if folder is None:  # To search the folders of our cases takes longer than all the rest.
            below[:] = set(below) - {case.id.rpartition("/")[2] for case in group}
    if not cases:
        raise CorpusError(f"{root} holds no cases", hint=_HINT)
    for case in cases.values():
        if case.twin and (case.twin not in cases or cases[case.twin].verdict != "legal"):
            raise CorpusError(f"the twin of {case.id}, {case.twin}, is not a legal case in {root}")
    return [cases[key] for key in sorted(cases)]


def _read_group(index: Path, *, validate: bool) -> list[Case]:
    try:
        data = read_json(index) if validate else json.loads(index.read_bytes())
    except IbisError as error:
        raise CorpusError(str(error), error.hint) from None
    if validate:
        _validate(index, data)
    parent = index.parent
    cases = [Case.from_json(each, parent / each["id"].rpartition("/")[2]) for each in data["cases"]]
    for case in cases if validate else ():
        if not (case.path.is_file() and case.path.resolve().is_relative_to(case.folder.resolve())):
            raise CorpusError(f"{index}: {case.file} is not a file in {case.folder}")
    return cases


@cache
def _validator() -> Any:
    from jsonschema import Draft202012Validator

    return Draft202012Validator(json.loads(SCHEMA.read_bytes()))


def _validate(index: Path, data: Any) -> None:
    from jsonschema.exceptions import best_match

    if error := best_match(_validator().iter_errors(data)):
        raise CorpusError(f"{index}: at {error.json_path}: {error.message}")


def write(folder: Path, cases: Iterable[tuple[Case, Mapping[str, bytes]]]) -> None:
    """Add cases, each with its files by relative path, to a corpus folder."""
    groups: dict[Path, dict[str, Any]] = {}
    for case, files in cases:
        for name, content in files.items():
            path = folder / case.id / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        groups.setdefault((folder / case.id).parent / INDEX, {})[case.id] = case.to_json()
    for index, added in groups.items():
        before = _read_group(index, validate=True) if index.exists() else []
        merged = {case.id: case.to_json() for case in before} | added
        data = {"schema_version": 1, "cases": list(merged.values())}
        index.write_bytes(json.dumps(data, indent=1, ensure_ascii=False).encode() + b"\n")


def digest(cases: Iterable[Case]) -> str:
    """A SHA-256 over the expectations and the bytes of every file."""
    total = hashlib.sha256()
    for case in sorted(cases, key=lambda case: case.id):
        total.update(json.dumps([case.to_json(), case.digests()], sort_keys=True).encode())
    return total.hexdigest()
