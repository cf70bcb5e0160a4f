"""A user's draft as a corpus: its own cases, and generated ones for its rules."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any, NamedTuple

from ibis_corpus import Case, CorpusError
from ibis_harness.bird.cases import cases_of, faults_of, is_marked, is_whole, own_rules, unmarked
from ibis_harness.bird.trial.completing import Lines, completions
from ibis_harness.bird.trial.twins import holds, names_of, twins
from ibis_harness.held import held
from ibis_spec import Draft, standard
from ibis_spec.definitions import slug

_FILE_NAME = re.compile(r"^\[file[ _]name\]\s*([\w.-]+)\s*(?:\||$)", re.I | re.M)
_FINDINGS = ("errors", "warnings", "notes")


class Trial(NamedTuple):
    cases: list[Case]
    # What a parser will not be tried on, and why.
    left_out: list[str]


def trial(folder: Path) -> Trial:
    draft = standard().draft(folder)
    own, left_out = cases_of(draft), []
    if failing := [each.id for each in own if faults_of(each, [draft])]:
        hint = f"mend it first: ibis-conformance bird check {folder}"
        raise CorpusError(f"{failing[0]} of {draft.name} does not get what it expects", hint)
    marked = []
    for case in filter(is_marked, own):
        if made := whole(case, [draft]):
            marked.append(made)
        else:
            left_out.append(f"{case.id}: no whole file could be made of it; write it as one")
    cases = [each for each in own if not is_marked(each)]
    for case in marked:
        if pair := _with_twin(case, marked, draft):
            cases += pair
        else:
            left_out.append(f"{case.summary} ({case.id}): it needs a legal case as its twin")
    for id, rule in own_rules(draft).items():
        if not any(id in each.rules for each in cases):
            cases += twins(rule, [draft])
        if rule.severity == "error" and not any(id in each.rules for each in cases):
            left_out.append(f"{id}: no case breaks this rule, and none could be generated")
    if not cases:
        raise CorpusError(f"{draft.name} has no case to give a parser", "; ".join(left_out[:1]))
    return Trial(sorted({each.id: each for each in cases}.values(), key=lambda e: e.id), left_out)


def whole(case: Case, drafts: Sequence[Draft]) -> Case | None:
    """A marked case as files for a parser. None if it is a part that cannot be completed."""
    draft = drafts[0]
    text = unmarked(case)
    name = f"{slug(Path(case.file).stem) or 'case'}{Path(case.file).suffix.lower()}"
    base = replace(
        case,
        id=f"{draft.name}/cases/{name.removesuffix('.ibs')}",
        summary=case.summary or f"The draft's case {case.file}.",
        drafts=names_of(drafts),
        basis="stated" if case.verdict != "either" else None,
    )
    declared = _FILE_NAME.search(text)
    if is_whole(text) or not text.lstrip().startswith(("[", "|", "(")) or name.endswith(".ami"):
        is_renamed = declared and "file-name/mismatch" not in case.rules
        file = declared[1] if declared and is_renamed else case.file
        as_it_is = held(base, _with_named(file, text, case.folder), file=file)
        if holds(as_it_is, drafts):
            return as_it_is
    name = name if name.endswith(".ami") else "case.ibs"
    profile = standard().profile(case.version, drafts)
    tried = (_completed(base, name, each) for each in completions(text, name, profile))
    return next((each for each in tried if holds(each, drafts)), None)


def _completed(case: Case, name: str, lines: Lines) -> Case:
    moved = {old: new for new, (old, _) in enumerate(lines, 1)}
    findings: dict[str, Any] = {
        key: tuple(replace(each, line=moved.get(each.line)) for each in getattr(case, key))
        for key in _FINDINGS
    }
    text = "".join(f"{each}\n" for _, each in lines)
    files = _with_named(name, text, case.folder)
    return held(case, files, file=name, any_warnings=True, **findings)


def _with_named(name: str, text: str, folder: Path) -> dict[str, bytes]:
    """A file, and those of the folder that it leads to."""
    others = {e.relative_to(folder).as_posix(): e for e in folder.rglob("*") if e.is_file()}
    files, texts = {name: text.encode()}, [text]
    for each in texts:
        # A package model is found by a search of the folder, and not by the name of its file.
        is_sought = "[package model]" in each.lower().replace("_", " ")
        words = set(re.split(r"[\s'\"()=]+", _FILE_NAME.sub("", each)))
        for other in others.keys() - files:
            if other in words or (is_sought and other.endswith(".pkg")):
                files[other] = others[other].read_bytes()
                texts.append(files[other].decode(errors="replace"))
    return files


def _with_twin(case: Case, others: Sequence[Case], draft: Draft) -> list[Case]:
    if case.verdict != "illegal":
        return [case]
    twin = next((each for each in _candidates(case, others) if holds(each, [draft])), None)
    return [replace(case, twin=twin.id), twin] if twin else []


def _candidates(case: Case, others: Sequence[Case]) -> Iterator[Case]:
    """The case without its faulty lines, and then the legal cases, the most alike first."""
    files, faulty = case.files(), {each.line for each in case.errors}
    lines = files[case.file].split(b"\n")
    mended = b"\n".join(each for number, each in enumerate(lines, 1) if number not in faulty)
    plain: dict[str, Any] = dict.fromkeys(_FINDINGS, ()) | {"any_warnings": True}
    summary = f"{case.id} without its faulty lines."
    # Without the line of a keyword, a file may be legal and show nothing of the draft.
    if not any(lines[each - 1].startswith(b"[") for each in faulty if each):
        changes = {"id": f"{case.id}-twin", "summary": summary, "verdict": "legal"}
        yield held(case, files | {case.file: mended}, **changes, **plain)
    kind = Path(case.file).suffix
    legal = [each for each in others if each.verdict == "legal" and each.file.endswith(kind)]
    texts = {each.id: each.files()[each.file].split(b"\n") for each in legal}
    yield from sorted(legal, key=lambda e: -SequenceMatcher(None, lines, texts[e.id]).ratio())
