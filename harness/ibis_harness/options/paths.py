"""The types of the command line's paths. They refuse what `Path` would take for another name."""

import os
from pathlib import Path
from typing import Any

import click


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
        return super().convert(value, param, ctx)


PATH = _Path()
FILE = _Path(dir_okay=False)
FOLDER = _Path(exists=True, file_okay=False)
