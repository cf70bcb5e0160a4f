"""Writes cases as a folder that needs no Python: the corpus format, and one index over it."""

import json
from collections.abc import Container, Sequence
from pathlib import Path
from typing import Any

import ibis_corpus
from ibis_corpus import Case
from ibis_harness import output, schema
from ibis_harness.bird.trial.loading import manifests
from ibis_harness.scoring.results import CorpusInfo
from ibis_harness.values.reference import expected_dump
from ibis_spec import Draft

_README = """\
IBIS conformance cases

index.json lists every case, and index.schema.json describes it. Give your parser the file at each
case's "path". The other files of the case are in its folder, which is named as its "id".

legal    Accept it. "values" has numbers that you must read, in SI units, to a relative 1e-9.
illegal  Reject it. That counts only if you accept the legal case named by "twin".
either   The text does not decide. Do not score it.

Where a case has "dump", that file holds all of its values, as dump.schema.json describes them. They
are the reference checker's; those in "values" are written from the text or known by construction.
A certificate never requires a case whose "basis" is "inferred".

A case with "drafts" holds only under those proposals; leave it out unless you implement them.
A crash is never a rejection. Keep the bytes as they are: some cases are about line ends.
The verdicts are model-labelled from the text of the standard. The IBIS Open Forum has not endorsed
them.

`ibis-conformance run --corpus FOLDER` runs this folder, from the cases.json files in it.
"""


def index_schema() -> dict[str, Any]:
    """The corpus's own schema, with what the index adds, so that the two cannot drift apart."""
    index: dict[str, Any] = json.loads(ibis_corpus.SCHEMA.read_bytes())
    index["title"] = "The index of exported ibis-conformance cases"
    index["description"] = "The files of a case are in the folder that is named as its id."
    added = {
        "corpus_version": {"type": "string"},
        "corpus_digest": {"type": "string", "description": "SHA-256 over the whole corpus."},
        "digest": {"type": "string", "description": "SHA-256 over the exported cases."},
        "filters": {"type": "array", "items": {"type": "string"}},
    }
    index["properties"] |= added
    index["required"] += added
    case = index["$defs"]["case"]
    case["properties"]["path"] = {"type": "string", "description": "The entry file, from here."}
    about = "The file, from here, with the reference checker's dump of a legal case."
    case["properties"]["dump"] = {"type": "string", "description": about}
    case["required"].append("path")
    return index


def _entry(case: Case, dumps: Container[str]) -> dict[str, Any]:
    entry = {**case.to_json(), "path": f"{case.id}/{case.file}"}
    return entry | {"dump": name} if (name := f"{case.id}.dump.json") in dumps else entry


def export(
    out: Path,
    cases: Sequence[Case],
    corpus: CorpusInfo,
    filters: Sequence[str],
    *,
    dumps: bool = False,
    drafts: Sequence[Draft] = (),
) -> None:
    """Fill a new or empty folder. A failure leaves nothing in it."""
    output.check_folder(out)
    # A dump lies beside the folder of its case: within it, it would be one of the case's files.
    expected = {
        f"{case.id}.dump.json": json.dumps(dump) + "\n"
        for case in (cases if dumps else ())
        if (dump := expected_dump(case))
    }
    index = {
        "schema_version": 1,
        "corpus_version": corpus.version,
        "corpus_digest": corpus.digest,
        "digest": ibis_corpus.digest(cases),
        "filters": list(filters),
        "cases": [_entry(case, expected) for case in cases],
    }
    texts = {
        "index.json": json.dumps(index, indent=1) + "\n",
        "index.schema.json": json.dumps(index_schema(), indent=1) + "\n",
        "dump.schema.json": (schema.FOLDER / "dump.schema.json").read_text("utf-8"),
        "README.txt": _README,
        ".gitattributes": "* -text\n",
    }
    with output.new_folder(out) as folder:
        ibis_corpus.write(folder, ((case, case.files()) for case in cases))
        for name, text in (texts | expected).items():
            (folder / name).write_bytes(text.encode())
        for name, data in manifests(drafts).items():
            (folder / name).parent.mkdir(parents=True)
            (folder / name).write_bytes(data)
