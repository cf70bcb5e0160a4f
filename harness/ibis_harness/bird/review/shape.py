"""What a draft changes in the tree of keywords and in the syntax, as differences."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from ibis_harness.bird.blocks import Block
from ibis_harness.bird.impact.changes import Change
from ibis_harness.bird.impact.words import changed
from ibis_harness.rendering import syntax
from ibis_spec import Field, Keyword, Line, Profile
from ibis_spec.derived import bounds

_MEMBER = "\u00b7 "


def tree(before: Profile, after: Profile, changes: Sequence[Change]) -> Iterator[Block]:
    names = {each.name for each in changes if each.kind == "keyword"}
    ids = {id for p in (before, after) for id, e in p.keywords.items() if f"[{e.name}]" in names}
    ids = {id for id in ids if before.keywords.get(id) != after.keywords.get(id)}
    if ids:
        shown = _with_ancestors(ids, before, after)
        old, new = (list(_lines(each, ids, shown)) for each in (before, after))
        kept = (each for each in difference(old, new) if each[0] != " " or _MEMBER not in each)
        yield Block("diff", "\n".join(kept))
    for kind in ("keyword", "limit", "file kind", "table"):
        listed = [
            e for e in changes if e.kind == kind and (kind != "keyword" or e.how == "changed")
        ]
        yield from [Block("subheading", f"{kind.capitalize()}s")] * bool(listed)
        yield from changed(listed, verbose=True)


def grammar(changes: Sequence[syntax.Change]) -> Iterator[Block]:
    pairs = (((e.before or "").splitlines(), (e.after or "").splitlines()) for e in changes)
    if changes:
        yield Block("diff", "\n\n".join("\n".join(difference(*each)) for each in pairs))
        yield Block("text", syntax.LEGEND)


def difference(old: Sequence[str], new: Sequence[str]) -> Iterator[str]:
    for how, start, end, first, last in SequenceMatcher(None, old, new, False).get_opcodes():
        yield from (f"{' ' if how == 'equal' else '-'} {each}" for each in old[start:end])
        yield from (f"+ {each}" for each in new[first:last] if how != "equal")


def _with_ancestors(ids: set[str], *profiles: Profile) -> set[str]:
    found = list(ids)
    for id in found:
        keywords = (each.keywords[id] for each in profiles if id in each.keywords)
        found += {parent for each in keywords for parent in each.parents} - set(found)
    return set(found)


def _lines(profile: Profile, ids: set[str], shown: set[str]) -> Iterator[str]:
    def below(parent: str, above: tuple[str, ...]) -> Iterator[str]:
        for each in sorted(profile.children(parent), key=lambda each: each.id):
            if each.id in shown and each.id not in above and not each.unsupported:
                indent = "  " * (len(above) + 1)
                yield f"{indent}[{each.name}]" + f"  {_standing(each, parent)}" * (each.id in ids)
                yield from (f"{indent}  {_MEMBER}{e}" for e in _members(each) if each.id in ids)
                yield from below(each.id, (*above, each.id))

    for kind in (each for each in profile.files if each in shown or "*" in shown):
        yield f"{kind} file"
        yield from below(kind, ())


def _standing(keyword: Keyword, parent: str) -> str:
    times = {1: "once", None: "may repeat"}.get(keyword.max, f"at most {keyword.max} times")
    is_required = not {parent, "*"}.isdisjoint(keyword.required)
    end = f", closed by [{keyword.end}]" * bool(keyword.end)
    return f"{'required' if is_required else 'optional'}, {times}{end}"


def _members(keyword: Keyword) -> Iterator[str]:
    if keyword.argument:
        yield f"argument: {_line(keyword.argument)}"
    if headings := (*keyword.headings, *keyword.optional_headings, *keyword.unordered_headings):
        yield f"headings: {' '.join(headings)}"
    for name, each in keyword.parameters.items():
        flags = ", required" * each.required + ", may repeat" * each.repeat
        yield f"{name}{' =' * each.equals} {_line(each.line)}{flags}"
    for field in keyword.rows.line.fields if keyword.rows else ():
        yield f"column {field.name}: {_field(field)}"


def _line(line: Line) -> str:
    return " ".join(f"<{'' if line.lone else f'{e.name}: '}{_field(e)}>" for e in line.fields)


def _field(field: Field) -> str:
    facts = [
        " | ".join(field.choices) or field.type.replace("corners", "typ min max"),
        f"{field.max_length} characters at most" if field.max_length else "",
        bounds(field),
        "unique" * field.unique,
        " or ".join(f"a {each.field} of [{each.keyword}]" for each in field.refers_to),
    ]
    return ", ".join(filter(None, facts))
