"""Gives a keyword its members: those that it must have, those asked for, and some by chance."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from ibis_generators.engine import generic
from ibis_generators.engine.members import Members, Variant, matches
from ibis_generators.engine.requests import Wish
from ibis_spec import IbisError

if TYPE_CHECKING:
    from ibis_generators.engine.part import Part

# A draft's keyword may stand under itself. Nothing is added by chance below this depth.
_DEEPEST = 6


class Course(NamedTuple):
    """What is settled for one keyword."""

    variant: Variant
    barred: frozenset[str]
    # The wishes that it has taken on, and the members that these call for.
    wishes: Sequence[Wish]
    promised: Members


def settle(part: "Part", among: Mapping[str, Iterable[str]], without: frozenset[str]) -> Course:
    features = part.menu.features.values()
    barred = without.union(e.name for e in features if e.applies and not e.applies(part))
    given = {name: list(values) for name, values in among.items()}
    have = part.members
    variants = [
        each
        for each in part.menu.variants
        if all(part.value(name) == each.settings[name] for name in each.settings if name in have)
        and matches(each.settings, {k: v for k, v in given.items() if k in each.settings})
    ]
    if have or barred:
        variants = [each for each in variants if each.completed(have, barred) is not None]
    if not variants:
        raise IbisError(
            f"no [{part.keyword.name}] of IBIS {part.profile.version} keeps all its rules",
            hint="a draft's rules contradict each other, or `without` bars something required",
        )
    courses = [Course(each, barred, (), ()) for each in variants]
    for wish in part.build.wishes:
        if part.id in wish.steps:
            courses = list(filter(None, (_taking(part, each, wish) for each in courses))) or courses
    part.course = course = part.dice.pick(courses)
    for name, value in course.variant.settings.items():
        if value is not None and name not in have:
            part.set(name, value)
    return course


def _taking(part: "Part", course: Course, wish: Wish) -> Course | None:
    """The course with one more wish, if that goes with the others."""
    variant, step = course.variant, wish.steps[part.id]
    if not wish.suits(part.id, variant) or step in course.barred:
        return None
    if step in variant.settings:
        return course
    promised = tuple(dict.fromkeys(variant.adding(course.promised, step)))
    course = course._replace(wishes=(*course.wishes, wish), promised=promised)
    return course if _completed(part, course) is not None else None


def _course(part: "Part") -> Course:
    return part.course or settle(part, {}, frozenset())


def _completed(part: "Part", course: Course, name: str | None = None) -> Members | None:
    have = part.members
    if name:
        have = course.variant.adding(have, name)
    have = (*have, *(each for each in course.promised if each not in have))
    return course.variant.completed(have, course.barred)


def allows(part: "Part", name: str) -> bool:
    course = _course(part)
    feature = course.variant.features.get(name)
    return (
        feature is not None
        and course.barred.isdisjoint([name, *feature.needs])
        and course.variant.has_room(part.members, name)
        and (bool(feature.make) or generic.has_values(part, name))
        and _completed(part, course, name) is not None
    )


def make(part: "Part", name: str) -> None:
    if not (feature := part.menu.features.get(name)):
        raise IbisError(f"{name} cannot be generated under [{part.keyword.name}] as asked")
    part.need(*feature.needs)
    with part.build.beside(part):
        (feature.make or generic.make)(part, name)
    if name not in part.menu.most:
        part.made.add(name)


def fill(part: "Part", least: int) -> None:
    course = _course(part)
    focus = part.build.focus
    is_open = len(part.lineage) < _DEEPEST and (
        focus is None or any(each.id in focus for each in part.lineage)
    )
    stages = part.menu.stages
    for stage, options in stages.items():
        if is_open and options and not part.build.is_full:
            part.dice.repeat(partial(_by_chance, part, options), (2 * len(options) + 4) // 5)
        for wish in course.wishes:
            if course.variant.features[wish.steps[part.id]].stage == stage:
                _grant(part, wish)
        # Every variant takes up the same choices, so that shrinking can go from one to another.
        if len(part.menu.variants) > 1 or _owed(part, stage):
            part.dice.together(partial(_pay, part, stage))
    while len(part.members) < least:
        if not (allowed := [e for each in stages.values() for e in each if allows(part, e)]):
            break
        make(part, part.dice.pick(allowed))
        _pay(part, max(stages))


def _by_chance(part: "Part", options: Sequence[str]) -> None:
    index = part.dice.between(0, len(options) - 1)
    name, possible = options[index], _course(part).variant.possible
    if name not in possible and (others := [each for each in options if each in possible]):
        name = others[index % len(others)]
    if not part.build.is_full and allows(part, name):
        part.dice.varied(partial(make, part, name))


def _grant(part: "Part", wish: Wish) -> None:
    # Each try grants at least one wish, though perhaps another that does not go with this one.
    step = wish.steps[part.id]
    for _ in part.build.wishes:
        if wish in part.build.wishes and allows(part, step):
            part.dice.together(partial(make, part, step))


def _owed(part: "Part", stage: int) -> str | None:
    """The first member, up to a stage, that the rules ask for and that is not there."""
    course, have = _course(part), part.members
    completed = _completed(part, course) or ()
    owed = [
        each
        for each in course.variant.features.values()
        if each.stage <= stage and completed.count(each.name) > have.count(each.name)
    ]
    return min(owed, key=lambda each: each.stage).name if owed else None


def _pay(part: "Part", stage: int) -> None:
    while name := _owed(part, stage):
        before = part.members.count(name)
        make(part, name)
        if part.members.count(name) == before:
            raise IbisError(f"the feature {name} of [{part.keyword.name}] did not add {name}")
