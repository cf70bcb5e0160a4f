"""Deletes each line of each legal case in turn, and counts the findings that this brings."""

import random
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import click

import ibis_corpus
import ibis_refimpl
from ibis_corpus import Case

MOST_FINDINGS = 3
LEAST_SHARE = 0.99


class Deletion(NamedTuple):
    """A line of a case's entry file, counted from 1."""

    case: Case
    line: int
    text: str


def deletions(cases: Iterable[Case]) -> list[Deletion]:
    return [
        Deletion(case, number, text.decode("latin-1").strip())
        for case in cases
        if case.verdict == "legal"
        for number, text in enumerate(case.path.read_bytes().splitlines(), 1)
        if text.strip()
    ]


def sample(tries: list[Deletion], count: int, seed: int) -> list[Deletion]:
    chosen = random.Random(seed).sample(range(len(tries)), min(count, len(tries)))
    return [tries[index] for index in sorted(chosen)]


def findings(tries: Iterable[Deletion]) -> Iterator[tuple[Deletion, list[str]]]:
    """Each try, with the rules of all its findings, of any severity."""
    for _, group in groupby(tries, lambda each: each.case.id):
        of_case = list(group)
        case = of_case[0].case
        lines = case.path.read_bytes().splitlines(keepends=True)
        with tempfile.TemporaryDirectory() as folder:
            path = shutil.copytree(case.folder, Path(folder, "case")) / case.file
            for each in of_case:
                path.write_bytes(b"".join(lines[: each.line - 1] + lines[each.line :]))
                try:
                    report = ibis_refimpl.check(path, case.drafts)
                except ibis_refimpl.UnreadableFile:
                    yield each, ["unreadable"]
                else:
                    yield each, [finding.rule for finding in report.findings]


@click.command()
@click.option("--count", type=click.IntRange(1), help="Try so many lines, not all.")
@click.option("--seed", type=int, default=0, show_default=True)
def main(count: int | None, seed: int) -> None:
    """List the tries with over three findings. Exit 1 if they are more than 1% of all."""
    tries = deletions(ibis_corpus.load(large=False))
    tries = sample(tries, count or len(tries), seed)
    noisy = 0
    for each, rules in findings(tries):
        if len(rules) > MOST_FINDINGS:
            noisy += 1
            counts = ", ".join(f"{times} {rule}" for rule, times in Counter(rules).most_common())
            click.echo(f"{each.case.id}:{each.line}: {each.text[:40]}: {counts}")
    share = 1 - noisy / len(tries)
    click.echo(f"{share:.2%} of {len(tries):,} tries give at most {MOST_FINDINGS} findings")
    sys.exit(share < LEAST_SHARE)


if __name__ == "__main__":
    main()
