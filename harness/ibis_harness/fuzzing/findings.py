"""The folder in which `fuzz` saves its cases. It adds to earlier runs, and changes none of them."""

import hashlib
import shutil
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import ibis_corpus
from ibis_harness import output
from ibis_harness.fuzzing.witnesses import Witness
from ibis_harness.reports.summary import explain
from ibis_harness.shell import quote
from ibis_harness.terminal import printable
from ibis_spec import IbisError
from ibis_spec.definitions import slug

_MARKER = "Cases saved by `ibis-conformance fuzz`"
_README = f"""\
{_MARKER}

Each folder OUTCOME/CAUSE holds one disagreement: the shrunk file in case/, for an illegal file its
legal twin in twin/, the verdicts and values in cases.json, and what the parser said in why.txt.

`ibis-conformance run --corpus FOLDER`, with the options that choose your parser, runs them again.
"""
_LONGEST_SLUG = 40


class Findings:
    def __init__(self, folder: Path, parser_arguments: Sequence[str], origin: str) -> None:
        """Raise unless the folder is new, empty or an earlier one. Nothing is written yet."""
        self.folder = folder
        self._arguments, self._origin = parser_arguments, origin
        self._ours: set[Path] = set()
        readme = folder / "README.txt"
        if not (readme.is_file() and readme.read_bytes().startswith(_MARKER.encode())):
            try:
                output.check_folder(folder)
            except IbisError as error:
                hint = "give --out a new or empty folder, or that of an earlier run"
                raise IbisError(str(error), hint) from None

    def repeat(self, id: str | None = None) -> str:
        """The command that runs one saved case again, or all."""
        words = ["ibis-conformance", "run", *self._arguments, "--corpus", str(self.folder)]
        return quote([*words, *(["--case", id] if id else [])])

    def save(self, witness: Witness) -> None:
        digest = hashlib.sha256(f"{witness.title}\n{witness.case.digest}".encode()).hexdigest()
        name = f"{slug(witness.title, '-')[:_LONGEST_SLUG]}-{digest[:8]}"
        group = f"{slug(witness.symptom.outcome, '-')}/{name}".replace("/-", "/")
        witness.id = f"{group}/case"
        if (self.folder / group).exists():
            return
        for file, text in {"README.txt": _README, ".gitattributes": "* -text\n"}.items():
            if not (self.folder / file).exists():
                output.write_file(self.folder / file, text, marker="")
        with output.staging(self.folder) as staging:
            self._write(staging, group, witness)
            (self.folder / group).parent.mkdir(exist_ok=True)
            (staging / group).rename(self.folder / group)
        self._ours.add(self.folder / group)

    def withdraw(self, witness: Witness) -> None:
        """Take away a case of this run, which a better one replaces."""
        group = (self.folder / witness.id).parent
        if group in self._ours:
            self._ours.remove(group)
            shutil.rmtree(group)

    def _write(self, root: Path, group: str, witness: Witness) -> None:
        specimen = witness.trial.specimen
        if not witness.symptom.on_illegal:
            specimen = specimen._replace(illegal=None)
        cases = specimen.cases(witness.id, f"{group}/twin")
        if not witness.symptom.on_illegal:
            cases[0] = replace(cases[0], summary=f"{cases[0].summary} About: {witness.title}.")
        ibis_corpus.write(root, ((each, each.files()) for each in cases))
        lines = [
            f"{witness.symptom.outcome}: {witness.title}",
            *explain(witness.result, witness.case),
            *caveats(witness),
            f"Found by: {self._origin}",
            f"To repeat: {self.repeat(witness.id)}",
        ]
        (root / group / "why.txt").write_bytes(printable("\n".join(lines) + "\n").encode())


def caveats(witness: Witness) -> list[str]:
    notes = [] if witness.is_shrunk else ["Shrinking was cut short."]
    return notes + ([] if witness.repeats else ["Asked again, the parser answered otherwise."])
