"""The types of the command line's paths. They refuse what `Path` would take for another name."""

import glob
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

Command = TypeVar("Command", bound=Callable[..., Any])


def expand(word: str) -> list[str]:
    """What a Unix shell would have made of a path, as cmd.exe and PowerShell expand nothing.

    A name that exists stands for itself, and brackets are never a pattern.
    """
    if os.path.lexists(word):
        return [word]
    word = os.path.expanduser(os.path.expandvars(word) if os.name == "nt" else word)  # noqa: PTH111
    if not re.search("[*?]", word):
        return [word]
    return sorted(glob.glob(word.replace("[", "[[]"), recursive=True)) or [word]  # noqa: PTH207


class _Path(click.Path):
    def __init__(self, **demands: Any) -> None:
        super().__init__(path_type=Path, **demands)

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if value == "":  # As from a shell variable that is not set.
            self.fail("the path is empty", param, ctx)
        if not self.dir_okay and value == "-":
            self.fail("name a file; - does not stand for standard input or output here", param, ctx)
        if not self.dir_okay and str(value).endswith(("/", os.sep)):
            self.fail(f"{value!r} names a folder; name a file", param, ctx)
        if isinstance(value, str):
            if len(found := expand(value)) > 1:
                self.fail(f"{value!r} matches {len(found)} names; give one", param, ctx)
            value = found[0]
        return super().convert(value, param, ctx)


class _Paths(click.Argument):
    def type_cast_value(self, ctx: click.Context, value: Any) -> Any:
        if isinstance(value, list | tuple):
            value = [each for word in value for each in expand(str(word))]
        return super().type_cast_value(ctx, value)


def paths_argument(name: str, **details: Any) -> Callable[[Command], Command]:
    """An argument for any number of paths, each of which may be a pattern."""
    return click.argument(name, cls=_Paths, nargs=-1, **{"type": PATH, **details})


PATH = _Path()
FILE = _Path(dir_okay=False)
FOLDER = _Path(exists=True, file_okay=False)
