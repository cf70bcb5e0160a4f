"""The parsers that `--parser NAME` knows."""

import re
import sys
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ibis_corpus import Case
from ibis_harness.adapters.base import Parser
from ibis_harness.adapters.command import CommandParser
from ibis_harness.adapters.process import locate, resolve
from ibis_harness.adapters.python import PythonParser
from ibis_harness.scoring.answer import Answer
from ibis_harness.shell import quote, split
from ibis_spec.errors import IbisError

# Each peer by its name on PyPI, with the release that its adapter was written for.
PEERS = {
    "ecdtools": "0.7.0",
    "pyibis-ami": "10.1.0",
    "eda-ibis-parser": "0.1.1",
    "pyaedt": "1.9.0",
}
NAMES = ("reference", "ibischk", *PEERS)
_LAUNCHER_TRIES = 3


def build(settings: Mapping[str, Any], folder: Path) -> Parser:
    table = settings["builtin"]
    name = table["name"]
    allowed = {"executable", "launcher"} if name == "ibischk" else {"interpreter"}
    if stray := sorted(table.keys() - allowed - {"name"}):
        raise IbisError(f"the parser {name} takes no {stray[0]}")
    if name == "ibischk":
        return Ibischk(settings, folder)
    return Reference(settings, folder) if name == "reference" else Peer(settings, folder)


class _Hosted(PythonParser):
    def __init__(self, settings: Mapping[str, Any], folder: Path) -> None:
        table = settings["builtin"]
        self.builtin: str = table["name"]
        self.interpreter: str = table.get("interpreter", sys.executable)
        function = f"ibis_harness.hosted.{self.builtin.replace('-', '_')}:parse"
        python = {"function": function, "interpreter": self.interpreter}
        super().__init__({"name": self.builtin, **settings, "python": python}, folder)


class Reference(_Hosted):
    """The reference checker, which is held to every finding of every case."""

    exact = True

    def __init__(self, settings: Mapping[str, Any], folder: Path) -> None:
        super().__init__(settings, folder)
        self.take_drafts(settings.get("more_claims", {}).get("drafts", ()))

    def _ask(self, case: Case) -> Answer:
        drafts = tuple(self.draft_folders.get(name, name) for name in case.drafts)
        return super()._ask(replace(case, drafts=drafts))


class Peer(_Hosted):
    """An open parser from PyPI."""

    def __init__(self, settings: Mapping[str, Any], folder: Path) -> None:
        # Some open a file in the locale's encoding, and a score must not depend on the machine.
        env = {"PYTHONUTF8": "1", **settings.get("env", {})}
        super().__init__({**settings, "env": env}, folder)

    def start_error(self, detail: str, output: str) -> IbisError:
        if "ModuleNotFoundError" not in output:
            return super().start_error(detail, output)
        pinned = f"{self.builtin}=={PEERS[self.builtin]}"
        install = quote([self.interpreter, "-m", "pip", "install", pinned])
        return IbisError(
            f"{self.builtin} is not installed for {self.interpreter}: {output.splitlines()[-1]}",
            hint=f"run `{install}`, or name an interpreter that has it with --python",
        )


class Ibischk(CommandParser):
    """The IBIS Open Forum's checker. It exits 0 on a failed file, so its words decide."""

    spooled = True  # Wine's server inherits the output, and would hold a pipe open.

    HINT = (
        "get it from the IBIS Open Forum at ibis.org and name it with --executable; "
        "add --launcher wine to run the Windows build elsewhere"
    )
    # Each has an option of its name, in the releases whose usage text lists it.
    KINDS = (".pkg", ".ebd", ".ami", ".ims", ".emd", ".ems")
    REJECTIONS = (
        r"^File Failed",  # Also where the summary of a file that it refers to says otherwise.
        r"Exiting\W*$",
        r"^E\d+ - .*\s*\Z",  # It refuses a wrong file name at once, with no summary.
        r"^Usage: ibis_chk ",  # Its checker for 1.1 knows no kind of file but .ibs.
    )

    def __init__(self, settings: Mapping[str, Any], folder: Path) -> None:
        table = settings["builtin"]
        executable = table.get("executable", "ibischk7")
        path = resolve(executable, folder)
        if "launcher" in table:
            if not path.is_file():
                raise IbisError(f"cannot find the program {executable}", self.HINT)
            launcher, *options = split(table["launcher"])
            self._program = [locate(launcher, folder), *options, str(path)]
        else:
            self._program = [locate(str(path) if path.is_file() else executable, folder, self.HINT)]
        command = {
            "run": [*self._program, "-numbered", "{flags}", "{name}"],
            "flags": {kind: [f"-{kind[1:]}"] for kind in self.KINDS},
            "reject_codes": [1, 2, 3],
            "accept_pattern": r"^File Passed",
            "reject_pattern": "|".join(self.REJECTIONS),
            "line_pattern": r"^(?:E\d+|ERROR) \(line +(\d+)\)",
        }
        # On a crash, Wine's debugger would wait behind a dialog, or print the program's insides.
        wine = {"WINEDEBUG": "-all", "WINEDLLOVERRIDES": "winedbg.exe=d"}
        env = {**wine, **settings.get("env", {})}
        self._tries = _LAUNCHER_TRIES if "launcher" in table else 1
        super().__init__({**settings, "command": command, "env": env}, folder)

    def execute(self, words: Sequence[str], folder: Path) -> Answer:
        """Wine now and then fails to start a program. Only a crash that repeats is ibischk's."""
        for _ in range(self._tries):
            answer = super().execute(words, folder)
            if answer.said != "crash":
                break
        return answer

    def _start(self) -> None:
        usage = self.execute(self._program, self._folder)
        banner = re.search(r"^IBISCHK\d* V((\d+)\.(\d+)\S*)", usage.output, re.MULTILINE)
        if not banner:
            said = usage.output.strip()[:200] or usage.detail
            raise IbisError(f"{self._program[-1]} does not answer as ibischk: {said}", self.HINT)
        newest = 10 * int(banner[2]) + int(banner[3])
        claims = {
            "versions": [f"{each // 10}.{each % 10}" for each in range(10, newest + 1)],
            "kinds": [".ibs", *(kind for kind in self.KINDS if f" -{kind[1:]} " in usage.output)],
        }
        self.greeting = tuple(usage.transcript)
        self.introduce("ibischk", banner[1], claims)
