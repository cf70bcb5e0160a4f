"""Values for fields that refer to other keywords."""

from collections.abc import Collection, Iterator

from hypothesis import reject

from ibis_generators.engine.part import Part
from ibis_generators.output.tree import member_name
from ibis_generators.values.written import Value, words
from ibis_spec import Field, IbisError, Reference


def draw(part: Part, field: Field, used: Collection[Value]) -> Value:
    """A name that the file defines. If none is left, the file is given one more."""
    references = [each for each in field.refers_to if part.build.plan.has(each.keyword)]

    def names() -> list[Value]:
        found = dict.fromkeys(name for each in references for name in defined(part, each))
        most = field.max_length
        short = (each for each in found if most is None or len(words(each)[0]) <= most)
        return [each for each in short if each not in used]

    for reference in references:
        if not names():
            _supply(part, reference)
    if options := names() or [each for each in field.reserved if each not in used]:
        return part.draw.choice(options)
    if not can_refer(part, field):
        reject()
    targets = " or ".join(f"[{each.keyword}]" for each in field.refers_to)
    raise IbisError(f"[{part.keyword.name}] refers to {targets}, which cannot be generated for it")


def can_refer(part: Part, field: Field) -> bool:
    """Whether a keyword under this one has a place for the names that a field needs."""
    references = [each for each in field.refers_to if part.build.plan.has(each.keyword)]
    return not references or bool(field.reserved) or any(_holder(part, e) for e in references)


def defined(part: Part, reference: Reference) -> Iterator[Value]:
    """The names that a reference in this keyword may use."""
    holder = _holder(part, reference)
    reserved = _reserved(part, reference)
    for target in holder.all(reference.keyword) if holder else ():
        lines = [*([target.argument] if target.argument else []), *target.rows]
        for fields in (each.fields for each in lines):
            if all(fields.get(name) in values for name, values in reference.where.items()):
                name = fields.get(reference.field)
                if name is not None and name not in reserved:
                    yield name


def _holder(part: Part, reference: Reference) -> Part | None:
    parents = part.profile.keywords[reference.keyword].parents
    return next((each for each in (*part.lineage, *part.related) if each.id in parents), None)


def _reserved(part: Part, reference: Reference) -> Collection[str]:
    rows = part.profile.keywords[reference.keyword].rows
    fields = rows.line.fields if rows else ()
    return next((each.reserved for each in fields if each.name == reference.field), ())


def _supply(part: Part, reference: Reference) -> None:
    holder = _holder(part, reference)
    if not holder or part.build.supplying > 3:
        return
    names = part.build.names
    was_plain, names.only_plain = names.only_plain, True
    part.build.supplying += 1
    part.build.plan.features.suppliers.get(reference.keyword, [_supply_from_data])[0](
        holder, reference
    )
    part.build.supplying -= 1
    names.only_plain = was_plain


def _supply_from_data(holder: Part, reference: Reference) -> None:
    keyword = holder.profile.keywords[reference.keyword]
    member = member_name(keyword)
    is_column = keyword.rows and any(e.name == reference.field for e in keyword.rows.line.fields)
    if holder.allows(member) and not (is_column and holder.has(member)):
        holder.make(member)
    target = holder.child(reference.keyword)
    if target and keyword.rows and is_column and not holder.menu.features[member].make:
        field = next(each for each in keyword.rows.line.fields if each.name == reference.field)
        given: dict[str, Value] = {name: each[0] for name, each in reference.where.items()}
        if field.name not in given and field.type == "word" and not field.refers_to:
            given[field.name] = holder.build.names.plain(field.name[0], field.max_length)
        if keyword.rows.max is None or len(target.rows) < keyword.rows.max:
            target.row(width=len(keyword.rows.line.fields), **given)
