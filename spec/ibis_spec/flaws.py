"""All that is wrong or doubtful in a draft that loads."""

from collections.abc import Iterable

from ibis_spec.catalog import Catalog, DraftLike
from ibis_spec.draft import Draft
from ibis_spec.versions import order
from ibis_spec.vetting import doubts, idle, legality, tables, taken
from ibis_spec.vetting.change import Change, Flaw


def changes(catalog: Catalog, draft: Draft, beside: Iterable[DraftLike] = ()) -> list[Change]:
    """The draft in the version that it applies over, and in each later one that it names."""
    below = catalog.below(draft, beside)
    return [
        Change(draft, catalog.profile(each, below), catalog.profile(each, [*below, draft]))
        for each in draft.versions
    ]


def flaws(catalog: Catalog, draft: Draft, beside: Iterable[DraftLike] = ()) -> list[Flaw]:
    each_version = changes(catalog, draft, beside)
    found = [*idle.entries(each_version[0]), *tables.flaws(each_version[0])]
    for change in each_version:
        found += [*taken.flaws(change), *legality.flaws(change), *doubts.flaws(change)]
    # The versions whose text we lack may have taken a name meanwhile.
    if order(draft.applies_over) >= order(catalog.data["tables"]["versions"]["last_read"]):
        last = max(catalog.versions[-1], draft.applies_over, key=order)
        below = catalog.below(draft, beside)
        later = Change(draft, catalog.profile(last, below), catalog.profile(last, [*below, draft]))
        found += [flaw for each in later.keywords() for flaw in taken.of_names(later, each)]
    # A rule may fire in some versions only.
    idlers = [list(idle.rules(each)) for each in each_version]
    for flaw in (flaw for each in idlers for flaw in each):
        pairs = zip(each_version, idlers, strict=True)
        having = (them for change, them in pairs if idle.has_subject(change, flaw))
        found += [flaw] if all(flaw in each for each in having) else []
    return list({(tuple(each.keys), each.message): each for each in found}.values())
