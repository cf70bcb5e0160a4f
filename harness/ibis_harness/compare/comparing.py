"""Runs a parser and the reference checker on the same files, and makes a run of it."""

import threading
import time
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

import ibis_corpus
from ibis_corpus import Case
from ibis_harness import causes, library
from ibis_harness.adapters.base import Parser
from ibis_harness.run import runner
from ibis_harness.run.stopping import Limits
from ibis_harness.scoring.judge import skipped
from ibis_harness.scoring.results import LIBRARY, CorpusInfo, Result, Run
from ibis_refimpl import UnreadableFile


class Compared(NamedTuple):
    run: Run
    cases: dict[str, Case]
    done: runner.Execution
    unreadable: list[UnreadableFile]


def compare(
    parser: Parser, files: Sequence[Path], drafts: Sequence[str], jobs: int | None, limits: Limits
) -> Compared:
    """A library may be far larger than memory, so a file's values are held only for its turn."""
    cases: dict[str, Case] = {}
    unreadable = []
    one_at_a_time = threading.Lock()

    def judge(unread: Case) -> Result:
        try:
            with one_at_a_time:
                case = library.read(unread.path, drafts)
        except UnreadableFile as error:
            unreadable.append(error)
            return skipped(unread, "the reference checker cannot read the file")
        cases[case.id] = replace(case, values={})
        return parser.judge(case)

    started, clock = datetime.now(UTC).isoformat(timespec="seconds"), time.perf_counter()
    waiting = [library.unread(each) for each in files]
    done = runner.execute(parser, waiting, jobs=jobs, limits=limits, judge=judge)
    results, complete = done.results, done.complete
    cases = {each.id: cases[each.id] for each in results if each.id in cases}
    info = CorpusInfo(LIBRARY, ibis_corpus.digest(cases.values()), len(files))
    seconds = round(time.perf_counter() - clock, 3)
    run = Run(info, parser.info, results, limits.level, complete, started=started, seconds=seconds)
    run = replace(run, causes=tuple(causes.of(run, cases)))
    return Compared(run, cases, done, unreadable)
