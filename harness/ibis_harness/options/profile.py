"""The options that choose a profile, and the exit code of a verdict."""

from collections.abc import Iterable, Sequence

import click

from ibis_harness.manual import is_quality
from ibis_refimpl.model.wording import suggestion
from ibis_spec import IbisError, Rule, standard

EXIT_CODES = {"legal": 0, "illegal": 1, "unsupported": 3}

draft_option = click.option(
    "--draft",
    "drafts",
    multiple=True,
    metavar="NAME|FOLDER",
    help="Lay a draft over the standard. May be repeated.",
)
version_option = click.option(
    "--as-version", "version", metavar="V", help="Use this IBIS version in place of [IBIS Ver]."
)


def known_rules(drafts: Sequence[str], *, quality: bool = False) -> dict[str, Rule]:
    """The rules of every version and built-in draft, and those of the user's drafts."""
    catalog = standard()
    rules = dict(catalog.rules)
    if quality:
        from ibis_spec.quality import rules as quality_rules

        rules |= quality_rules()
    for draft in (each for each in catalog.expand(drafts) if not each.built_in):
        for id, rule in catalog.rules_of(draft, drafts).items():
            versions = rules[id].versions if id in rules else ()
            rules[id] = rule._replace(versions=versions, drafts=(draft.name,))
    return dict(sorted(rules.items()))


def require_rules(ids: Iterable[str], drafts: Sequence[str]) -> None:
    """Raise unless each id is that of a rule."""
    for id in (each for each in ids if each not in standard().profile(None, drafts).data["rules"]):
        rules = known_rules(drafts, quality=is_quality(id))
        if id not in rules:
            alike = (each for each in rules if each[:3] == id[:3])
            message = f"no rule is called {id}{suggestion(id, alike)}"
            raise IbisError(
                message, hint=f"`ibis-conformance rules{' quality' * is_quality(id)}` lists them"
            )
