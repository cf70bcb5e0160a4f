"""The command-line options that choose a parser."""

import functools
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import click

from ibis_harness.adapters import builtin, settings
from ibis_harness.adapters.base import DEFAULT_TIMEOUT, Parser

_OPTIONS: dict[str, dict[str, Any]] = {
    "parser": {
        "metavar": "NAME|FILE.toml",
        "help": f"A settings file, or one of: {', '.join(builtin.NAMES)}. Default: reference.",
    },
    "command": {
        "metavar": "'PROG {file}'",
        "help": "Run this for each file: exit 0 accepts, 1 rejects, anything else is a crash.",
    },
    "jsonl": {"metavar": "'PROG'", "help": "A long-lived adapter that speaks JSON Lines."},
    "function": {"metavar": "MODULE:NAME", "help": "A Python function that takes a path."},
    "accept-pattern": {"metavar": "REGEX", "help": "Output of --command that accepts."},
    "reject-pattern": {"metavar": "REGEX", "help": "Output of --command that rejects."},
    "crash-pattern": {"metavar": "REGEX", "help": "Output of --command that marks a crash."},
    "python": {"metavar": "PATH", "help": "The interpreter of a Python parser."},
    "executable": {"metavar": "PATH", "help": "The ibischk program."},
    "launcher": {"metavar": "'PROG'", "help": "What runs ibischk, such as wine."},
    "claim": {
        "metavar": "KIND|DRAFT|VERSION",
        "multiple": True,
        "help": "Claim a further file kind (.pkg) or draft, or only these IBIS versions.",
    },
    "parser-name": {"metavar": "TEXT", "help": "The parser's name in reports."},
    "parser-version": {"metavar": "TEXT", "help": "The parser's version in reports."},
    "encoding": {"metavar": "NAME", "help": "Of the parser's output. Default: detected."},
    "timeout": {
        "metavar": "SECONDS",
        "type": click.FloatRange(0, 86400, min_open=True),
        "help": f"The time allowed for one file. Default: {DEFAULT_TIMEOUT:g}.",
    },
}
# The table and key of the settings that an option stands for.
_CONNECTIONS = {
    "command": ("command", "run"),
    "jsonl": ("jsonl", "run"),
    "function": ("python", "function"),
}
_DETAILS = {
    "accept-pattern": (["command"], "accept_pattern", "--command"),
    "reject-pattern": (["command"], "reject_pattern", "--command"),
    "crash-pattern": (["command"], "crash_pattern", "--command"),
    "python": (["python", "builtin"], "interpreter", "a Python parser"),
    "executable": (["builtin"], "executable", "--parser ibischk"),
    "launcher": (["builtin"], "launcher", "--parser ibischk"),
}
_PLAIN = {
    "parser-name": "name",
    "parser-version": "version",
    "timeout": "timeout",
    "encoding": "encoding",
}


def parser_options(function: Callable[..., Any]) -> Callable[..., Any]:
    """Give a click command the options, and in their place one argument, `parser`, not started."""

    @functools.wraps(function)
    def wrapper(**arguments: Any) -> Any:
        values = {name: arguments.pop(_variable(name)) for name in _OPTIONS}
        given = {name: value for name, value in values.items() if value not in (None, ())}
        return function(parser=_from_options(given), **arguments)

    for name, details in reversed(_OPTIONS.items()):
        click.option(f"--{name}", _variable(name), **details)(wrapper)
    return wrapper


def _variable(option: str) -> str:
    return f"parser_option_{option.replace('-', '_')}"


def _from_options(given: Mapping[str, Any]) -> Parser:
    data, folder = _connection(given)
    for name in given.keys() & _DETAILS:
        tables, key, owner = _DETAILS[name]
        table = next((data[each] for each in tables if each in data), None)
        if table is None:
            raise click.UsageError(f"--{name} goes with {owner}")
        # A path on the command line starts from here, and not from the settings file.
        local = name in ("python", "executable") and Path(given[name]).is_file()
        table[key] = str(Path(given[name]).absolute()) if local else given[name]
    data |= {key: given[name] for name, key in _PLAIN.items() if name in given}
    _add_claims(data, given.get("claim", ()))
    parser = settings.build(data, folder)
    parser.arguments = tuple(
        word
        for name, value in given.items()
        for each in (value if isinstance(value, tuple) else [value])
        for word in (f"--{name}", str(each))
    )
    return parser


def _connection(given: Mapping[str, Any]) -> tuple[dict[str, Any], Path]:
    chosen = [name for name in ("parser", *_CONNECTIONS) if name in given]
    if len(chosen) > 1:
        raise click.UsageError(f"--{chosen[0]} and --{chosen[1]} each choose a parser; give one")
    if not chosen or chosen == ["parser"]:
        return settings.find(given.get("parser", "reference"))
    table, key = _CONNECTIONS[chosen[0]]
    return {table: {key: given[chosen[0]]}}, Path()


def _add_claims(data: dict[str, Any], claims: tuple[str, ...]) -> None:
    versions = [each for each in claims if re.fullmatch(r"\d+\.\d+", each)]
    kinds = [each for each in claims if each.startswith(".")]
    drafts = [each for each in claims if each not in (*versions, *kinds)]
    data["more_claims"] = {"kinds": [each.lower() for each in kinds], "drafts": drafts}
    if versions:
        data.setdefault("claims", {})["versions"] = versions
