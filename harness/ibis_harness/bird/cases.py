"""A draft's own rules and cases. docs/drafts.md describes the marked files."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import ibis_corpus
import ibis_refimpl
from ibis_corpus import Case, Expected
from ibis_harness.check.snippets import text_of
from ibis_harness.values.findings import differences, finding_differences
from ibis_refimpl import Document, UnreadableFile
from ibis_refimpl.fragments import check_fragment
from ibis_refimpl.model.wording import all_of
from ibis_spec import Draft, IbisError, Rule, standard
from ibis_spec.overlay import SECTIONS
from ibis_spec.textfile import is_litter
from ibis_spec.versions import order
from ibis_spec.vetting.tables import RESERVED

FOLDER = "cases"
_MARK = re.compile(r"[ \t]*\|[ \t]*expect\b:?([^\r\n]*)", re.I)
_FINDING = re.compile(r"(error|warning|note):?\s+\[?([^\s/]+/[^\s/\]]+)\]?")
_VALUE = re.compile(r"value:?\s+(/\S*)\s*=\s*(.+)")
_VERSION = re.compile(r"^\[ibis[ _]ver\]\s*([0-9.]*)", re.I | re.M)
_FORMS = "write | expect error RULE, warning RULE, note RULE, either, or value /POINTER = VALUE"


def is_bundle(draft: Draft) -> bool:
    return not any(draft.data.get(each) for each in SECTIONS)


def latest_version(drafts: Sequence[Draft]) -> str:
    """The first version in which all that the drafts say holds."""
    last = (each.applies_over if each.built_in else each.versions[-1] for each in drafts)
    return max(last, key=order)


def own_rules(draft: Draft, beside: Sequence[Draft] = ()) -> dict[str, Rule]:
    """The rules that a draft adds or changes. Those of a bundle are the rules of its parts."""
    catalog = standard()
    parts = catalog.expand([draft]) if is_bundle(draft) and draft.built_in else (draft,)
    held: dict[str, Rule] = {}
    for version in draft.versions[: 1 if draft.built_in else None]:
        held = dict(catalog.profile(version, [*beside, draft]).rules) | held
    named = [each for each in beside if each is not draft and not each.built_in]
    found = {id for each in parts for id in catalog.rules_of(each, named)}
    return {id: rule for id, rule in sorted(held.items()) if id in found}


def dependencies(draft: Draft) -> dict[str, str]:
    """The built-in rules that check what a user's draft ties its AMI parameters to, in words."""
    table = {} if draft.built_in else draft.data.get("tables", {}).get(RESERVED, {})
    entries = [(name, each) for name, each in table.items() if isinstance(each, dict)]
    said = {
        id: " ".join(f"{name} {words} {each[key]}." for name, each in entries if key in each)
        for id, key, words in (
            ("ami-reserved/companion-alone", "only_with", "may stand only beside"),
            ("ami-reserved/companion-missing", "required_with", "is required with"),
        )
    }
    return {id: each for id, each in said.items() if each}


@cache
def corpus() -> list[Case]:
    return ibis_corpus.load(large=False)


def cases_of(draft: Draft) -> list[Case]:
    """The cases in a draft's folder, or for a built-in draft those of the corpus that name it."""
    if draft.built_in:
        return [each for each in corpus() if draft.name in each.drafts]
    folder = draft.folder / FOLDER
    if not folder.is_dir():
        return []
    kinds = {*standard().data["files"], *draft.data.get("files", ())}
    named = (each for each in folder.iterdir() if not is_litter(each.name))
    marked = sorted(each for each in named if each.suffix.lower() in kinds)
    indexed = ibis_corpus.load(folder) if any(folder.rglob("cases.json")) else []
    return [*(_marked_case(each, draft) for each in marked if each.is_file()), *indexed]


def is_marked(case: Case) -> bool:
    return case.id == f"{FOLDER}/{case.file}"


def is_whole(text: str) -> bool:
    return _VERSION.search(text) is not None


def read_case(case: Case, drafts: Sequence[Draft]) -> Document | None:
    """A case as the checker reads it. None if it is a fragment."""
    if is_marked(case):
        text = unmarked(case)
        return ibis_refimpl.load(case.path, drafts, data=text.encode()) if is_whole(text) else None
    named = {each.name: each for each in drafts}
    users = [each for each in drafts if not each.built_in] if named.keys() & case.drafts else []
    return ibis_refimpl.load(case.path, [*(named.get(each, each) for each in case.drafts), *users])


def faults_of(case: Case, drafts: Sequence[Draft]) -> list[str]:
    """How the checker's reading of a case differs from what the case expects."""
    try:
        document = read_case(case, drafts)
        if document is None:
            return _faults_of_fragment(case, drafts)
    except UnreadableFile as error:
        return [str(error)]
    # A copy of a marked case need not change its [File Name].
    if is_marked(case) and "file-name/mismatch" not in case.rules:
        return [each for each in differences(case, document) if " file-name/mismatch " not in each]
    return differences(case, document)


def _faults_of_fragment(case: Case, drafts: Sequence[Draft]) -> list[str]:
    if case.values:
        return ["values can be expected only of a whole file, which has [IBIS Ver]"]
    fragment = check_fragment(unmarked(case), drafts, name=case.file, is_ended=True)
    faults = finding_differences(case, (each._asdict() for each in fragment.report.findings))
    lacking = [(id, fragment.not_applied[id]) for id in case.rules if id in fragment.not_applied]
    return faults + [f"{id} needs {all_of(needs)}" for id, needs in lacking if faults]


def unmarked(case: Case) -> str:
    """The text without its marks, which might make a line too long."""
    return _MARK.sub("", _text(case.path))


def _text(path: Path) -> str:
    return text_of(str(path), path.read_bytes()).replace("\r\n", "\n")


def _marked_case(path: Path, draft: Draft) -> Case:
    text = _text(path)
    first = text.partition("\n")[0]
    summary = first.strip("| \t") if first.startswith("|") and not _MARK.match(first) else ""
    version = match[1] if (match := _VERSION.search(text)) else draft.applies_over
    case = Case(f"{FOLDER}/{path.name}", summary, draft.title, path.name, version, "legal")
    for number, said in _marks(text):
        case = _with_mark(case, said, number, path)
    verdict = "illegal" if case.errors else case.verdict
    return replace(case, verdict=verdict, drafts=(draft.name,), folder=path.parent)


def _marks(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(text.split("\n"), 1):
        if match := _MARK.search(line):
            is_value = match[1].strip().startswith("value")
            yield from ((number, each.strip()) for each in match[1].split(";", -1 + is_value))


def _with_mark(case: Case, said: str, number: int, path: Path) -> Case:
    if finding := _FINDING.fullmatch(said):
        key = f"{finding[1]}s"
        changes: dict[str, Any] = {key: (*getattr(case, key), Expected(finding[2], number))}
        return replace(case, **changes)
    if value := _VALUE.fullmatch(said):
        try:
            return replace(case, values={**case.values, value[1]: json.loads(value[2])})
        except ValueError:
            hint = 'write it as `dump` prints it: 1.5e-12, "A1" or null'
            raise IbisError(f"{path}:{number}: {value[2]} is not a JSON value", hint) from None
    if said == "either":
        return replace(case, verdict="either")
    raise IbisError(f'{path}:{number}: "expect {said}" is not an expectation', hint=_FORMS)
