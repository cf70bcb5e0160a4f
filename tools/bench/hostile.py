"""Input that is past a limit, or could hang a reader. Each must end at once, with its cause."""

import os
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from bench import inputs
from bench.process import CLI, Ran, run
from bench.table import Table, shown

CAP_SECONDS = 60
CAP_MEBIBYTES = 512


class Trial(NamedTuple):
    name: str
    # Writes the files into a folder, and gives the entry file.
    make: Callable[[Path], Path]
    code: int
    says: str
    needs_linux: bool = False

    def run(self, folder: Path) -> Ran:
        folder.mkdir(parents=True, exist_ok=True)
        return run([*CLI, "check", self.make(folder)], None, CAP_SECONDS, CAP_MEBIBYTES)

    def is_met(self, ran: Ran) -> bool:
        return ran.code == self.code and self.says in ran.output and "Traceback" not in ran.output


def _of_size(size: int) -> Callable[[Path], Path]:
    def make(folder: Path) -> Path:
        path = inputs.write(folder, inputs.models(1))
        os.truncate(path, size)
        return path

    return make


def _texts(files: Callable[[], inputs.Files]) -> Callable[[Path], Path]:
    return lambda folder: inputs.write(folder, files())


def _tree() -> inputs.Files:
    return {"a.ami": inputs.ami("(branch\n" * 1_000_000)}


def _forks() -> inputs.Files:
    stub = "1 Len=0 L=1n /\n" + "Fork\nLen=0 L=1n /\n" * 100_000
    return inputs.package(1, stub, "[Number Of Sections] 1\n")


def _boards(count: int, last: int) -> inputs.Files:
    """A chain of boards, the last of which mounts the board with this number."""
    text = """\
[Begin Board Description] Card
[Manufacturer] Example Boards
[Number Of Pins] 1
[Pin List] signal_name
1 IN
[Path Description] net
Pin 1
Len=1 L=8n C=3p /
Node U1.1
[Reference Designator Map]
U1 b{}.ebd Card
[End Board Description]
"""
    targets = enumerate([*range(1, count), last])
    return {f"b{n}.ebd": inputs.whole(f"b{n}.ebd", text.format(to)) for n, to in targets}


def _with_netlists(netlists: inputs.Files) -> inputs.Files:
    return {**inputs.terminals(2), **netlists}


def _includes(count: int, last: str) -> inputs.Files:
    names = ["a.iss", *(f"{n}.iss" for n in range(1, count)), last]
    return _with_netlists({names[n]: f".include '{names[n + 1]}'\n" * 2 for n in range(count)})


def _statement() -> inputs.Files:
    return _with_netlists({"a.iss": ".subckt lead" + " node" * 10_000_000})


def _entities() -> inputs.Files:
    levels = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    doctype = f'<!DOCTYPE LPB_CFORMAT [<!ENTITY e0 "x">{levels}]>'
    return {"a.xml": f'{doctype}<LPB_CFORMAT version="&e12;"/>'}


def _netlist_as(make: Callable[[Path], None]) -> Callable[[Path], Path]:
    def write(folder: Path) -> Path:
        path = inputs.write(folder / "inner", inputs.terminals(2))
        path.with_suffix(".iss").rename(folder / "outside.iss")
        make(path.with_suffix(".iss"))
        return path

    return write


def _link(target: str) -> Callable[[Path], None]:
    return lambda path: path.symlink_to(target)


def _pipe(path: Path) -> None:
    getattr(os, "mkfifo")(path)  # noqa: B009 (Windows has none.)


def _entry_pipe(folder: Path) -> Path:
    _pipe(folder / "a.ibs")
    return folder / "a.ibs"


TRIALS = (
    Trial("A file of 513 MiB", _of_size(513 << 20), 2, "limit is 512 MiB"),
    Trial("A file too large for the memory", _of_size(500 << 20), 2, "ran out of memory", True),
    Trial("An `.ami` tree 1,000,000 deep", _texts(_tree), 2, "more than 100 deep"),
    Trial("Forks 100,000 deep", _texts(_forks), 2, "deeper than 100"),
    Trial("A chain of 1,000 boards", _texts(lambda: _boards(1000, 0)), 2, "deeper than 100"),
    Trial("A chain of 1,000 includes", _texts(lambda: _includes(1000, "x")), 2, "than 32 includes"),
    Trial("A `.subckt` of 50 MB", _texts(_statement), 2, "more than 16,000,000 characters"),
    Trial("XML entities that expand to 1 TB", _texts(_entities), 2, "expands no entities"),
    Trial("100,000 errors", _texts(lambda: inputs.errors(100_000)), 1, "more of this rule"),
    Trial("A cycle of boards", _texts(lambda: _boards(3, 0)), 0, "mounted on itself"),
    Trial("A cycle of includes", _texts(lambda: _includes(3, "a.iss")), 1, "includes a.iss"),
    Trial("An include out of the folder", _texts(lambda: _includes(1, "../x")), 1, "leaves-folder"),
    Trial("A link out of the folder", _netlist_as(_link("../outside.iss")), 1, "leaves", True),
    Trial("A link to itself", _netlist_as(_link("a.iss")), 1, "not an ordinary file", True),
    Trial("A link to a device", _netlist_as(_link("/dev/zero")), 1, "is not opened", True),
    Trial("A pipe as a referenced file", _netlist_as(_pipe), 1, "not an ordinary file", True),
    Trial("A pipe as the file", _entry_pipe, 2, "a pipe or a device", True),
)


def measure(scratch: Path) -> Iterator[Table]:
    title = f"Hostile input, capped at {CAP_SECONDS} s and {CAP_MEBIBYTES} MiB"
    table = Table(title, "Input", "Exit code", "Seconds", "Peak MiB")
    for number, trial in enumerate(TRIALS):
        if sys.platform == "linux" or not trial.needs_linux:
            ran = trial.run(scratch / f"trial-{number}")
            table.add(trial.name, str(ran.code), f"{ran.seconds:.2f}", shown(ran.mebibytes, ".0f"))
            table.demand(trial.is_met(ran), f"{trial.name}: {ran.output[-300:]}")
    yield table
