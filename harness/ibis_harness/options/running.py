"""The options of the commands that run a parser on many files."""

from collections.abc import Callable
from typing import Any

import click

from ibis_harness.run.runner import MOST_DEFAULT_JOBS
from ibis_harness.scoring.results import LEVELS

_OPTIONS = (
    click.option(
        "--level",
        type=click.Choice(LEVELS),
        default="validator",
        show_default=True,
        help="A reader accepts every legal file and reads it right; a validator also rejects every "
        "illegal one.",
    ),
    click.option(
        "--jobs",
        "-j",
        type=click.IntRange(1, 256),
        metavar="N",
        help=f"Files at a time. Default: one for each CPU, up to {MOST_DEFAULT_JOBS}.",
    ),
    click.option(
        "--max-failures", type=click.IntRange(1), metavar="N", help="Stop after N new failures."
    ),
    click.option("--keep-going", is_flag=True, help="Do not stop when the adapter keeps failing."),
    click.option("--resume", is_flag=True, help="Go on with a run that was cut short."),
)


def running_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """Give a command `level`, `jobs`, `max_failures`, `keep_going`, `resume`."""
    for option in reversed(_OPTIONS):
        function = option(function)
    return function
