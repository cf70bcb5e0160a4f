"""The checker beside ecdtools and ibischk, and its speed on many files."""

import os
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import click

import ibis_corpus
import ibis_refimpl
from bench import inputs
from bench.process import CLI, best
from bench.release import Side, least, sides
from bench.table import Table, shown

# In a smaller file, the time is that of start-up.
_SMALLEST = 200_000
_FILES_OF_A_FOLDER = 40
TIMES_ECDTOOLS = 10
# A file is table-heavy if this share of its lines, less comments, are rows of tables.
_MOSTLY = 2 / 3


def _share_of_tables(path: Path) -> float:
    document = ibis_refimpl.load(path)
    rows = sum(len(node.table or ()) for nodes in document.by_id.values() for node in nodes)
    lines = (each.strip() for each in path.read_bytes().splitlines())
    return rows / sum(1 for each in lines if each and not each.startswith(b"|"))


def _seconds(side: Side, call: str, path: Path) -> float:
    return side.inside(call, path)[0]


def of_files(
    scratch: Path, times: int, folders: Sequence[Path], ibischk: Sequence[str]
) -> Iterator[Table]:
    files = {"generated, 100 models": inputs.write(scratch / "models", inputs.models(100))}
    for folder in folders:
        found = (each for each in sorted(folder.rglob("*")) if each.suffix.lower() == ".ibs")
        large = (each for each in found if each.is_file() and each.stat().st_size >= _SMALLEST)
        files |= {each.relative_to(folder).as_posix(): each.absolute() for each in large}
    rates = "Released MB/s", "MB/s", "Times ecdtools"
    inside = Table("Files, in CPU time without start-up", "File", "MB", "Tables", *rates)
    whole = Table("Whole process", "File", "Seconds", "ibischk's", "Released MiB", "Peak MiB")
    with sides(scratch) as (released, ours):
        for name, path in files.items():
            try:
                share = _share_of_tables(path)
            except ibis_refimpl.UnreadableFile as error:
                click.echo(f"left out: {error}", err=True)
                continue
            is_refused = bool(ours.inside("ecdtools", path)[1])
            most = 1 / TIMES_ECDTOOLS if share >= _MOSTLY and not is_refused else float("inf")
            (old, new, theirs), is_met = least(
                times,
                partial(lambda most, _, new, theirs: new <= most * theirs, most),
                partial(_seconds, released, "library", path),
                partial(_seconds, ours, "library", path),
                (lambda: 1.0) if is_refused else partial(_seconds, ours, "ecdtools", path),
            )
            size = path.stat().st_size / 1e6
            ratio = "it gives up" if is_refused else f"{theirs / new:.1f}"
            inside.add(
                name, f"{size:.1f}", f"{share:.0%}", f"{size / old:.0f}", f"{size / new:.0f}", ratio
            )
            inside.demand(is_met, f"{name}: {TIMES_ECDTOOLS} times ecdtools")
            before, ran = ([e.whole("check", path) for _ in range(2)][1] for e in (released, ours))
            official = best(1, [*ibischk, path.name], path.parent).seconds if ibischk else None
            peaks = [shown(each.mebibytes, ".1f") for each in (before, ran)]
            whole.add(name, f"{ran.seconds:.2f}", shown(official, ".2f"), *peaks)
            is_lean = (ran.mebibytes or 0) <= (before.mebibytes or 0)
            whole.demand(is_lean or share < _MOSTLY, f"{name}: no more memory")
    yield from (inside, whole)


def of_commands(scratch: Path) -> Iterator[Table]:
    table = Table("Commands", "What", "Result")
    count, ran = len(ibis_corpus.load()), best(1, [*CLI, "run"])
    rate = count / ran.seconds
    table.add("`run`, the whole corpus", f"{ran.seconds:.1f} s, {rate:.0f} cases a second")
    table.demand(rate >= 200 and ran.code == 0, "the corpus passes at 200 cases a second")

    files = inputs.models(100)
    for number in range(_FILES_OF_A_FOLDER):
        inputs.write(scratch / "folder" / str(number), files)
    command = [*CLI, "check", scratch / "folder"]
    one, many = best(1, [*command, "--jobs=1"]).seconds, best(1, command).seconds
    what = f"`check` on a folder of {_FILES_OF_A_FOLDER} files with 100 models each"
    table.add(what, f"{many:.1f} s on {os.cpu_count()} cores, {one:.1f} s on one")

    large = inputs.write(scratch / "large", inputs.models(2_800))
    ran = best(1, [*CLI, "check", large])
    result = f"{ran.seconds:.1f} s, {shown(ran.mebibytes, '.0f')} MiB"
    table.add(f"`check` on a file of {large.stat().st_size / 1e6:.0f} MB", result)
    yield table
