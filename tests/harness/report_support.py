"""Runs made without a parser, for the tests of `report`."""

from dataclasses import replace

import ibis_corpus
from harness.runner_support import write_corpus
from ibis_harness.run.runner import settle
from ibis_harness.run.selection import describe
from ibis_harness.scoring.answer import Answer, Claims
from ibis_harness.scoring.judge import judge, skipped
from ibis_harness.scoring.results import ParserInfo, Run

HOSTILE = (
    "</script><script>document.title='run'</script><img src=x onerror=alert(1)>\x1b[2J]]>\ufffe"
)
MARKUP = HOSTILE.partition("\x1b")[0]


def right(case):
    return "illegal" if case.verdict == "illegal" else "legal"


def make_run(folder, name="acme", says=right, output="", version="1.0", **fields):
    """The run of a parser that says `says(case)`, a verdict or an `Answer`, on folder/corpus."""
    corpus = folder / "corpus"
    cases = ibis_corpus.load(corpus if corpus.exists() else write_corpus(corpus))

    def result(case):
        if reason := Claims().excludes(case):
            return skipped(case, reason)
        said = says(case)
        return judge(case, said if isinstance(said, Answer) else Answer(said, output), Claims())

    results = settle(cases, {case.id: result(case) for case in cases})
    parser = ParserInfo(name, version, ("--command", "my parser {file}"))
    return replace(Run(describe(cases, corpus), parser, results, started="2026-01-02"), **fields)


def saved(folder, *runs):
    """The paths of the runs, each in a new file."""
    paths = []
    for run in runs:
        paths.append(folder / f"run{len(list(folder.glob('run*.json')))}.json")
        run.save(paths[-1])
    return paths
