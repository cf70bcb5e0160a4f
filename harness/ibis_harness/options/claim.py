"""The command-line options with which a vendor says what a parser supports."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import click

from ibis_harness.adapters.base import Parser
from ibis_harness.claims.scopes import SCOPES
from ibis_harness.run.selection import NO_DRAFT
from ibis_spec import standard

up_to_option = click.option(
    "--up-to",
    metavar="V",
    help="Claim IBIS up to this version. A later case that holds unchanged there is run at it. "
    "--draft then claims a draft.",
)
scope_option = click.option(
    "--scope",
    "scopes",
    type=click.Choice(SCOPES),
    multiple=True,
    help="Claim core and this part of the standard. May be repeated. Default: all of the version.",
)


def draft_option(text: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    return click.option("--draft", "drafts", multiple=True, metavar="NAME|FOLDER", help=text)


def claim_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """Add --up-to and --scope to a command, and give their claim to its `parser`.

    Put it below `parser_options`, and below whatever gives the command --draft: either `drafts`,
    which the claim takes, or `filters`, whose drafts the claim takes only beside --up-to.
    """

    @functools.wraps(function)
    def wrapper(up_to: str | None, scopes: Sequence[str], **arguments: Any) -> Any:
        drafts = arguments.pop("drafts", ())
        if up_to and (filters := arguments.get("filters")):
            drafts = [each for each in filters.draft if each != NO_DRAFT]
            arguments["filters"] = replace(filters, draft=() if drafts else filters.draft)
        if up_to or scopes or drafts:
            _claim(arguments["parser"], up_to, scopes, drafts)
        return function(**arguments)

    return up_to_option(scope_option(wrapper))


def _claim(parser: Parser, up_to: str | None, scopes: Sequence[str], drafts: Sequence[str]) -> None:
    parser.claim(up_to, scopes, draft_names(drafts))
    parser.take_drafts(drafts)
    parser.arguments += claim_arguments(up_to, scopes, drafts)


def draft_names(drafts: Sequence[str]) -> list[str]:
    """The names of the drafts, and of those that they require."""
    return [each.name for each in standard().expand(drafts)]


def claim_arguments(
    up_to: str | None, scopes: Sequence[str], drafts: Sequence[str]
) -> tuple[str, ...]:
    given = {"--up-to": [up_to] if up_to else [], "--scope": scopes, "--draft": drafts}
    return tuple(word for name, values in given.items() for each in values for word in (name, each))
