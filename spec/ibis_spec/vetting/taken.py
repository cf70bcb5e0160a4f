"""Names that a draft gives and that something else has already, in any letter case."""

from collections.abc import Iterable, Iterator

from ibis_spec.definitions import Keyword, normal
from ibis_spec.demands import parts_of
from ibis_spec.manifest import KeyPath
from ibis_spec.vetting.change import Change, Flaw, columns_of, error, lines_of, warning

# What a name is compared by, where the manifest has it, and what a message calls it.
_Claim = tuple[str, KeyPath, str]


def flaws(change: Change) -> Iterator[Flaw]:
    for keyword in change.keywords():
        yield from _redefined(change, keyword)
        yield from of_names(change, keyword)
        yield from _of_members(change, keyword)
    for rule in change.rules():
        entry, old = change.entry("rules", rule.id), change.before.rules.get(rule.id)
        is_whole = "statement" in entry and "keyword" in entry and parts_of(entry)
        if old and is_whole and not entry.get("replace"):
            advice = "choose another id, or write replace = true to take its place"
            said = f'the rule {rule.id} exists already ("{old.statement[:60]}"); {advice}'
            yield (warning if old.derived else error)(["rules", rule.id], said)


def _redefined(change: Change, keyword: Keyword) -> Iterator[Flaw]:
    keys, entry = ["keywords", keyword.id], change.entry("keywords", keyword.id)
    old = change.before.keywords.get(keyword.id)
    if old is None or old.unsupported or entry.get("replace"):
        return
    if "parents" in entry and not set(entry) <= {"parents", "required", "clause"}:
        yield error(
            keys,
            f"IBIS {change.before.version} already has [{old.name}], and the two definitions are"
            " merged; to redefine it write replace = true, and to extend it leave out parents",
        )
    for name in (each for each in keyword.parameters if each in old.parameters):
        written = change.entry(*keys, "parameters", name)
        was, now = (each.parameters[name].line.fields[0].type for each in (old, keyword))
        if "type" in written and was != now and not written.get("replace"):
            said = f"[{old.name}] already has {name}, of type {was}, and the two are merged"
            yield warning(
                [*keys, "parameters", name], f"{said}; to redefine it write replace = true"
            )


def of_names(change: Change, keyword: Keyword) -> Iterator[Flaw]:
    keys, profile = ["keywords", keyword.id], change.after
    entry = change.entry("keywords", keyword.id)
    others = [each for each in profile.keywords.values() if each.id != keyword.id]
    parents = profile.files if "*" in keyword.parents else keyword.parents
    siblings = {each.id for id in parents for each in profile.children(id)}
    own = {normal(each) for each in (keyword.name, *keyword.aliases)}
    for other in others:
        is_same = not own.isdisjoint(map(normal, (other.name, *other.aliases)))
        if is_same and (other.id in siblings or other.name != keyword.name):
            said = f'[{keyword.name}] is another spelling of [{other.name}]; its id is "{other.id}"'
            yield error(keys, said)
        elif other.id in siblings and other.key == keyword.key:
            said = f"[{keyword.name}] and [{other.name}] are both {keyword.key} in dump"
            yield error(keys, f"{said}; give this one another key")
        if other.end and normal(other.end) in own:
            yield error(keys, f"[{other.end}] closes [{other.name}] already")
        is_shared = keyword.end and other.end and normal(keyword.end) == normal(other.end)
        if is_shared and "end" in entry and not keyword.unsupported:
            yield error([*keys, "end"], f"[{other.end}] closes [{other.name}] already")
    if keyword.end and (taken := profile.named(keyword.end)):
        yield error([*keys, "end"], f"[{taken[0].name}] is a keyword already")
    for id in (each for each in keyword.parents if each in profile.keywords):
        for name, parameter in profile.keywords[id].parameters.items():
            if parameter.key == keyword.key:
                said = f"[{keyword.name}] and {name} of [{id}] are both {keyword.key} in dump"
                yield error(keys, f"{said}; give one of them another key")


def _of_members(change: Change, keyword: Keyword) -> Iterator[Flaw]:
    at = ["keywords", keyword.id]
    # The standard's names come first, so that the flaw is placed at the draft's.
    written = change.entry(*at, "parameters")
    parameters = sorted(keyword.parameters.values(), key=lambda each: each.name in written)
    places = {each.name: [*at, "parameters", each.name] for each in parameters}
    spellings = ((n.lower(), places[p.name], n) for p in parameters for n in (p.name, *p.aliases))
    if respelt := list(_twice(spellings, "{1} is another spelling of {0}")):
        yield from respelt
        return
    keys: list[_Claim] = []
    if keyword.shape == "object":
        fields = keyword.argument.fields if keyword.argument else ()
        keys += [(each.name, at, "the argument") for each in fields]
        keys += [(keyword.rows.key, at, "the rows")] if keyword.rows else []
        kept = (c for c in change.after.children(keyword.id) if not change.entry("keywords", c.id))
        keys += [(each.key, at, f"[{each.name}]") for each in kept]
        keys += [(each.key, places[each.name], each.name) for each in parameters]
    yield from _twice(keys, "{1} and {0} are both {2} in dump; give one of them another key")
    for place, line in lines_of(keyword):
        names = ((each.name.lower(), place, each.name) for each in line.fields)
        yield from _twice(names, "the field {1} is another spelling of {0}")
    for column in columns_of(keyword):
        choices = ((each.lower(), column.keys, each) for each in column.field.choices)
        yield from _twice(choices, "the choice {1} is there already, as {0}")


def _twice(claims: Iterable[_Claim], message: str) -> Iterator[Flaw]:
    firsts: dict[str, str] = {}
    for key, keys, title in claims:
        if key in firsts:
            yield error(keys, message.format(firsts[key], title, key))
        firsts.setdefault(key, title)
