"""Fuzzes our own readers with atheris, starting from the corpus: `tox -e atheris`.

Any input must give findings or a refusal. Each distinct exception, and any input that takes too
long or too much memory, is saved under `build/atheris/READER/found`.
"""

import importlib
import json
import subprocess
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

import click

import ibis_corpus

READERS = ("ibis", "ami", "touchstone", "iss", "lpb")
_OF_SUFFIX = {".ami": "ami", ".xml": "lpb"}
_MOST_SEEDS = 1500
_LIBFUZZER = ("-timeout=60", "-rss_limit_mb=2048", "-max_len=16384", "-print_final_stats=1")


def seeds(reader: str) -> Iterator[bytes]:
    """An entry file starts with a line that names its case, whose drafts and side files it gets."""
    for case in ibis_corpus.load(large=False):
        for name, content in case.files().items():
            if name == case.file and reader == _OF_SUFFIX.get(case.path.suffix.lower(), "ibis"):
                yield case.id.encode() + b"\n" + content
            elif reader == _side_reader(name):
                yield content


def _side_reader(name: str) -> str | None:
    suffix = Path(name).suffix.lower()
    if suffix == ".iss":
        return "iss"
    return "touchstone" if suffix == ".ts" or suffix[2:-1].isdigit() else None


def target(reader: str, folder: Path) -> Callable[[bytes], object]:
    import ibis_refimpl
    from ibis_refimpl.formats.iss import read_library
    from ibis_refimpl.formats.touchstone import read_touchstone

    cases = {case.id.encode(): case for case in ibis_corpus.load(large=False)}
    scratch = folder / {"ami": "a.ami", "lpb": "a.xml", "ibis": "a.ibs"}.get(reader, "a.s2p")

    def entry_file(data: bytes) -> object:
        id, _, content = data.partition(b"\n")
        path, drafts = (case.path, case.drafts) if (case := cases.get(id)) else (scratch, ())
        try:
            document = ibis_refimpl.load(path, drafts, data=content)
        except ibis_refimpl.UnreadableFile:
            return None
        return json.dumps([document.report().to_json(), document.dump()], allow_nan=False)

    def side_file(data: bytes) -> object:
        scratch.write_bytes(data)
        with suppress(ibis_refimpl.UnreadableFile):
            return read_library(scratch) if reader == "iss" else read_touchstone(scratch)
        return None

    return side_file if reader in ("iss", "touchstone") else entry_file


def fuzz(reader: str, folder: Path, seconds: int) -> None:
    """Does not return: libFuzzer ends the process."""
    atheris = importlib.import_module("atheris")
    # The checker imports much of itself late, so the hook stays on.
    atheris.instrument_imports(include=["ibis_refimpl"]).__enter__()
    read = target(reader, folder)

    def one(data: bytes) -> None:
        try:
            read(data)
        except Exception as error:
            frame = traceback.extract_tb((error.__cause__ or error).__traceback__)[-1]
            name = f"{type(error).__name__}-{Path(frame.filename).stem}-{frame.lineno}"
            (folder / "found" / name).write_bytes(data)
            (folder / "found" / f"{name}.txt").write_text(traceback.format_exc(), encoding="utf-8")

    options = [f"-max_total_time={seconds}", f"-artifact_prefix={folder / 'found'}/", *_LIBFUZZER]
    atheris.Setup([sys.argv[0], *options, str(folder / "inputs")], one)
    atheris.Fuzz()


def _run(reader: str, out: Path, seconds: int) -> bool:
    folder = out / reader
    for name in ("inputs", "found"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    distinct = list(dict.fromkeys(seeds(reader)))
    for number, content in enumerate(distinct[:: 1 + len(distinct) // _MOST_SEEDS]):
        (folder / "inputs" / f"seed-{number}").write_bytes(content)
    command = [sys.executable, __file__, reader, f"--seconds={seconds}", f"--out={out}", "--here"]
    with (folder / "log.txt").open("wb") as log:
        code = subprocess.call(command, stdout=log, stderr=log)
    lines = (folder / "log.txt").read_text(errors="replace").splitlines()
    done = next((each for each in lines if each.startswith("Done ")), f"stopped: see {log.name}")
    found = sorted(each for each in (folder / "found").iterdir() if each.suffix != ".txt")
    click.echo("\n  ".join([f"{reader}: {done}; {len(found)} found", *map(str, found)]))
    return not (code or found)


@click.command(help=__doc__)
@click.argument("readers", nargs=-1, type=click.Choice(READERS))
@click.option("--seconds", default=600, show_default=True, help="For each reader.")
@click.option("--out", default="build/atheris", type=click.Path(path_type=Path))
@click.option("--here", is_flag=True, hidden=True)
def main(readers: tuple[str, ...], seconds: int, out: Path, here: bool) -> None:
    if here:
        fuzz(readers[0], out / readers[0], seconds)
    passed = [_run(each, out, seconds) for each in readers or READERS]
    raise SystemExit(0 if all(passed) else 1)


if __name__ == "__main__":
    main()
