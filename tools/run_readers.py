"""Judges mutant readers as `certify` would: `tox -e readers`. See docs/certification.md."""

import gc
import sys
import tomllib
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import click

import ibis_corpus
from ibis_corpus import Case
from ibis_harness.claims import scopes
from ibis_harness.scoring.offers import compare_all
from ibis_harness.values.reference import expected_dump
from ibis_harness.values.required import OPTIONAL
from readers.mistakes import Mutant, mutants
from readers.sites import VERSION, Site, found_in, sites

EQUIVALENT = Path(__file__).parent / "readers" / "equivalent.toml"


class Trial:
    """The legal cases that a certificate requires, without its generated files."""

    def __init__(self, cases: Sequence[Case]) -> None:
        self._having: dict[Site, list[tuple[Case, set[str], Any]]] = defaultdict(list)
        legal = [each for each in cases if each.verdict == "legal" and not each.drafts]
        for case in sorted(legal, key=lambda each: sum(map(len, each.files().values()))):
            # LPB has only inferred cases, so its mutants are judged as by `run`.
            needs = scopes.of_case(case)
            if case.version <= VERSION and (case.basis != "inferred" or "lpb" in needs):
                dump = expected_dump(case)
                for site in found_in(dump, sites()[""]) if dump else ():
                    self._having[site].append((case, needs, dump))

    def catches(self, mutant: Mutant) -> bool:
        """Whether it fails with the least claim, and the least offers, that take in its mistake."""
        site = mutant.site
        claimed = {"core", site.scope}
        offers = [*claimed] if OPTIONAL.isdisjoint(site.name.split("/")) else [""]
        return any(
            compare_all(case.values, dump, values, offers)[1]
            for case, needs, dump in self._having[site]
            if needs <= claimed | _NEEDED_WITH.get(site.scope, set())
            and (values := mutant.read(dump)) != dump
        )


# A design is made of the files of other scopes.
_NEEDED_WITH = {"lpb": set(scopes.SCOPES)}


def excuses() -> Iterator[tuple[str, str]]:
    """Each pattern of names, with why no legal file can tell such a reader from a right one."""
    for entry in tomllib.loads(EQUIVALENT.read_text("utf-8"))["equivalent"]:
        yield from ((pattern, entry["why"]) for pattern in entry["mutants"])


@click.command()
@click.argument("selection", nargs=-1)
def main(selection: tuple[str, ...]) -> None:
    """Fail if a mutant reader conforms. SELECTION is parts of names; the default is all."""
    chosen = [e for e in mutants() if not selection or any(text in e.name for text in selection)]
    if not chosen:
        raise click.UsageError("no mutant has such a name")
    trial = Trial(ibis_corpus.load())
    gc.freeze()
    patterns = [pattern for pattern, _ in excuses()]
    fates: dict[str, Counter[str]] = defaultdict(Counter)
    faults, used = [], set()
    for mutant in chosen:
        fate = "caught"
        if not trial.catches(mutant):
            fitting = {each for each in patterns if fnmatchcase(mutant.name, each)}
            fate = "equivalent" if fitting else "conform"
            used |= fitting
            faults += [] if fitting else [f"conforms: {mutant.name}"]
        fates[mutant.kind][fate] += 1
    if not selection:
        faults += [f"{EQUIVALENT.name} has no need of {e}" for e in patterns if e not in used]
    for kind, counts in (*sorted(fates.items()), ("total", sum(fates.values(), Counter()))):
        cells = (f"{counts[each]:5} {each}" for each in ("caught", "equivalent", "conform"))
        click.echo(f"{kind:15}{''.join(cells)}")
    for fault in sorted(faults):
        click.echo(fault)
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
