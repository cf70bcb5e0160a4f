"""Keywords, sub-parameters and rows that are absent, or are there too often."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from ibis_generators.engine import fields
from ibis_generators.engine.faults.base import Base, Broken, members
from ibis_generators.engine.faults.declarations import Fault
from ibis_generators.engine.faults.edits import clone, with_rows
from ibis_generators.engine.faults.general.sites import Site
from ibis_generators.output.tree import Entry, Node, member_name
from ibis_generators.values.written import Number, Value, number


def faults(site: Site) -> Iterator[Fault]:
    keyword = site.keyword
    if site.parent in keyword.required or (site.parent == site.kind and "*" in keyword.required):
        # Whatever else a file has may rest on it.
        yield site.fault("missing", "dropped", _dropped, site, size="least")
    if keyword.max is not None:
        yield site.fault("repeated", "once-too-often", _repeated, site)
    if keyword.end:
        yield site.fault("not-closed", "end-dropped", _not_closed, site)
    for name, parameter in keyword.parameters.items():
        options = {"having": (site.request(name),), "place": (name,)}
        if parameter.required:
            yield site.fault("parameter-missing", "dropped", _lacking, site, name, **options)
        if not parameter.repeat:
            yield site.fault("parameter-repeated", "twice", _twice, site, name, **options)
    if rows := keyword.rows:
        having = (site.request(rows.line.fields[0].name),)
        if rows.min:
            yield site.fault("too-few-rows", "one-short", _too_few, site, having=having)
        if rows.max is not None and min(map(fields.capacity, rows.line.fields)) > rows.max:
            make = _table_too_long if rows.table else _too_many
            yield site.fault("too-many-rows", "one-over", make, site, having=having)


def _dropped(site: Site, base: Base) -> Broken:
    parent = base.parent(site.node(base))
    return base.dropped(*members(parent, member_name(site.keyword)), at=parent)


def _repeated(site: Site, base: Base) -> Broken:
    keyword, node = site.keyword, site.node(base)
    assert keyword.max is not None
    if keyword.max > 1 or (keyword.argument and any(e.unique for e in keyword.argument.fields)):
        return _made_too_often(site, base)
    return base.added(clone(node), after=node)


def _made_too_often(site: Site, base: Base) -> Broken:
    """Each has values of its own, so that none is a duplicate."""
    member, most = member_name(site.keyword), site.keyword.max or 0
    parent = base.part(site.parent or "", where=lambda each: each.has(member))
    for _ in range(most - parent.members.count(member)):
        parent.make(member)
    base.keep()
    parent.make(member)
    return base.rebuilt(members(parent.frozen(), member)[-1])


def _not_closed(site: Site, base: Base) -> Broken:
    node = site.node(base)
    return base.changed(node, replace(node, closer=None))


def _lacking(site: Site, name: str, base: Base) -> Broken:
    node = site.node(base)
    return base.dropped(*members(node, name), at=node)


def _twice(site: Site, name: str, base: Base) -> Broken:
    entry = members(site.node(base, lambda each: each.parameter(name)), name)[0]
    return base.added(entry.copy(), after=entry)


def _too_few(site: Site, base: Base) -> Broken:
    node = site.node(base)
    assert site.keyword.rows
    return base.dropped(*node.rows[site.keyword.rows.min - 1 :], at=node)


def _too_many(site: Site, base: Base) -> Broken:
    part = base.part(site.keyword.id, where=lambda each: each.rows)
    assert site.keyword.rows and site.keyword.rows.max is not None
    while len(part.rows) < site.keyword.rows.max:
        part.row()
    base.keep()
    return base.rebuilt(part.row())


def _table_too_long(site: Site, base: Base) -> Broken:
    """The twin has as many rows as are allowed."""
    node = site.node(base, lambda each: each.rows)
    assert site.keyword.rows and site.keyword.rows.max is not None
    longer = _stretched(node, site.keyword.rows.max + 1)
    base.valid = base.valid.swap(node, [longer.swap(longer.rows[1], [])])
    return base.changed(node, longer, at=longer.rows[-1])


def _stretched(table: Node, count: int) -> Node:
    """The same curve, with further rows on the line between its first two."""
    first, *rest = table.rows
    steps = count - len(rest)
    # A single row can only be continued.
    ends = rest[0].values if rest else (number(_amount(first.value) + steps), *first.values[1:])
    between = (
        Entry(
            tuple(_between(a, b, step / steps) for a, b in zip(first.values, ends, strict=True)),
            first.form,
        )
        for step in range(1, steps)
    )
    return with_rows(table, [first, *between, *rest])


def _amount(value: Value) -> Decimal:
    return value.amount if isinstance(value, Number) else Decimal(0)


def _between(first: Value, last: Value, share: float) -> Value:
    if not isinstance(first, Number) or not isinstance(last, Number):
        return None
    return number(float(first) + (float(last) - float(first)) * share, first.unit, 8)
