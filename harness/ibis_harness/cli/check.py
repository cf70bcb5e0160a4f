"""`check`: the verdict on files, with every finding."""

from collections import Counter
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click

from ibis_harness.check.files import check_all, files_in
from ibis_harness.options.paths import paths_argument
from ibis_harness.options.profile import draft_option, known_rules, require_rules, version_option
from ibis_harness.terminal import printable
from ibis_refimpl import Report, UnreadableFile
from ibis_refimpl.batches import Checker
from ibis_refimpl.model.wording import plural
from ibis_spec import standard

SCHEMA_VERSION = 1


@click.command("check")
@paths_argument("paths", required=True, metavar="PATH...")
@draft_option
@version_option
@click.option("--format", "form", type=click.Choice(["text", "json", "sarif"]), default="text")
@click.option("--fragment", is_flag=True, help="Each PATH is part of a file; - is standard input.")
@click.option("--ignore", multiple=True, metavar="RULE", help="Leave out a rule. May be repeated.")
@click.option("--strict", is_flag=True, help="Exit with 1 on a warning too.")
@click.option("--quality", is_flag=True, help="Also find data that is legal and probably wrong.")
@click.option(
    "--html",
    type=click.Path(path_type=Path),
    metavar="OUT",
    help="With --quality: write a page of plots.",
)
@click.option("--force", is_flag=True, help="Write over a file that is not an earlier output.")
@click.option("--jobs", type=click.IntRange(min=1), help="Processes to use. Default: all cores.")
def command(
    paths: tuple[Path, ...],
    drafts: tuple[str, ...],
    version: str | None,
    form: str,
    fragment: bool,
    ignore: tuple[str, ...],
    strict: bool,
    quality: bool,
    html: Path | None,
    force: bool,
    jobs: int | None,
) -> None:
    """Check IBIS files, or all those in a folder."""
    if version is not None:
        standard().checked_version(version)
    require_rules(ignore, drafts)
    if html and not quality:
        raise click.UsageError("--html needs --quality")
    if quality and fragment:
        raise click.UsageError("--quality needs whole files, so it does not go with --fragment")
    judge: Callable[..., Any] = Checker(quality=quality)
    if html:
        from ibis_harness import output
        from ibis_harness.check.model_page import rendering, sheets

        rendering.prepare(html, force)
        judge = sheets.examine
    drawn: list[tuple[str, Any]] = []
    reports: list[Report] = []
    failures: list[str] = []
    files: list[dict[str, Any]] = []
    if fragment:
        from ibis_harness.check.snippets import check_snippets, not_applied

        outcomes: Iterable[Any] = check_snippets(paths, drafts, version, ignore)
    elif Path("-") in paths:
        raise click.UsageError("standard input is read only with --fragment")
    else:
        outcomes = check_all(files_in(paths, drafts), drafts, version, ignore, jobs, judge)
    for outcome in outcomes:
        if not isinstance(outcome, UnreadableFile):
            reports.append(report := outcome.report if fragment or html else outcome)
            drawn += [(summary(report), outcome)] if html else []
            files += [outcome.to_json()] if form == "json" else []
            if form == "text":
                rest = not_applied(outcome.not_applied) if fragment else []
                last = summary(report, fragment)
                click.echo(printable("\n".join([*map(str, report.findings), *rest, last])))
        else:
            failures.append(str(outcome))
            click.echo(f"error: {printable(str(outcome))}", err=True)
    if form == "json":
        unread = {"unreadable": failures} if failures else {}
        click.echo(_json({"schema_version": SCHEMA_VERSION, "files": files, **unread}))
    elif form == "sarif":
        from ibis_harness.check.sarif import sarif

        click.echo(_json(sarif(reports, failures, known_rules(drafts, quality=quality))))
    if html:
        page = rendering.render(drawn, failures, known_rules(drafts, quality=True), jobs)
        output.write_file(html, page, marker=rendering.MARKER, force=force)
        click.echo(f"wrote {printable(str(html))}", err=True)
    raise SystemExit(2 if failures else _exit_code(reports, strict))


def _json(data: object) -> str:
    import json

    return json.dumps(data, indent=1)


def summary(report: Report, is_fragment: bool = False) -> str:
    counts = Counter(each.severity for each in report.findings)
    found = [plural(counts[name], name) for name in ("error", "warning", "note") if counts[name]]
    profile = " + ".join([f"IBIS {report.version}", *report.drafts])
    verdict = report.verdict + " as a fragment" * is_fragment
    return f"{report.path}: {verdict} ({', '.join([profile, *found])})"


def _exit_code(reports: list[Report], strict: bool) -> int:
    if any(each.errors or (strict and each.warnings) for each in reports):
        return 1
    return 3 if any(each.verdict == "unsupported" for each in reports) else 0
