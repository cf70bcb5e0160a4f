"""Checks many files, on all cores when that pays."""

import gc
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from ibis_harness import failures, workers
from ibis_refimpl import UnreadableFile
from ibis_refimpl.batches import Checker
from ibis_spec import IbisError, standard
from ibis_spec.textfile import is_litter

# Below this much input, starting workers takes longer than the work.
_WORTH_WORKERS = 1_000_000
_COST_OF_A_FILE = 20_000
_LARGE = 4_000_000


def files_in(paths: Iterable[Path], drafts: Sequence[str]) -> list[Path]:
    """The paths, with each folder replaced by the IBIS files in and below it.

    A folder that cannot be listed stays, so that reading it fails and says why.
    """
    found: list[Path] = []
    for path in paths:
        if not os.path.isdir(path):  # noqa: PTH112  # Path.is_dir raises on some errors.
            found.append(path)
            continue
        kinds = set(standard().profile("999.0", drafts).files)
        if not (inside := sorted(_walk(path, kinds))):
            raise IbisError(
                f"{path} holds no IBIS files", hint=f"they end in {', '.join(sorted(kinds))}"
            )
        found += inside
    return list(dict.fromkeys(found))


def _walk(top: Path, kinds: set[str]) -> Iterator[Path]:
    """Links are followed last, so that a folder is read once, and under its own name."""
    folders, seen = deque([top]), set()
    while folders:
        folder = folders.popleft()
        if (real := os.path.realpath(folder)) in seen:
            continue
        seen.add(real)
        try:
            entries = sorted(os.scandir(folder), key=lambda each: each.name)
        except OSError:
            yield folder
            continue
        for entry in entries:
            path = folder / entry.name
            if not os.path.isdir(path):  # noqa: PTH112
                yield from [path] if _is_model(path, kinds) else []
            elif not entry.name.startswith("."):
                (folders.append if entry.is_symlink() else folders.appendleft)(path)


def _is_model(path: Path, kinds: set[str]) -> bool:
    kind = path.suffix.lower()
    return kind in kinds and not is_litter(path.name) and (kind != ".xml" or _is_design(path))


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
    judge: Callable[..., Any] | None = None,
) -> Iterator[Any]:
    """For each file in order, its report or what else `judge` gives, or an `UnreadableFile`."""
    judge = judge or Checker()
    check = partial(_check, partial(judge, drafts=drafts, version=version, ignore=ignore))
    if jobs is None:
        jobs = (os.cpu_count() or 1) if sum(map(_cost, files)) >= _WORTH_WORKERS else 1
    return workers.in_order(check, files, jobs)


def _cost(path: Path) -> int:
    return _COST_OF_A_FILE + (path.stat().st_size if os.path.isfile(path) else 0)  # noqa: PTH113


@contextmanager
def few_collections() -> Iterator[None]:
    """A tree only grows as it is read, so searching it for garbage again and again is a waste."""
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000, 10, 2**30)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def _check(judge: Callable[[Path], object], path: Path) -> object:
    try:
        if path.is_dir():
            os.scandir(path).close()
        if _cost(path) > _LARGE:
            gc.collect()  # Whatever is left of the files before.
        with few_collections():
            return judge(path)
    except UnreadableFile as error:
        return error
    except IbisError:
        raise
    except Exception as error:
        return UnreadableFile(str(failures.explained(error, f"checking {path}")))
