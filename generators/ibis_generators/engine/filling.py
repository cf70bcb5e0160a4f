"""Gives a keyword its members: those that it must have, those asked for, and some by chance."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import partial

from ibis_generators.engine import generic
from ibis_generators.engine.assertions import asserted, names_read
from ibis_generators.engine.members import Members, matches
from ibis_generators.engine.part import Course, Part
from ibis_generators.engine.requests import Request
from ibis_generators.values.written import Value
from ibis_spec import Field, IbisError, standard

# A draft's keyword may stand under itself. Nothing is added by chance below this depth.
_DEEPEST = 6


class FilledPart(Part):
    def settle(
        self, among: Mapping[str, Iterable[str]] | None = None, without: Iterable[str] = ()
    ) -> None:
        features = self.menu.features.values()
        barred = frozenset(without).union(
            e.name for e in features if e.applies and not e.applies(self)
        )
        given = {name: list(values) for name, values in (among or {}).items()}
        have = self.members
        variants = [
            each
            for each in self.menu.variants
            if all(
                self.value(name) == each.settings[name] for name in each.settings if name in have
            )
            and matches(each.settings, {k: v for k, v in given.items() if k in each.settings})
        ]
        if have or barred:
            variants = [each for each in variants if each.completed(have, barred) is not None]
        if not variants:
            raise IbisError(
                f"no [{self.keyword.name}] of IBIS {self.profile.version} keeps all its rules",
                hint="a draft's rules contradict each other, or `without` bars something required",
            )
        courses = [Course(each, barred, (), ()) for each in variants]
        for request in self.build.requests:
            if self.id in request.steps:
                courses = (
                    list(filter(None, (_taking(self, each, request) for each in courses)))
                    or courses
                )
        self.course = course = self.draw.choice(courses)
        for name, value in course.variant.settings.items():
            if value is not None and name not in have:
                self.set(name, value)

    def allows(self, name: str) -> bool:
        course = _course(self)
        feature = course.variant.features.get(name)
        return (
            feature is not None
            and course.barred.isdisjoint([name, *feature.needs])
            and course.variant.has_room(self.members, name)
            and (bool(feature.make) or generic.has_values(self, name))
            and _completed(self, course, name) is not None
        )

    def make(self, name: str) -> None:
        if not (feature := self.menu.features.get(name)):
            raise IbisError(f"{name} cannot be generated under [{self.keyword.name}] as asked")
        self.need(*feature.needs)
        with self.build.beside(self):
            (feature.make or generic.make)(self, name)
        if name not in self.menu.most:
            self.made.add(name)

    def fill(self, *, least: int = 0) -> Part:
        course = _course(self)
        stages = self.menu.stages
        for stage, options in stages.items():
            if options and len(self.lineage) < _DEEPEST:
                self.draw.repeat(
                    partial(_by_chance, self, options), self.leeway((2 * len(options) + 4) // 5)
                )
                _offer(self, options)
            for request in course.requests:
                if course.variant.features[request.steps[self.id]].stage == stage:
                    _grant(self, request)
            # Every variant takes up the same choices, so that shrinking can go from one to another.
            if len(self.menu.variants) > 1 or _owed(self, stage):
                self.draw.group(partial(_pay, self, stage))
        while len(self.members) < least:
            if not (allowed := [e for each in stages.values() for e in each if self.allows(e)]):
                break
            self.make(self.draw.choice(allowed))
            _pay(self, max(stages))
        return self

    def any_value(self, field: Field, name: str, used: Collection[Value] = ()) -> Value:
        return generic.value(self, field, name, used)


def _taking(part: Part, course: Course, request: Request) -> Course | None:
    """The course with one more request, if that goes with the others."""
    variant, step = course.variant, request.steps[part.id]
    if not request.suits(part.id, variant) or step in course.barred:
        return None
    if step in variant.settings:
        return course
    promised = tuple(dict.fromkeys(variant.adding(course.promised, step)))
    course = course._replace(requests=(*course.requests, request), promised=promised)
    return course if _completed(part, course) is not None else None


def _course(part: Part) -> Course:
    if not part.course:
        part.settle()
    assert part.course
    return part.course


def _completed(part: Part, course: Course, name: str | None = None) -> Members | None:
    have = part.members
    if name:
        have = course.variant.adding(have, name)
    have = (*have, *(each for each in course.promised if each not in have))
    return course.variant.completed(have, course.barred)


def _by_chance(part: Part, options: Sequence[str]) -> None:
    index = part.draw.choice(range(len(options)))
    name, possible = options[index], _course(part).variant.possible
    if name not in possible and (others := [each for each in options if each in possible]):
        name = others[index % len(others)]
    part.draw.group(lambda: not part.build.is_full and part.allows(name) and part.make(name))


def _offer(part: Part, options: Sequence[str]) -> None:
    """Make every other keyword that a draft's expression reads, which may hold only with it."""
    focus, rules = part.build.focus, asserted(part.profile)
    if not rules or not (focus is None or focus):
        return
    read = names_read(rules)
    for name, child in part.menu.children.items():
        is_read = child.key in read and child.id in standard().data["keywords"]
        is_open = is_read and name in options and not part.has(name) and part.allows(name)
        if is_open and part.draw.choice([False, True]):
            part.draw.group(partial(part.make, name))


def _grant(part: Part, request: Request) -> None:
    # Each try grants at least one request, though perhaps another that does not go with this one.
    step = request.steps[part.id]
    for _ in part.build.requests:
        if request in part.build.requests and part.allows(step):
            part.draw.group(partial(part.make, step))


def _owed(part: Part, stage: int) -> str | None:
    """The first member, up to a stage, that the rules ask for and that is not there."""
    course, have = _course(part), part.members
    completed = _completed(part, course) or ()
    owed = [
        each
        for each in course.variant.features.values()
        if each.stage <= stage and completed.count(each.name) > have.count(each.name)
    ]
    return min(owed, key=lambda each: each.stage).name if owed else None


def _pay(part: Part, stage: int) -> None:
    while name := _owed(part, stage):
        before = part.members.count(name)
        part.make(name)
        if part.members.count(name) == before:
            raise IbisError(f"the feature {name} of [{part.keyword.name}] did not add {name}")
