"""Writes a reduced file as a corpus of its own."""

import hashlib
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import ibis_corpus
from ibis_corpus import Case
from ibis_harness import output
from ibis_harness.reduce.disagreement import Disagreement
from ibis_spec import IbisError
from ibis_spec.definitions import slug


def save(disagreement: Disagreement, folder: Path) -> Case:
    """Nothing in the folder comes from the original but through the reduced files."""
    best = disagreement.best
    # Unlike cases have unlike ids, so a folder of such folders is a corpus too.
    digest = hashlib.sha256(repr(best.bundle).encode()).hexdigest()[:8]
    group = f"reduced/{slug(disagreement.symptom.outcome)}-{digest}"
    case = replace(best.with_values(), id=f"{group}/case", folder=folder / group / "case")
    cases: list[tuple[Case, Mapping[str, bytes]]] = []
    if case.verdict == "illegal":
        twin, files = _twin(disagreement)
        cases.append((replace(twin, id=f"{group}/twin"), files))
        case = replace(case, twin=f"{group}/twin")
    with output.new_folder(folder) as staging:
        ibis_corpus.write(staging, [*cases, (case, best.bundle.files)])
        (staging / ".gitattributes").write_bytes(b"* -text\n")
    return case


def _twin(disagreement: Disagreement) -> tuple[Case, Mapping[str, bytes]]:
    """The file without what is at fault; or else the corpus's twin for the most similar fault."""
    best = disagreement.best
    mended = disagreement.bench.mended(best.bundle, best.faults - best.case.rules)
    if mended and mended.case.verdict == "legal":
        summary = "The reduced file without what is at fault."
        return replace(mended.case, summary=summary), mended.bundle.files
    corpus = {each.id: each for each in ibis_corpus.load(large=False)}
    pairs = [
        (each, corpus[each.twin])
        for each in corpus.values()
        if each.twin and each.errors and set(corpus[each.twin].drafts) <= set(best.case.drafts)
    ]
    if not pairs:
        raise IbisError("no legal twin can be found for the reduced file")

    def likeness(pair: tuple[Case, Case]) -> tuple[int, ...]:
        faulty, twin = pair
        is_kind = twin.path.suffix == best.case.path.suffix.lower()
        is_fault = faulty.errors[0].rule in best.case.rules
        return is_kind, is_fault, twin.version == best.case.version, -twin.path.stat().st_size

    twin = max(pairs, key=likeness)[1]
    summary = f"The corpus's {twin.id}: no cut makes the reduced file legal."
    return replace(twin, summary=summary, values={}), twin.files()
