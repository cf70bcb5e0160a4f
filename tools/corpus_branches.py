"""Measures the branches of the checker's rules that the corpus alone reaches: `tox -e branches`."""

import json
import sys
from collections import Counter
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import click
import coverage

import ibis_corpus

WANTED = 95.0
OUT = Path(__file__).parents[1] / "build" / "branches"
# These give no verdict: `resolve`, fragments, quality rules, the syntax reference and the loading.
NO_RULES = (
    *("resolve/*", "packages.py", "fragments/*", "quality/*"),
    *("syntax/reference.py", "engine/registry.py"),
)
RULES, READERS, DRAFTS = "ibis_refimpl/areas/", "the rest of ibis_refimpl", "the drafts' Python"


@click.command()
@click.option("--corpus", type=click.Path(exists=True, file_okay=False), help="Another corpus.")
@click.option("--out", type=click.Path(path_type=Path), default=OUT, help="Where the report goes.")
def main(corpus: str | None, out: Path) -> None:
    """Run every case under branch coverage. Fail if any part of the checker is under 95%."""
    checker = _checker_folder()
    measure = coverage.Coverage(
        data_file=None,
        config_file=False,
        branch=True,
        source=[str(checker)],
        omit=[str(checker / each) for each in NO_RULES],
    )
    measure.set_option("report:include_namespace_packages", True)
    cases = ibis_corpus.load(corpus, large=False)
    with measure.collect():
        failed = _run(cases)
    out.mkdir(parents=True, exist_ok=True)
    measure.json_report(outfile=str(out / "coverage.json"))
    with (out / "missing.txt").open("w", encoding="utf-8") as listing:
        measure.report(file=listing, show_missing=True, skip_covered=True)
    reached, branches = _totals(json.loads((out / "coverage.json").read_bytes()), checker)
    for part in (RULES, READERS, DRAFTS):
        click.echo(_line(part, reached[part], branches[part]))
    click.echo(_line(f"all, by {len(cases):,} cases", reached.total(), branches.total()))
    click.echo(f"What is not reached is in {out / 'missing.txt'}")
    faults = [f"the checker fails the case {id}" for id in failed]
    faults += [
        f"under {WANTED:g}%: {part}"
        for part in branches
        if 100 * reached[part] < WANTED * branches[part]
    ]
    for fault in faults:
        click.echo(fault, err=True)
    sys.exit(bool(faults))


def _checker_folder() -> Path:
    spec = find_spec("ibis_refimpl")
    assert spec is not None and spec.origin is not None
    return Path(spec.origin).resolve().parent


def _run(cases: list[ibis_corpus.Case]) -> list[str]:
    """The cases that do not hold. The checker is imported only now, so that this is measured."""
    from ibis_harness.values.findings import differences
    from ibis_refimpl import load

    return [case.id for case in cases if differences(case, load(case.path, case.drafts))]


def _totals(report: dict[str, Any], checker: Path) -> tuple[Counter[str], Counter[str]]:
    reached: Counter[str] = Counter()
    branches: Counter[str] = Counter()
    for name, entry in report["files"].items():
        above = Path(name).resolve().parents
        part = RULES if checker / "areas" in above else READERS
        part = DRAFTS if checker / "drafts" in above else part
        reached[part] += entry["summary"]["covered_branches"]
        branches[part] += entry["summary"]["num_branches"]
    return reached, branches


def _line(part: str, reached: int, branches: int) -> str:
    return f"{part:<26}{reached:>6,} of {branches:>5,} branches {reached / branches:>7.1%}"


if __name__ == "__main__":
    main()
