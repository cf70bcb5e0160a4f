"""Compares the corpus with ibischk and writes docs/ibischk.md: `tox -e ibischk -- EXE`."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

import click

import ibis_corpus
from ibis_corpus import Case
from ibis_harness.interrupts import raising_once
from ibis_harness.run import runner
from ibis_harness.scoring.results import Result
from ibis_spec.errors import IbisError
from ibischk_answers import Remembering
from ibischk_page import page
from ibischk_record import PATH, Record

TOP = Path(__file__).parents[1]
_FILE = click.Path(dir_okay=False, path_type=Path)
_FOLDER = click.Path(file_okay=False, path_type=Path)
_ERROR = re.compile(r"^(?:E\d+|ERROR)\b.*", re.MULTILINE)
_MOST_ERRORS = 5


class Trouble(click.ClickException):
    """No comparison was made."""

    exit_code = 2


@click.command()
@click.argument("executable", type=_FILE)
@click.option("--launcher", help="What runs ibischk, such as wine.")
@click.option("--jobs", "-j", type=click.IntRange(1), default=2, show_default=True)
@click.option("--work", type=_FOLDER, default=TOP / "build" / "ibischk", help="Keep answers here.")
@click.option("--corpus", type=_FOLDER, help="Use these cases, not the built-in ones.")
@click.option("--record", "source", type=_FILE, default=PATH, help="The known disagreements.")
@click.option("--page", "out", type=_FILE, default=TOP / "docs" / "ibischk.md", help="Write this.")
def main(
    executable: Path,
    launcher: str | None,
    jobs: int,
    work: Path,
    corpus: Path | None,
    source: Path,
    out: Path,
) -> None:
    """Give ibischk each case that needs no draft. Exit 1 if the record does not fit the results."""
    try:
        record = Record.load(source)
        cases = {case.id: case for case in ibis_corpus.load(corpus)}
        parser = Remembering(executable, launcher, work / "answers.jsonl")
        results = _run(parser, record.release, cases, jobs)
        work.mkdir(parents=True, exist_ok=True)
        (work / "reasons.txt").write_bytes(_reasons(results, cases).encode())
        if problems := [*record.faults(cases), *record.differences(results)]:
            click.echo("\n".join(problems))
            raise click.ClickException(f"{source} does not fit the run, in {len(problems)} places")
        out.write_bytes(page(record, results).encode())
    except IbisError as error:
        raise Trouble("; ".join(filter(None, (str(error), error.hint)))) from None
    except OSError as error:
        raise Trouble(str(error)) from None
    click.echo(f"every disagreement is explained; wrote {out}")


def _run(
    parser: Remembering, release: str, cases: Mapping[str, Case], jobs: int
) -> tuple[Result, ...]:
    ratified = [case for case in cases.values() if not case.drafts]
    twins = [cases[case.twin] for case in ratified if case.twin]
    with raising_once(), parser:
        if parser.version != release:
            raise IbisError(f"the record is of ibischk {release}, and this is {parser.version}")
        finished = runner.run_cases(parser, list(dict.fromkeys(ratified + twins)), jobs)
    results = runner.settle(ratified, finished)
    if len(results) < len(ratified):
        raise click.Abort
    if not any(each.counts() for each in results):
        raise IbisError(f"ibischk {release} claims none of the scored cases")
    return results


def _reasons(results: Sequence[Result], cases: Mapping[str, Case]) -> str:
    """The errors of ibischk under the rules that the case breaks. They are not ours to publish."""
    groups: dict[str, list[str]] = defaultdict(list)
    for result in results:
        if result.verdict == "illegal" and result.scored:
            rules = ", ".join(sorted({each.rule for each in cases[result.id].errors}))
            errors = _ERROR.findall(result.output)[:_MOST_ERRORS]
            lines = [f"  {result.id}", *(f"    {each.rstrip()}" for each in errors)]
            groups[rules or "(legal)"] += lines
    return "".join(f"{line}\n" for rules in sorted(groups) for line in (rules, *groups[rules]))


if __name__ == "__main__":
    main()
