"""What `--corpus` names: cases in the corpus format, or a user's draft with its cases."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import click

import ibis_corpus
from ibis_corpus import Case
from ibis_harness.terminal import printable
from ibis_spec import Draft, standard
from ibis_spec.draft import MANIFEST

# In an exported folder, the manifests of the user's drafts that its cases are for.
DRAFTS = "drafts"


class Corpus(NamedTuple):
    cases: list[Case]
    # The user's drafts that come with the cases.
    drafts: list[Draft]


def load(folder: Path | str | None) -> Corpus:
    if folder is None:
        return Corpus(ibis_corpus.load(), [])
    if not Path(folder, MANIFEST).is_file():
        found = (
            standard().draft(each) for each in sorted(Path(folder).glob(f"{DRAFTS}/*/{MANIFEST}"))
        )
        # Whoever runs a folder of cases has not asked for code in it to be run.
        return Corpus(ibis_corpus.load(folder), [each for each in found if not each.python])
    from ibis_harness.bird.trial.corpus import trial

    cases, left_out = trial(Path(folder))
    for each in left_out:
        click.echo(printable(f"left out: {each}"), err=True)
    return Corpus(cases, [standard().draft(Path(folder))])


def manifests(drafts: Iterable[Draft]) -> dict[str, bytes]:
    """The files to export with the cases. A draft with Python is of no use without it."""
    plain = (each for each in drafts if not each.python)
    return {f"{DRAFTS}/{e.name}/{MANIFEST}": (e.folder / MANIFEST).read_bytes() for e in plain}
