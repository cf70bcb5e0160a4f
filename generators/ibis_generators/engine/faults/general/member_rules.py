"""Members that a rule needs and that are absent, that it forbids, or that are out of order."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ibis_generators.engine.assertions import asserted, names_read
from ibis_generators.engine.faults.base import Base, Broken, members
from ibis_generators.engine.faults.declarations import Fault
from ibis_generators.engine.faults.edits import moved
from ibis_generators.engine.faults.general.sites import Site
from ibis_generators.engine.members import Members, Settings, Variant, matches
from ibis_generators.engine.part import Part
from ibis_generators.engine.solving import solve
from ibis_generators.output.tree import Element, Node, member_of
from ibis_spec import Check, Rule, standard


class Breach(NamedTuple):
    """How one demand of a rule is broken in a keyword that keeps it."""

    site: Site
    rule: Rule
    check: Check
    settings: Settings
    # What the valid keyword has, what it then loses, and what it is given.
    has: Members
    drop: Members = ()
    add: Members = ()

    def fits(self, part: Part) -> bool:
        is_set = all(part.value(name) == value for name, value in self.settings.items())
        return is_set and all(map(part.has, self.has))


def faults(site: Site) -> Iterator[Fault]:
    for rule in site.profile.stated.values():
        if site.keyword.id in rule.keywords and rule.severity == "error":
            for check in rule.checks:
                for settings in _settings(site, check):
                    for trigger in check.when or [None]:
                        start = Breach(site, rule, check, settings, (trigger,) if trigger else ())
                        yield from (_fault(name, each) for name, each in _breaches(start))


def expressions(site: Site) -> Iterator[Fault]:
    def broken(rule: str, base: Base) -> Broken:
        place = solve(base.build, base.valid.entry, rule)
        return Broken(base.rebuilt().example, place)

    for rule in (each for each in asserted(site.profile) if site.keyword.id in each.keywords):
        # A rule on a keyword of the standard is mostly about one that the draft adds.
        text = repr(rule.assertions)
        named = (each.id for each in site.profile.keywords.values() if each.key in text)
        new = [each for each in named if each not in standard().data["keywords"]]
        having = (*[site.request()] * bool(site.parent), *new)
        # A search cannot add a line that the keyword's other sub-parameters rule out.
        read, parameters = names_read([rule]), site.keyword.parameters.values()
        lines = [(site.request(e.name),) for e in parameters if e.repeat and e.key in read]
        for more in [(), *lines]:
            asked = (*having, *more)
            yield site.fault(rule.id, "searched", broken, rule.id, size="lean", having=asked)


def _settings(site: Site, check: Check) -> list[Settings]:
    """The values of the deciding sub-parameters under which a demand is made."""
    names = [*check.only_if, *check.except_if]
    if not names:
        return [{}]
    variants = site.plan.menu(site.keyword.id).variants
    distinct = dict.fromkeys(tuple(each.settings.get(name) for name in names) for each in variants)
    settings = (dict(zip(names, each, strict=True)) for each in distinct)
    return [each for each in settings if _is_made(check, each)]


def _is_made(check: Check, settings: Settings) -> bool:
    is_excepted = check.except_if and matches(settings, check.except_if)
    return matches(settings, check.only_if) and not is_excepted


def _breaches(start: Breach) -> Iterator[tuple[str, Breach]]:
    check, has = start.check, start.has
    for each in (each for each in check.needs if each not in has):
        yield "needed-member-dropped", start._replace(drop=(each,))
    if check.needs_any and not {*has} & {*check.needs_any}:
        yield "needed-member-dropped", start._replace(drop=check.needs_any)
    for each in check.forbids:
        yield "forbidden-member-added", start._replace(add=(each,))
    if check.min:
        yield "one-short", start._replace(drop=check.counted)
    for each in () if check.max is None else check.counted:
        others = [other for other in check.counted if other != each] or [each]
        yield "one-over", start._replace(has=(*has, others[0]), add=(each,))
    for pair in ((a, b) for a in check.earlier for b in check.later):
        yield "out-of-order", start._replace(has=(*has, *pair))


def _fault(name: str, breach: Breach) -> Fault:
    site, check = breach.site, breach.check
    given = [f"{key}={value}" for key, value in breach.settings.items() if value is not None]
    unset = [key for key, value in breach.settings.items() if value is None]
    barred = [*unset, *check.unless, *(each for each in breach.add if each in check.forbids)]
    having = [*map(site.request, (*given, *breach.has))] or [site.request()] * bool(site.parent)
    return site.fault(
        breach.rule.id,
        name,
        {"one-short": _one_short, "out-of-order": _out_of_order}.get(name, _changed),
        breach,
        having=tuple(having),
        without=tuple(site.request(e).rpartition(" > ")[2] for e in (*unset, *check.unless)),
        # Members that are there by chance may rest on what is dropped, or clash with what is added.
        size="least",
        place=(*breach.has, *breach.drop, *breach.add, *given),
        applies=lambda profile: _is_possible(breach, frozenset(barred)),
    )


def _is_possible(breach: Breach, barred: frozenset[str]) -> bool:
    """Whether a valid keyword can be made, and the change then breaks no other member rule."""
    menu = breach.site.plan.menu(breach.site.keyword.id)
    for variant in menu.variants:
        is_set = all(variant.settings.get(k) == value for k, value in breach.settings.items())
        if not is_set or not all(
            e in variant.features or e in variant.settings for e in breach.has
        ):
            continue
        have: Members = ()
        for each in (each for each in breach.has if each in variant.features):
            have = variant.adding(have, each)
        valid = variant.completed(have, barred)
        if valid is not None and _owed(breach, variant.settings, valid) is not None:
            return True
    return False


def _owed(breach: Breach, settings: Settings, valid: Members) -> list[str] | None:
    """What is added in all, so that the other rules are kept. None if they cannot be."""
    plan, keyword = breach.site.plan, breach.site.keyword
    menu, check = plan.menu(keyword.id), breach.check
    kept = [each for each in valid if each not in breach.drop]
    if check.min:
        kept += [each for each in valid if each in check.counted][: check.min - 1]
    added = list(breach.add)
    if check.max is not None:
        added *= check.max + 1 - sum(map(kept.count, check.counted))
    if any(each in menu.required and each not in kept for each in breach.drop):
        return None
    for each in breach.add:
        most = menu.most.get(each)
        if each not in menu.features or (most is not None and [*kept, *added].count(each) > most):
            return None
    rules = (e for e in plan.rules[keyword.id] if e.severity == "error" and e is not breach.rule)
    checks = [each for rule in rules for each in rule.checks]
    others = Variant(settings, menu.features.values(), checks, menu.most, ())
    whole = others.completed((*kept, *added), frozenset((*breach.drop, *check.unless)))
    return None if whole is None else [*_less(whole, (*kept, *added)), *added]


def _less(whole: Iterable[str], part: Iterable[str]) -> list[str]:
    left = list(whole)
    for each in part:
        left.remove(each)
    return left


def _changed(breach: Breach, base: Base) -> Broken:
    part = base.part(breach.site.keyword.id, where=breach.fits)
    assert part.course
    owed = _owed(breach, part.course.variant.settings, part.members)
    for each in base.pick([] if owed is None else [owed]):
        # Making one member may have made another.
        if not part.has(each) or part.menu.most[each] != 1:
            part.make(each)
    part.parameters = [each for each in part.parameters if member_of(each) not in breach.drop]
    part.children = [e for e in part.children if f"[{e.keyword.name}]" not in breach.drop]
    return base.rebuilt(_place(breach, part.frozen()))


def _place(breach: Breach, node: Node) -> Element:
    check = breach.check
    if breach.drop:
        return _first(members(node, *check.when), node)
    if breach.add[0] in check.forbids:
        return members(node, *check.forbids)[0]
    return members(node, *check.counted)[check.max or 0]


def _first(elements: Sequence[Element], otherwise: Element) -> Element:
    return elements[0] if elements else otherwise


def _one_short(breach: Breach, base: Base) -> Broken:
    node = base.part(breach.site.keyword.id, where=breach.fits).frozen()
    return base.dropped(*members(node, *breach.drop)[breach.check.min - 1 :], at=node)


def _out_of_order(breach: Breach, base: Base) -> Broken:
    node = base.part(breach.site.keyword.id, where=breach.fits).frozen()
    earlier, later = (members(node, each)[-1] for each in breach.has[-2:])
    return base.changed(node, moved(node, earlier, after=later), at=earlier)
