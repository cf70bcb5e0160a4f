"""Runs the corpus against the open parsers and writes the comparison: `tox -e peers`."""

import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import click

from ibis_harness.adapters.builtin import PEERS
from ibis_harness.scoring.results import FIGURE_TITLES, Run
from ibis_harness.shell import quote
from screenshot import capture

_COMMAND = (sys.executable, "-m", "ibis_harness")
_FILE = click.Path(dir_okay=False, path_type=Path)


@click.command()
@click.option("--out", type=click.Path(file_okay=False, path_type=Path), default="build/peers")
@click.option("--python", help="The interpreter that has the open parsers. Default: this one.")
@click.option("--ibischk", type=_FILE, help="Also run this ibischk program.")
@click.option("--launcher", help="What runs ibischk, such as wine.")
@click.option("--screenshot", type=_FILE, help="Also save the top of the page as this PNG file.")
def main(
    out: Path,
    python: str | None,
    ibischk: Path | None,
    launcher: str | None,
    screenshot: Path | None,
) -> None:
    """Write a JSON report for each parser, index.html, summary.md and table.md to OUT."""
    parsers: dict[str, list[str]] = {"reference": []}
    if ibischk:
        launch = ["--launcher", launcher] if launcher else []
        parsers["ibischk"] = ["--executable", str(ibischk), *launch]
    parsers |= {name: ["--python", python] if python else [] for name in PEERS}
    reports = [_run(name, options, out / f"{name}.json") for name, options in parsers.items()]
    page = out / "index.html"
    formats = ["--html", str(page), "--markdown", str(out / "summary.md")]
    if code := subprocess.call([*_COMMAND, "report", *map(str, reports), *formats]):
        raise SystemExit(code)
    click.echo(text := table([Run.load(each) for each in reports[1:]]))
    (out / "table.md").write_text(text, encoding="utf-8")
    if screenshot:
        capture(page, screenshot)


def table(runs: Sequence[Run]) -> str:
    """The README's table of parsers."""
    rows = [["Parser", *map(str.capitalize, FIGURE_TITLES)], ["---", "--:", "--:", "--:"]]
    rows += [[f"{e.parser.name} {e.parser.version}", *map(str, e.figures())] for e in runs]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def _run(name: str, options: list[str], report: Path) -> Path:
    """A parser that does not conform is a result. A run that went wrong is none."""
    report.unlink(missing_ok=True)
    command = [*_COMMAND, "run", "--parser", name, *options, "--report", str(report)]
    subprocess.call(command, stdout=subprocess.DEVNULL)
    if not (report.exists() and Run.load(report).sound()):
        raise click.ClickException(f"the run of {name} went wrong; see why with: {quote(command)}")
    return report


if __name__ == "__main__":
    main()
