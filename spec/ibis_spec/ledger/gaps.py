"""Where the ledger and the spec data are out of step."""

from collections.abc import Iterable
from typing import NamedTuple

from ibis_spec import quality
from ibis_spec.catalog import standard
from ibis_spec.ledger.entries import Section


class Gaps(NamedTuple):
    # Named by the ledger, and not in the spec data.
    unknown_rules: list[str]
    unknown_keywords: list[str]
    # In the spec data, and in no entry.
    unlisted_rules: list[str]
    unlisted_keywords: list[str]


def gaps(sections: Iterable[Section]) -> Gaps:
    """Compare a ledger with every version of the standard and every built-in draft."""
    catalog = standard()
    clauses = [clause for section in sections for clause in section.clauses]
    named = {id for clause in clauses for each in clause.requirements for id in each.rules}
    listed = {id for clause in clauses for id in clause.keywords}
    manifests = (catalog.data, *(each.data for each in catalog.drafts.values()))
    keywords = {id for each in manifests for id in each.get("keywords", ())}
    return Gaps(
        sorted(named - catalog.rules.keys()),
        sorted(listed - keywords),
        sorted(catalog.rules.keys() - named),
        sorted(keywords - listed),
    )


def quality_gaps(sections: Iterable[Section]) -> Gaps:
    """Compare the ledger of the Quality Specification, which may name any rule, with its rules."""
    unknown, own = set(gaps(sections).unknown_rules), quality.rules().keys()
    return Gaps(sorted(unknown - own), [], sorted(own - unknown), [])
