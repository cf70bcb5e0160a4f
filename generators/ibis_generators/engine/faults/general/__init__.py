"""The faults that follow from the spec data, for the standard and for any draft."""

from collections.abc import Iterator

from ibis_generators.engine.faults.declarations import Fault
from ibis_generators.engine.faults.general import (
    forms,
    lengths,
    member_rules,
    newer,
    structure,
    values,
)
from ibis_generators.engine.faults.general.sites import sites
from ibis_generators.engine.plan import Plan


def faults(plan: Plan) -> Iterator[Fault]:
    """All that the data suggests. Some need files that cannot be generated."""
    for site in sites(plan):
        yield from structure.faults(site)
        yield from member_rules.faults(site)
        yield from member_rules.expressions(site)
        yield from newer.faults(site)
        for spot in site.spots():
            yield from forms.faults(spot)
            for index in range(len(spot.line.fields)):
                yield from values.faults(spot, index)
                yield from lengths.faults(spot, index)
