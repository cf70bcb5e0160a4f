"""Starts a parser's processes so that they, and the children they leave, can always be ended."""

import contextlib
import errno
import os
import shutil
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from ibis_harness.adapters import groups
from ibis_spec.errors import IbisError

_FIRST_LINE = 256


def resolve(name: str, folder: Path) -> Path:
    """The absolute path for a name in a user's settings, which may start with `~/`."""
    path = Path(name)
    return path.expanduser() if path.parts[:1] == ("~",) else folder.absolute() / path


def locate(program: str, folder: Path, hint: str = "") -> str:
    """The absolute path of a program: on PATH, or if the name has a slash, from the folder."""
    if program == "{python}":  # No one name finds a Python on every system.
        return sys.executable
    path = resolve(program, folder)
    found = shutil.which(program if Path(program).name == program else str(path))
    if found is None:
        raise IbisError(f"cannot find the program {program}", hint or _why_not_found(program, path))
    return str(Path(found).absolute())  # Not resolved: a virtual environment's python is a link.


def _why_not_found(program: str, path: Path) -> str:
    if not program.isprintable():
        return "in TOML's double quotes \\ starts an escape: write / or use 'single quotes'"
    if path.is_dir():
        return "that is a folder; name the program in it"
    if path.is_file():
        if shutil.which(str(path)):
            return f"a bare name is looked for on PATH; write ./{program}"
        return "that file is not executable; make it so, or put its interpreter before it"
    if "{" in program:
        return "quotes have made one word of the program and its arguments"
    if Path(program).name == program:
        return "it is not on PATH; give its path, with / between the folders"
    return f"there is no file {path}"


def _why_not_started(program: str) -> str:
    """What is wrong with a script's first line. The system blames the script itself."""
    with contextlib.suppress(OSError, ValueError), Path(program).open("rb") as stream:
        first = stream.readline(_FIRST_LINE)
        if first.startswith(b"#!") and first.endswith(b"\r\n"):
            return "its #! line ends with CRLF; save the script with LF line ends"
        if first.startswith(b"#!"):
            return f"check the interpreter in its first line: {os.fsdecode(first).strip()}"
        return "a script must start with a #! line, and a program must be built for this system"
    return ""


def describe_exit(code: int) -> str:
    with contextlib.suppress(ValueError):
        return f"was ended by {signal.Signals(-code).name}"
    # Windows ends a program that crashes with a status such as 0xC0000005.
    return f"exited with code 0x{code:X}" if code >= 2**31 else f"exited with code {code}"


class Child:
    """A process at the head of a group of its own."""

    def __init__(self, process: "subprocess.Popen[bytes]") -> None:
        self.process = process
        self._terminate: Callable[[], None] | None = groups.adopt(process.pid)
        self._lock = threading.Lock()

    @property
    def ended(self) -> bool:
        return self._terminate is None

    def wait(self, seconds: float) -> bool:
        """Whether the process exits within the time."""
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(seconds)
        return self.process.returncode is not None

    def end(self) -> int:
        """Kill the whole group, and return the exit code."""
        with self._lock:
            if self._terminate:
                self._terminate()
                self.process.kill()
                self._terminate = None
        return self.process.wait()


class Children:
    """The live processes of one parser."""

    def __init__(self) -> None:
        self._live: list[Child] = []
        self.closed = False
        self._lock = threading.Lock()

    def spawn(
        self,
        words: Sequence[str],
        folder: Path,
        env: Mapping[str, str],
        *,
        stdin: int = subprocess.DEVNULL,
        stdout: int = subprocess.PIPE,
        stderr: int = subprocess.STDOUT,
    ) -> Child:
        with self._lock:
            if self.closed:
                raise IbisError("the parser is closed")
            try:
                process = subprocess.Popen(
                    words,
                    cwd=folder,
                    env={**os.environ, **env},
                    stdin=stdin,
                    stdout=stdout,
                    stderr=stderr,
                    start_new_session=True,
                    creationflags=groups.CREATION_FLAGS,
                )
            except (OSError, ValueError) as error:
                cause = getattr(error, "strerror", error)
                unfit = getattr(error, "errno", None) in (errno.ENOENT, errno.ENOEXEC)
                hint = _why_not_started(words[0]) if unfit else ""
                raise IbisError(f"cannot run {words[0]}: {cause}", hint) from None
            child = Child(process)
            self._live = [*(each for each in self._live if not each.ended), child]
            return child

    def close(self) -> None:
        with self._lock:
            self.closed = True
            for child in self._live:
                child.end()
