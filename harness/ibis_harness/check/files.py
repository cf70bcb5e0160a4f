"""Checks many files, on all cores when that pays."""

import gc
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from functools import partial
from pathlib import Path

import ibis_refimpl
from ibis_refimpl import Report, UnreadableFile
from ibis_spec import IbisError, standard

# Below this much input, starting workers takes longer than the work.
_WORTH_WORKERS = 1_000_000
_COST_OF_A_FILE = 20_000
_LARGE = 50_000


def files_in(paths: Iterable[Path], drafts: Sequence[str]) -> list[Path]:
    """The paths, with each folder replaced by the IBIS files in and below it."""
    found: list[Path] = []
    for path in paths:
        if not path.is_dir():
            found.append(path)
            continue
        kinds = set(standard().profile("999.0", drafts).files)
        if not (inside := sorted(_walk(path, kinds))):
            raise IbisError(
                f"{path} holds no IBIS files", hint=f"they end in {', '.join(sorted(kinds))}"
            )
        found += inside
    return list(dict.fromkeys(found))


def _walk(folder: Path, kinds: set[str]) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = [each for each in folders if not each.startswith(".")]
        paths = (Path(parent, each) for each in names if Path(each).suffix.lower() in kinds)
        yield from (each for each in paths if each.suffix.lower() != ".xml" or _is_design(each))


def _is_design(path: Path) -> bool:
    """Most XML files are no LPB designs. Those are checked only if they are named."""
    from ibis_refimpl.areas.lpb.markup import root_name

    return bool(root_name(path) == standard().profile().tables["lpb"]["root"])


def check_all(
    files: Sequence[Path],
    drafts: Sequence[str],
    version: str | None,
    ignore: Sequence[str],
    jobs: int | None,
) -> Iterator[Report | UnreadableFile]:
    """The outcome for each file, in order."""
    check = partial(_check, drafts=drafts, version=version, ignore=ignore)
    workers = min(jobs or os.cpu_count() or 1, len(files))
    if workers < 2 or (jobs is None and sum(map(_cost, files)) < _WORTH_WORKERS):
        yield from map(check, files)
        return
    from concurrent.futures import ProcessPoolExecutor

    # Windows cannot wait on more than 61 processes.
    with ProcessPoolExecutor(min(workers, 61)) as pool:
        try:
            yield from pool.map(check, files, chunksize=1 + len(files) // (workers * 32))
        finally:
            pool.shutdown(cancel_futures=True)


def _cost(path: Path) -> int:
    return _COST_OF_A_FILE + (path.stat().st_size if path.is_file() else 0)


@contextmanager
def _no_full_collections() -> Iterator[None]:
    """A tree only grows as it is read, so searching it for garbage again and again is a waste."""
    gc.collect()  # The tree of the file before.
    thresholds = gc.get_threshold()
    gc.set_threshold(*thresholds[:2], 2**30)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def _check(
    path: Path, drafts: Sequence[str], version: str | None, ignore: Sequence[str]
) -> Report | UnreadableFile:
    try:
        with _no_full_collections() if _cost(path) > _LARGE else nullcontext():
            return ibis_refimpl.check(path, drafts, version, ignore=ignore)
    except UnreadableFile as error:
        return error
    except MemoryError:
        return UnreadableFile(f"there is too little memory to check {path}")
