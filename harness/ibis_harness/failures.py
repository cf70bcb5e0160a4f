"""Ends a command that did not finish with a cause, and with an exit code that is no verdict's."""

import contextlib
import errno
import os
import sys
from collections.abc import Iterator

import click

from ibis_harness.interrupts import INTERRUPTED, raising_once
from ibis_harness.terminal import printable
from ibis_spec.errors import IbisError

FAILED = 2
TRACEBACK = "IBIS_CONFORMANCE_TRACEBACK"


@contextlib.contextmanager
def reported() -> Iterator[None]:
    """Python, click and rich all exit 1 when they give up, and here 1 means "illegal"."""
    try:
        with raising_once():
            try:
                yield
            finally:
                sys.stdout.flush()
    except (click.ClickException, click.exceptions.Exit):
        raise
    except (KeyboardInterrupt, click.Abort):
        _say("interrupted")
        raise SystemExit(INTERRUPTED) from None
    except SystemExit as end:
        if not isinstance(end.__context__, BrokenPipeError):  # As rich raises it.
            raise
        raise SystemExit(FAILED) from None
    except Exception as error:
        if not _is_closed_pipe(error):  # `| head` is no news to the user.
            tell(explained(error))
        _drop_unwritten()
        raise SystemExit(FAILED) from None


def explained(error: Exception, doing: str = "") -> IbisError:
    """Any failure as one that names its cause. `doing` is as in `checking a.ibs`."""
    during = f" while {doing}" if doing else ""
    if isinstance(error, IbisError):
        return error
    if isinstance(error, MemoryError):
        return IbisError(f"ran out of memory{during}")
    if isinstance(error, OSError):
        cause = error.strerror or str(error)
        if error.filename is None and error.errno in (errno.ENOSPC, errno.EFBIG):
            return IbisError(f"cannot write the output{during}: {cause}")
        return IbisError(f"{error.filename}: {cause}" if error.filename else cause + during)
    if os.environ.get(TRACEBACK):
        raise error
    return IbisError(
        f"ibis-conformance failed{during}: {type(error).__name__}: {error}",
        hint=f"this is a fault of ours, and no verdict; set {TRACEBACK}=1 to see where",
    )


def tell(error: IbisError) -> None:
    _say(f"error: {error}")
    if error.hint:
        _say(f"hint: {error.hint}")


def _say(text: str) -> None:
    with contextlib.suppress(OSError):  # Standard error may be on the full disk too.
        click.echo(printable(text), err=True)


def _is_closed_pipe(error: Exception) -> bool:
    """Windows calls a write to a closed pipe an invalid argument."""
    closed = (errno.EPIPE, errno.EINVAL) if os.name == "nt" else (errno.EPIPE,)
    return isinstance(error, OSError) and error.errno in closed and error.filename is None


def _drop_unwritten() -> None:
    """Python flushes the streams as it ends, and would then fail again, with exit code 120."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
