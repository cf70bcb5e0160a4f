"""The command group. A command's module is imported only when it runs, to keep `check` quick."""

import atexit
import gc
import importlib
import io
import sys
from typing import Any

import click

from ibis_harness import failures

COMMANDS = (
    "check",
    "dump",
    "resolve",
    "rules",
    "syntax",
    "run",
    "certify",
    "verify",
    "compare",
    "reduce",
    "report",
    "export",
    "generate",
    "fuzz",
    "bird",
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        name = f"ibis_harness.cli.{cmd_name}"
        if name not in sys.modules and gc.isenabled():
            # What is imported stays, so it is never worth searching for garbage.
            gc.disable()
            try:
                importlib.import_module(name)
            finally:
                gc.freeze()
                gc.enable()
        command: click.Command = importlib.import_module(name).command
        return command

    def main(self, *arguments: Any, **options: Any) -> Any:
        # On Windows click would take every argument for a pattern of file names.
        return super().main(*arguments, **options, windows_expand_args=False)

    def make_context(self, *arguments: Any, **options: Any) -> click.Context:
        with failures.reported():
            return super().make_context(*arguments, **options)

    def invoke(self, ctx: click.Context) -> Any:
        with failures.reported():
            return super().invoke(ctx)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="ibis-conformance")
def main() -> None:
    """Check IBIS files, certify IBIS parsers and try out BIRD drafts.

    Exit codes: 0 all legal, or the parser conforms; 1 a file is illegal, or the parser does not
    conform; 2 a wrong call, a file that cannot be read or is past a limit, or a failure of ours;
    3 nothing illegal, but something unsupported; 130 interrupted.
    """
    # Python would search all that was read for garbage on its way out.
    atexit.register(gc.freeze)
    # Most of what is made is kept, so Python's usual search after 700 objects finds little.
    gc.set_threshold(200_000)
    for stream in (sys.stdout, sys.stderr):
        # A legacy Windows code page cannot show every file name or clause sign.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
