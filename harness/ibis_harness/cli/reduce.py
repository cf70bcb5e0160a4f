"""`ibis-conformance reduce`: shrinks a file on which a parser and the reference disagree."""

import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path

import click

from ibis_harness import library, output
from ibis_harness.adapters.base import Parser
from ibis_harness.interrupts import INTERRUPTED, raising_once
from ibis_harness.options.parser import parser_options
from ibis_harness.options.paths import FILE, PATH
from ibis_harness.options.profile import draft_option
from ibis_harness.reduce import anonymising
from ibis_harness.reduce.bench import Bench
from ibis_harness.reduce.bundle import Bundle
from ibis_harness.reduce.disagreement import Disagreement, choose, describe
from ibis_harness.reduce.saving import save
from ibis_harness.reduce.shrinking import shrink
from ibis_harness.rendering import progress
from ibis_harness.reports.summary import counted, explain, say
from ibis_harness.shell import quote
from ibis_spec import IbisError


@click.command("reduce")
@click.argument("file", type=FILE)
@parser_options
@draft_option
@click.option("--out", type=PATH, metavar="DIR", required=True, help="A new or empty folder.")
@click.option("--anonymise", "--anonymize", is_flag=True, help="Replace names, text and numbers.")
@click.option("--about", default="", metavar="TEXT", help="Of several disagreements, this one.")
@click.option(
    "--seconds",
    type=click.IntRange(0),
    default=600,
    show_default=True,
    metavar="N",
    help="Stop shrinking after this time.",
)
def command(
    file: Path,
    parser: Parser,
    drafts: tuple[str, ...],
    out: Path,
    anonymise: bool,
    about: str,
    seconds: int,
) -> None:
    """Shrink a file to the smallest on which a parser still disagrees with the reference.

    The files that it refers to shrink with it, and a legal file stays legal. The result is a case
    for `run --corpus DIR`. Exits 1 if there is no disagreement to keep.
    """
    if not parser.arguments:
        raise click.UsageError("name the parser, with --parser, --command or --jsonl")
    output.check_folder(out)
    context = click.get_current_context()
    context.with_resource(raising_once())
    scratch = tempfile.TemporaryDirectory(prefix="ibis-", ignore_cleanup_errors=True)
    bench = Bench(context.with_resource(parser), drafts, Path(context.with_resource(scratch)))
    disagreement = _find(file, drafts, bench, about)
    before = disagreement.best.bundle
    try:
        is_smallest = shrink(disagreement, _watch(disagreement, seconds))
    except KeyboardInterrupt:
        if anonymise:  # What has not been anonymised must not pass for it.
            raise
        say(f"Interrupted. The smallest so far is {save(disagreement, out).path}", "yellow")
        raise SystemExit(INTERRUPTED) from None
    kept = anonymising.anonymise(disagreement) if anonymise else []
    repeats = disagreement.shows_in(disagreement.best)
    result, judged = bench.ask(disagreement.best)
    case = save(disagreement, out)
    say(f"Reduced {_extent(before)} to {_extent(disagreement.best.bundle)}: {case.path}", "green")
    for line in explain(result, judged, brief=True):
        say(f"    {line}")
    if not is_smallest:
        say(f"Shrinking stopped at --seconds {seconds}; reduce the result to go on.", "yellow")
    if not repeats:
        say("Asked again, the parser answered otherwise.", "yellow")
    if anonymise:
        _print_kept(kept)
    say(f"To repeat: {quote(['ibis-conformance', 'run', *parser.arguments, '--corpus', str(out)])}")


def _find(file: Path, drafts: Sequence[str], bench: Bench, about: str) -> Disagreement:
    original = library.read(file, drafts, values=False)
    copy = bench.check(Bundle(original.file, original.files()))
    if copy is None or copy.case.verdict != original.verdict:
        raise IbisError(
            f"a copy of {file} gets another verdict than the file itself",
            hint="put the files that it refers to in or below its folder",
        )
    result, case = bench.ask(copy)
    chosen = choose(result, case, about)
    if chosen is None:
        say(f"{bench.parser.name} and the reference agree on {file}, so nothing was written.")
        raise SystemExit(1)
    symptom, others = chosen
    say(f"Keeping this disagreement: {describe(symptom)}")
    for other in others:
        say(f"--about can choose another: {describe(other)}")
    return Disagreement(symptom, result, copy, bench)


def _watch(disagreement: Disagreement, seconds: int) -> Callable[[], bool]:
    """A function that shows the progress now and then, and tells whether time is left."""
    start = last = time.monotonic()

    def go_on() -> bool:
        nonlocal last
        if (now := time.monotonic()) - last >= progress.SECONDS_BETWEEN_LINES:
            last = now
            asked = f"parser asked {counted(disagreement.bench.asked, 'time')}"
            click.echo(
                f"{_extent(disagreement.best.bundle)}, {asked}, {now - start:.0f} s", err=True
            )
        return now - start < seconds

    return go_on


def _extent(bundle: Bundle) -> str:
    files = f" in {len(bundle.files)} files" if len(bundle.files) > 1 else ""
    return counted(bundle.lines, "line") + files


def _print_kept(kept: Sequence[anonymising.Kept]) -> None:
    if not kept:
        say("Anonymised: every name, text and number but zero has been replaced.")
        return
    say("Anonymised, but for these. Read them before you share the case:", "yellow")
    places = defaultdict(list)
    for each in kept:
        place = f"{each.file}:{each.line}" if each.line else f"the name of {each.file}"
        places[each.text, each.why].append(place)
    for (text, why), found in places.items():
        say(f"    {text} at {', '.join(dict.fromkeys(found))}: {why}")
