"""Finds where two open parsers agree on a value against the reference's dump of real files."""

import sys
from collections import defaultdict
from itertools import combinations
from pathlib import Path
from typing import Any

import click

import ibis_refimpl
from ibis_corpus import same
from ibis_harness import library
from ibis_harness.adapters import settings
from ibis_harness.adapters.builtin import PEERS
from ibis_harness.values.whole import differences


@click.command()
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--python", default=sys.executable, help="The interpreter that has the parsers.")
def main(folder: Path, python: str) -> None:
    """Exit 1 if there is such a place in the .ibs files under FOLDER. The text must settle it."""
    files = sorted(each for each in folder.rglob("*") if each.suffix.lower() == ".ibs")
    dumps = {each: ibis_refimpl.load(each).dump() for each in files}
    dissent: dict[tuple[Path, str], dict[str, Any]] = defaultdict(dict)
    for name in PEERS:
        read = compared = 0
        with settings.build({"builtin": {"name": name, "interpreter": python}}, Path()) as parser:
            for path, dump in dumps.items():
                if values := parser.ask(library.read(path, values=False)).values:
                    count, wrong = differences(dump, values, parser.claims.offers or ())
                    read, compared = read + 1, compared + count
                    for each in wrong:
                        dissent[path, each.pointer][name] = each.actual
        click.echo(f"{name} read {read} of {len(files)} files, with {compared:,} values")
    agreed = [
        f"{path} {pointer}: {one} and {other} have {said[one]!r}"
        for (path, pointer), said in dissent.items()
        for one, other in combinations(said, 2)
        if same(said[one], said[other])
    ]
    click.echo("\n".join(agreed) or "no two agree against the dump")
    sys.exit(bool(agreed))


if __name__ == "__main__":
    main()
