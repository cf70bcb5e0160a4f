"""The options that choose cases."""

import functools
from collections.abc import Callable
from dataclasses import fields
from typing import Any

import click

from ibis_harness.options.paths import FOLDER
from ibis_harness.run.selection import NO_DRAFT, Filters

_HELP = {
    "version": "Only cases of this IBIS version.",
    "draft": f"Only cases of this draft; `{NO_DRAFT}` for the ratified standard.",
    "area": "Only cases of this area.",
    "rule": "Only cases that expect this rule, or a rule of this topic.",
    "case": "Only this case, or the cases under this start of an id.",
}


def selection_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """Give a click command the options, and the arguments `corpus` and `filters`."""

    @functools.wraps(function)
    def wrapper(**arguments: Any) -> Any:
        filters = Filters(**{each.name: arguments.pop(each.name) for each in fields(Filters)})
        return function(filters=filters, **arguments)

    for name, text in reversed(_HELP.items()):
        click.option(f"--{name}", multiple=True, metavar="PATTERN", help=text)(wrapper)
    return click.option(
        "--corpus",
        type=FOLDER,
        metavar="FOLDER",
        help="Cases from this folder, or from a draft's, in place of the built-in corpus.",
    )(wrapper)
