"""Runs the corpus on mutant checkers: `tox -e mutants`. See docs/evidence.md."""

import gc
import json
import sys
from collections.abc import Sequence
from pathlib import Path

import click

import ibis_corpus
from ibis_spec import IbisError, standard
from mutants import summary
from mutants.making import mutants
from mutants.mutant import KINDS, Mutant
from mutants.trial import Fate, Trial
from mutants.uncaught import UNCAUGHT

OUT = Path(__file__).parents[1] / "build" / "mutants" / "fates.json"


@click.command()
@click.argument("selection", nargs=-1)
@click.option("--survivors", is_flag=True, help="Only those that no earlier run caught.")
@click.option("--list", "listing", is_flag=True, help="Print their names, and run nothing.")
@click.option("--corpus", type=click.Path(exists=True, file_okay=False), help="Another corpus.")
@click.option("--out", type=click.Path(path_type=Path), default=OUT, help="The file of results.")
def main(
    selection: tuple[str, ...], survivors: bool, listing: bool, corpus: str | None, out: Path
) -> None:
    """Fail if the corpus misses a mutant. SELECTION is kinds of mutant (rule, limit, version,
    member, scale) or parts of names; the default is all."""
    everyone = mutants(standard())
    chosen = _selected(everyone, selection)
    earlier = _read(out, {each.name for each in everyone})
    if survivors:
        chosen = [each for each in chosen if earlier.get(each.name, "survived") == "survived"]
    if listing:
        click.echo("\n".join(each.name for each in chosen))
        return
    try:
        trial = Trial(standard(), ibis_corpus.load(corpus, large=False))
    except IbisError as error:
        raise click.UsageError(str(error)) from None
    # The index is large and stays, so the collector need not look at it again.
    gc.freeze()
    fates: list[Fate] = []
    try:
        with click.progressbar(chosen, label="mutants", show_pos=True, file=sys.stderr) as bar:
            fates.extend(map(trial.fate, bar))
    finally:
        out.parent.mkdir(parents=True, exist_ok=True)
        results = earlier | {each.mutant.name: summary.outcome(each) for each in fates}
        out.write_text(json.dumps(results, indent=0), encoding="utf-8")
    click.echo("\n".join(summary.lines(fates)))
    faults = [*summary.faults(fates)]
    faults += [f"the checker itself fails {id}" for id, holds in trial.sound.items() if not holds]
    gone = UNCAUGHT.keys() - {each.name for each in everyone}
    faults += [f"uncaught.toml names {name}, which is no mutant" for name in sorted(gone)]
    for fault in faults:
        click.echo(fault)
    sys.exit(bool(faults))


def _selected(everyone: list[Mutant], selection: Sequence[str]) -> list[Mutant]:
    def fits(mutant: Mutant, text: str) -> bool:
        return mutant.kind == text if text in KINDS else text in mutant.name

    for text in selection:
        if not any(fits(each, text) for each in everyone):
            raise click.UsageError(f"no mutant has {text} in its name; --list prints the names")
    return [each for each in everyone if any(fits(each, text) for text in selection or [""])]


def _read(path: Path, names: set[str]) -> dict[str, str]:
    """What earlier runs found. It is only a cache, so a file that cannot be used counts as none."""
    try:
        return {name: fate for name, fate in json.loads(path.read_bytes()).items() if name in names}
    except (OSError, ValueError, AttributeError):
        return {}


if __name__ == "__main__":
    main()
