"""The file of each number. It depends on the seed and the number alone, so any process can make it.

Chance alone reaches a rare keyword only in a large file, where a parser's commoner faults hide it.
So half of the legal files, and every faulty one, aim at each keyword or rule in turn.
"""

import hashlib
import random
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from fnmatch import fnmatchcase
from functools import cached_property
from itertools import islice
from typing import TypeVar

from ibis_generators.values.seeding import Seed
from ibis_harness.fuzzing.recipes import Recipe, Setting
from ibis_harness.fuzzing.scope import Scope
from ibis_harness.fuzzing.specimens import Specimen, make
from ibis_spec import Profile

T = TypeVar("T")
_Aims = list[tuple[str, list[Setting]]]

VALID, RESPELLED, FAULTY = SORTS = ("valid", "respelled", "faulty")
# So many numbers in a row with no new file mean that the scope has no more.
BARREN = 500
_TRIES = 4


class Schedule:
    """`sizes` has the values to choose from, in rising order.

    The first `warm_up` numbers grow from the least of them to all. A fault that is first seen in a
    small file is quickly shrunk, and is then known when a large file shows it.
    """

    def __init__(
        self,
        scope: Scope,
        seed: int,
        sorts: Sequence[str],
        sizes: Sequence[float],
        warm_up: int = 0,
    ) -> None:
        self.scope, self.seed, self.sizes, self._warm_up = scope, seed, sizes, warm_up
        self.sorts = [each for each in sorts if each != RESPELLED or scope.respellings]

    def specimen(self, number: int) -> Specimen | None:
        """None if what the number aims at is outside the scope, or cannot be generated."""
        made = (make(each, self.scope) for each in self._recipes(number))
        return next(filter(None, made), None)

    def _recipes(self, number: int) -> Iterator[Recipe]:
        source = random.Random(f"{self.seed}/{number}")
        turn, place = divmod(number, len(self.sorts))
        sort = self.sorts[place]
        reached = 1 + len(self.sizes) * number // self._warm_up if self._warm_up else None
        choices = Seed(f"{self.seed}/{number}/file", _pick(source, self.sizes[:reached]))
        if sort == FAULTY:
            for rule, settings in self._rules[turn % max(len(self._rules), 1) :][:1]:
                for setting in islice(self._some(source, settings), _TRIES):
                    yield Recipe(setting, lean=number < self._warm_up, rule=rule, choices=choices)
            return
        names = self._respellings(source, turn) if sort == RESPELLED else []
        respellings = tuple((e, Seed(f"{self.seed}/{number}/{e}")) for e in names)
        base = Recipe(self.scope.settings[0], choices=choices, respellings=respellings)
        if turn % 2 and not self.scope.having:
            # Valid and respelled files start at different requests.
            start = len(self._requests) // 2 if names else 0
            request, settings = self._requests[(start + turn // 2) % len(self._requests)]
            aimed = base._replace(having=(request,), lean=True)
            yield from self._placed(aimed, source, settings, _TRIES)
        free = base._replace(having=self.scope.having)
        yield from self._placed(free, source, self.scope.settings, len(self.scope.settings))

    def _placed(
        self, recipe: Recipe, source: random.Random, settings: Sequence[Setting], tries: int
    ) -> Iterator[Recipe]:
        first, *others = self.scope.kinds
        kinds = [first, *_shuffled(source, others)]
        if source.random() < 0.25:
            kinds.reverse()
        for setting in islice(self._some(source, settings), tries):
            yield from (recipe._replace(setting=setting, kind=each) for each in kinds)

    def _some(self, source: random.Random, settings: Sequence[Setting]) -> Iterator[Setting]:
        """The settings in some order. The many drafts of 1994 must not crowd out the standard."""
        first, others = settings[0], _shuffled(source, settings)
        chance = source.random()
        if chance < 0.25:
            return iter(dict.fromkeys([first, *others]))
        if chance < 0.7:
            others.sort(key=lambda each: each.drafts != first.drafts)
        return iter(others)

    def _respellings(self, source: random.Random, turn: int) -> list[str]:
        """Each in turn, and often alone: a parser that refuses one would hide the others."""
        names = self._in_turn(self.scope.respellings)
        more = _shuffled(source, names)[: _pick(source, [0, 0, 0, 1, 2, 4, 8])]
        return _shuffled(source, list(dict.fromkeys([names[turn // 2 % len(names)], *more])))

    @cached_property
    def _requests(self) -> _Aims:
        return self._aims(_requests)

    @cached_property
    def _rules(self) -> _Aims:
        aims = self._aims(lambda p: (e.id for e in p.rules.values() if e.severity == "error"))
        return [each for each in aims if any(fnmatchcase(each[0], p) for p in self.scope.rules)]

    def _aims(self, names: Callable[[Profile], Iterable[str]]) -> _Aims:
        """Each name, with the settings that have it."""
        found = defaultdict(list)
        for setting in self.scope.settings:
            for name in names(setting.profile):
                found[name].append(setting)
        return [(name, found[name]) for name in self._in_turn(found)]

    def _in_turn(self, names: Iterable[str]) -> list[str]:
        return sorted(names, key=lambda e: hashlib.sha256(f"{self.seed}/{e}".encode()).digest())


def _requests(profile: Profile) -> Iterator[str]:
    for id, keyword in profile.keywords.items():
        if not keyword.unsupported:
            yield id
            for name, parameter in keyword.parameters.items():
                choices = parameter.line.fields[0].choices
                yield from [f"{id}.{name}={each}" for each in choices] or [f"{id}.{name}"]


# Of all the methods of a source, only `random` gives the same stream in every release of Python.
def _pick(source: random.Random, options: Sequence[T]) -> T:
    return options[int(source.random() * len(options))]


def _shuffled(source: random.Random, items: Sequence[T]) -> list[T]:
    return sorted(items, key=lambda _: source.random())
