"""Installs the wheel in a Windows Python under Wine, and runs the corpus and the tests there.

`tox -e windows -- [PYTEST ARGUMENT...]`. It needs Wine and micromamba.
"""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

TOP = Path(__file__).resolve().parents[1]
WORK = TOP / "build" / "windows"
PYTHON = "3.12"
FOLDER = "my tools [1] é"
# Later releases are built with a Rust that needs bcryptprimitives.dll, which Wine 8 lacks.
# It also lacks a function of the C library that NumPy 2 calls.
PINNED = ("rpds-py==0.18.0", "jsonschema==4.23.0", "hypothesis==6.140.0", "numpy==1.26.4")
# pip reads environment markers as on this system, so it would not fetch colorama.
TEST_TOOLS = ("colorama", "coverage", "ecdtools==0.7.0", "pytest", "pytest-xdist")
EXTRAS = ("diagrams", "plots")
DRIVE = WORK / "prefix" / "drive_c"
HOME = DRIVE / FOLDER


def call(*command: object) -> None:
    if code := subprocess.call(list(map(str, command))):
        raise click.ClickException(f"{command[0]} exited with code {code}")


def as_windows(path: Path) -> str:
    inside = path.is_relative_to(DRIVE)
    return (f"C:/{path.relative_to(DRIVE)}" if inside else f"Z:{path}").replace("/", "\\")


def wine(program: Path, *arguments: object) -> None:
    """A Unix file as standard error breaks Python, and Wine's server would hold a pipe open."""
    words = ["wine", as_windows(program), *map(str, arguments)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(words, cwd=HOME, **pipes) as process:  # type: ignore[call-overload]
        process.stdin.close()
        while chunk := process.stdout.read1():
            sys.stdout.buffer.write(chunk)
            sys.stdout.flush()
    if process.returncode:
        raise click.ClickException(f"{program.name} exited with code {process.returncode}")


def windows_python() -> Path:
    folder = WORK / "python"
    if not (folder / "python.exe").exists():
        options = ("--platform", "win-64", "-c", "conda-forge", f"python={PYTHON}")
        call("micromamba", "create", "--quiet", "--yes", "--prefix", folder, *options)
    # Wine 8 lacks a call that _wmi needs. Pure packages land in lib, which would hide Lib.
    (folder / "DLLs" / "_wmi.pyd").unlink(missing_ok=True)
    shutil.rmtree(folder / "lib", ignore_errors=True)
    return folder


@contextmanager
def prefix(python: Path) -> Iterator[None]:
    os.environ.update(
        WINEPREFIX=str(DRIVE.parent),
        WINEDEBUG="-all",
        WINEDLLOVERRIDES="winedbg.exe=d",
        WINEPATH=f"{as_windows(python)};{as_windows(python / 'Library' / 'bin')}",
        LC_ALL="C.UTF-8",
    )
    DRIVE.parent.mkdir(parents=True, exist_ok=True)
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    try:
        for command in (["wineserver", "-p"], ["wineboot", "-i"], ["winecfg", "-v", "win10"]):
            subprocess.call(command, **quiet)  # type: ignore[arg-type]
        yield
    finally:
        subprocess.call(["wineserver", "-k"])


def install(python: Path) -> Path:
    """A fresh environment with the wheel, beside a copy of the checkout for the tests."""
    wheels = WORK / "wheels"
    shutil.rmtree(HOME, ignore_errors=True)
    names = subprocess.check_output(["git", "ls-files", "-z"], cwd=TOP, text=True).split("\0")
    for name in (each for each in names if (TOP / each).is_file()):
        (HOME / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(TOP / name, HOME / name)
    pip = (sys.executable, "-m", "pip", "--quiet")
    call(*pip, "wheel", "--no-deps", "--wheel-dir", HOME / "dist", TOP)
    (wheel,) = (HOME / "dist").iterdir()
    extras = f"[{','.join(EXTRAS)}]"
    target = ("--platform", "win_amd64", "--python-version", PYTHON, "--only-binary", ":all:")
    call(*pip, "download", *target, "--dest", wheels, f"{wheel}{extras}", *PINNED, *TEST_TOOLS)
    (wheels / wheel.name).unlink()
    wine(python / "python.exe", "-m", "venv", as_windows(HOME / ".venv"))
    # Wine 8 lacks this call too, and shutil does without it.
    hook = HOME / ".venv" / "Lib" / "site-packages" / "sitecustomize.py"
    hook.write_text("import _winapi\n\ndel _winapi.CopyFile2\n", encoding="utf-8")
    scripts = HOME / ".venv" / "Scripts"
    source = ("--quiet", "--no-index", "--find-links", as_windows(wheels))
    wanted = (f"dist\\{wheel.name}{extras}", *PINNED, *TEST_TOOLS)
    wine(scripts / "python.exe", "-m", "pip", "install", *source, *wanted)
    return scripts


def verdicts(report: Path) -> dict[str, tuple[str | None, str]]:
    results = json.loads(report.read_bytes())["results"]
    return {each["id"]: (each.get("verdict"), each["outcome"]) for each in results}


def compare_verdicts(scripts: Path) -> None:
    wine(scripts / "ibis-conformance.exe", "run", "--report", "windows.json")
    call(sys.executable, "-m", "ibis_harness", "run", "--report", HOME / "here.json")
    there, here = verdicts(HOME / "windows.json"), verdicts(HOME / "here.json")
    if unlike := sorted({id for id, _ in there.items() ^ here.items()}):
        raise click.ClickException(f"the verdict depends on the system for {', '.join(unlike)}")
    click.echo(f"each of {len(here):,} cases has the same verdict under Wine as here")


@click.command(help=__doc__, context_settings={"ignore_unknown_options": True})
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED)
def main(arguments: tuple[str, ...]) -> None:
    if missing := [each for each in ("wine", "micromamba") if not shutil.which(each)]:
        raise click.ClickException(f"{' and '.join(missing)} must be on PATH")
    python = windows_python()
    with prefix(python):
        scripts = install(python)
        if not arguments:
            compare_verdicts(scripts)
        wine(
            scripts / "python.exe",
            "-m",
            "pytest",
            "-q",
            *(arguments or ("-n", "auto", "-m", "not slow")),
        )


if __name__ == "__main__":
    main()
