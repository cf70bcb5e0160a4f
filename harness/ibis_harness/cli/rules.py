"""`rules`: lists the rules, or explains one."""

import json

import click

import ibis_corpus
from ibis_harness.bird.cases import cases_of
from ibis_harness.check import ledger as coverage
from ibis_harness.check.explaining import explain, versions_text
from ibis_harness.manual import is_quality
from ibis_harness.options.profile import draft_option, known_rules, require_rules
from ibis_harness.terminal import printable, wrapped
from ibis_spec import ledger, quality, standard


@click.command("rules")
@click.argument("rule", required=False)
@draft_option
@click.option("--as-version", "version", metavar="V", help="List only the rules of this version.")
@click.option("--format", "form", type=click.Choice(["text", "json"]), default="text")
@click.option(
    "--coverage",
    "by_clause",
    is_flag=True,
    help="Print what each clause requires and which rules carry it. RULE then selects clauses, "
    "as '[Diff Pin]' does, or is 'quality' for the items of the Quality Specification.",
)
def command(
    rule: str | None, drafts: tuple[str, ...], version: str | None, form: str, by_clause: bool
) -> None:
    """List the rules, or those of one topic, or explain one with a legal and an illegal example.

    Those of `check --quality` are listed only as the topic `quality`.
    """
    if by_clause:
        if drafts or version:
            raise click.UsageError("--coverage covers every version and built-in draft at once")
        _print_coverage(rule, form)
        return
    rules = known_rules(drafts, quality=is_quality(rule or ""))
    if version is not None and not is_quality(rule or ""):
        rules = {
            id: each._replace(versions=known.versions, drafts=known.drafts)
            for id, each in standard().profile(version, drafts).rules.items()
            for known in [rules.get(id, each)]
        }
    chosen = [each for id, each in rules.items() if rule in (None, id, id.partition("/")[0])]
    if rule is not None and not chosen:
        require_rules([rule], drafts)
        raise click.UsageError(f"{printable(rule)} does not hold in IBIS {version}")
    if form == "json":
        keys = ("id", "severity", "statement", "clause", "line", "versions", "drafts")
        entries = [{key: getattr(each, key) for key in keys} for each in chosen]
        click.echo(json.dumps({"schema_version": 1, "rules": entries}, indent=1))
    elif rule in rules:
        users = (each for each in standard().expand(drafts) if not each.built_in)
        click.echo(printable(explain(chosen[0], [case for e in users for case in cases_of(e)])))
    else:
        for each in chosen:
            statement = wrapped(each.statement, "    ", "    ")
            click.echo(
                printable(f"{each.id} ({each.severity}; {versions_text(each)})\n{statement}")
            )


def _print_coverage(only: str | None, form: str) -> None:
    if only == "quality":
        sections, cases = ledger.load(quality.LEDGER), ibis_corpus.load(ibis_corpus.QUALITY)
        data = coverage.coverage(sections, cases, gaps=ledger.quality_gaps(sections))
    else:
        data = coverage.coverage(ledger.load(), ibis_corpus.load(), only)
    click.echo(json.dumps(data, indent=1) if form == "json" else "\n".join(coverage.text(data)))
