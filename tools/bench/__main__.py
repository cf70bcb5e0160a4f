"""Measures the checker, and prints Markdown tables. Exits with 1 if a target is missed."""

import os
import platform
import shutil
import tempfile
from pathlib import Path

import click

from bench import growth, hostile, shapes, speed, targets
from ibis_harness.terminal import printable

PARTS = ("targets", "files", "shapes", "memory", "commands", "hostile")


@click.command(help=f"{__doc__}\n\nEach .ibs file of 200 kB or more in a FOLDER is measured too.")
@click.argument("folders", nargs=-1, type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--only", multiple=True, type=click.Choice(PARTS), help="May be repeated.")
@click.option(
    "--shape",
    "names",
    multiple=True,
    type=click.Choice(list(shapes.SHAPES)),
    metavar="NAME",
    help="Only this shape. May be repeated.",
)
@click.option("--times", default=3, type=click.IntRange(min=1), help="Runs to take the best of.")
@click.option("--ibischk", type=click.Path(exists=True, dir_okay=False, resolve_path=True))
@click.option("--launcher", help="The program that runs ibischk, such as wine.")
def main(
    folders: tuple[Path, ...],
    only: tuple[str, ...],
    names: tuple[str, ...],
    times: int,
    ibischk: str | None,
    launcher: str | None,
) -> None:
    if launcher and not shutil.which(launcher):
        raise click.BadParameter(f"cannot find {launcher}", param_hint="--launcher")
    official = [*filter(None, [launcher]), ibischk] if ibischk else []
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    click.echo(f"{machine}, Python {platform.python_version()}\n")
    missed = False
    with tempfile.TemporaryDirectory() as name:
        parts = {
            "files": speed.of_files(Path(name), times, folders, official),
            "targets": targets.of_targets(Path(name), times),
            "shapes": targets.of_shapes(Path(name), times, names),
            "memory": growth.measure(Path(name), names),
            "commands": speed.of_commands(Path(name)),
            "hostile": hostile.measure(Path(name)),
        }
        for table in (each for part in only or PARTS for each in parts[part]):
            click.echo(printable(str(table)))
            missed |= bool(table.missed)
    raise SystemExit(int(missed))


if __name__ == "__main__":
    main()
