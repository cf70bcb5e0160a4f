"""Makes a failing file smaller by editing its recipe, never its text, so the truth stays known."""

import contextlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache

from ibis_generators.values.seeding import Seed, shrink
from ibis_harness.fuzzing.budget import Budget, Spent
from ibis_harness.fuzzing.recipes import Made, Recipe, strategy_of
from ibis_harness.fuzzing.scope import Scope
from ibis_harness.fuzzing.specimens import NotMade, Specimen, make
from ibis_harness.fuzzing.traits import Rank, Trait
from ibis_harness.fuzzing.trials import Symptom, Trial
from ibis_spec.definitions import slug

_MOST_TRIES = 1500
# No one disagreement takes more of a budget of time.
_SHARE_OF_TIME = 0.2
# A file that has more than this is first cut down, and only then asked for piece by piece.
_MOST_REQUESTS = 40


class _Stop(BaseException):
    """Hypothesis would take any other exception for the failure that it is to shrink."""


def _made(recipe: Recipe, scope: Scope, made: Made | None = None) -> Specimen | None:
    try:
        return make(recipe, scope, made)
    except NotMade:
        return None


remake = lru_cache(maxsize=2048)(_made)


def plainer(recipe: Recipe, plainest: Recipe) -> Iterator[Recipe]:
    """Recipes that ask for less, the boldest first."""
    first, ways, having = plainest.setting, recipe.respellings, recipe.having
    yield plainest._replace(respellings=ways)
    yield Recipe(recipe.setting, recipe.kind, respellings=ways)
    yield recipe._replace(setting=first, choices=())
    yield recipe._replace(choices=())
    yield recipe._replace(respellings=())
    for at, (name, _) in enumerate(ways):
        for rest in ((), ((name, ()),)):
            yield recipe._replace(respellings=(*ways[:at], *rest, *ways[at + 1 :]))
    for at, request in enumerate(having):
        for less in ((), (request.partition(".")[0],)):
            yield recipe._replace(having=(*having[:at], *less, *having[at + 1 :]))
    yield recipe._replace(setting=first)
    yield recipe._replace(setting=recipe.setting._replace(drafts=first.drafts))


class Shrinker:
    """`best` is always a trial that shows the symptom, so it can be stopped at any time."""

    def __init__(
        self,
        trial: Trial,
        symptom: Symptom,
        scope: Scope,
        budget: Budget,
        examine: Callable[[Specimen], Trial],
    ) -> None:
        self.best = trial
        self._enough: frozenset[Trait] = frozenset()
        """Traits that bring the symptom about in a file that is otherwise the plainest."""
        self._cleared: frozenset[Trait] = frozenset()
        """Traits of `best` without which the symptom was seen too."""
        self.finished = False
        self._symptom, self._scope, self._budget, self._examine = symptom, scope, budget, examine
        self._size = self._size_of(trial.specimen)
        self._tried: set[Recipe] = set()
        self._tries = 0
        self._deadline = budget.elapsed + _SHARE_OF_TIME * budget.seconds

    def run(self, is_known: Callable[[Specimen], bool]) -> None:
        """Shrink until nothing helps, or until the file is one that has been shrunk before."""

        def is_done() -> bool:
            return is_known(self.best.specimen) or self._is_exhausted()

        for step in (self._simplify, self._rebuild, self._shrink_choices, self._rebuild):
            if not is_done():
                step()
        self.finished = not self._is_exhausted()
        if not (self._symptom.on_illegal or self.best.specimen.recipe.respellings):
            self._clear()

    def _is_exhausted(self) -> bool:
        return self._tries >= _MOST_TRIES or self._budget.elapsed >= self._deadline

    def _simplify(self) -> None:
        while any(map(self._gains, plainer(self.best.specimen.recipe, self._scope.plainest))):
            pass

    def _shrink_choices(self) -> None:
        """What depends on a value is left to Hypothesis."""
        recipe = self.best.specimen.recipe
        if isinstance(recipe.choices, Seed) or not recipe.choices:
            return

        def fails(made: Made) -> bool:
            try:
                specimen = self._make(recipe, made)
                if self._is_exhausted():
                    raise Spent
                is_small = specimen and self._size_of(specimen) <= self._size
                return bool(specimen and is_small and self._fails(specimen))
            except Spent:
                raise _Stop from None

        with contextlib.suppress(_Stop):
            shrink(strategy_of(recipe, self._scope.without), recipe.choices, fails)
        self._budget.check()

    def _gains(self, recipe: Recipe) -> bool:
        if recipe in self._tried or (self._symptom.on_illegal and not recipe.rule):
            return False
        specimen = self._make(recipe)
        return bool(specimen and self._size_of(specimen) < self._size and self._fails(specimen))

    def _make(self, recipe: Recipe, made: Made | None = None) -> Specimen | None:
        self._budget.check()
        if self._is_exhausted():
            return None
        self._tried.add(recipe)
        self._tries += 1
        return _made(recipe, self._scope, made) if made else remake(recipe, self._scope)

    def _fails(self, specimen: Specimen) -> bool:
        trial = self._examine(specimen)
        if self._symptom not in trial.symptoms:
            return False
        if (size := self._size_of(specimen)) < self._size:
            self.best, self._size = trial, size
        return True

    def _rebuild(self) -> None:
        """Ask for the plainest file that has as few as will do of the things that this one has.

        No edit of the choices can move a keyword from the second model to the first.
        """
        if self._symptom.on_illegal or (self._enough and self._enough <= self.best.specimen.traits):
            return
        now = self.best.specimen
        traits = [each for each in _ranked(_beyond_plain(now, self._scope), now) if each.request]
        is_few = len(traits) <= _MOST_REQUESTS
        for trait in traits:
            if (is_few or trait.rank is Rank.KEYWORD) and self._suffice([trait]):
                return
        # A value is often misread because of one other keyword.
        keywords = [each for each in traits if each.rank is Rank.KEYWORD]
        for own in (each for each in traits if self._is_misread(each)):
            if any(self._suffice([own, each]) for each in keywords if each != own):
                return
        if is_few and len(traits) > 1 and self._suffice(traits):
            for trait in reversed(traits):
                self._suffice(sorted(self._enough - {trait}))

    def _is_misread(self, trait: Trait) -> bool:
        name = slug(trait.request.rpartition(".")[2], "_")
        return self._symptom.is_value and self._symptom.key.endswith(f"/{name}")

    def _suffice(self, traits: Sequence[Trait]) -> bool:
        now, having = self.best.specimen.recipe, tuple(each.request for each in traits)
        asking = Recipe(now.setting, now.kind, having, lean=True, respellings=now.respellings)
        plainest = self._scope.plainest
        for recipe in dict.fromkeys(
            [asking._replace(setting=plainest.setting, kind=plainest.kind), asking]
        ):
            if traits and (specimen := self._make(recipe)) and self._fails(specimen):
                self._enough = frozenset(traits)
                return True
        return False

    def _clear(self) -> None:
        """A file with [Ramp] must have an I-V table, but the parser may fail on [Ramp] alone."""
        now = self.best.specimen
        suspects = [each for each in _beyond_plain(now, self._scope) if each.rank is Rank.KEYWORD]
        ids = now.recipe.setting.profile.keywords
        for trait in _ranked(suspects, now):
            others = sorted(e.request for e in suspects if e != trait and e not in self._cleared)
            if others and trait not in self._cleared and trait.request in ids:
                probe = Recipe(now.recipe.setting, now.recipe.kind, tuple(others), lean=True)
                made = self._make(probe._replace(without=(trait.request,)))
                if made and self._symptom in self._examine(made).symptoms:
                    self._cleared |= now.traits - made.traits

    def needs(self) -> frozenset[Trait]:
        """What the symptom was not seen without, but for what comes with one of its keywords."""
        now = self.best.specimen
        if self._enough and self._enough <= now.traits - self._cleared:
            return self._enough
        left = _beyond_plain(now, self._scope) - self._cleared
        keywords = [each for each in _ranked(left, now) if each.rank is Rank.KEYWORD]
        for trait in keywords[:_MOST_REQUESTS]:
            least = Recipe(now.recipe.setting, now.recipe.kind, (trait.request,), lean=True)
            if trait in left and (made := remake(least, self._scope)):
                left -= made.traits - {trait}
        return left

    def _size_of(self, specimen: Specimen) -> tuple[int, ...]:
        recipe, settings = specimen.recipe, self._scope.settings
        return (
            len(recipe.respellings),
            # An older version may save a line, but its verdicts are further from the text.
            recipe.setting != settings[0],
            self._symptom.case_in(specimen).lines,
            len(specimen.traits),
            settings.index(recipe.setting) if recipe.setting in settings else len(settings),
            bool(recipe.rule),
            len(recipe.having),
            sum(map(len, self._symptom.case_in(specimen).contents.values())),
            # The simplest choices need no more shrinking.
            bool(recipe.choices),
        )


def _beyond_plain(specimen: Specimen, scope: Scope) -> frozenset[Trait]:
    """What a file has that the plainest one of its setting and kind has not."""
    plain = remake(Recipe(specimen.recipe.setting, specimen.recipe.kind), scope)
    return specimen.traits - plain.traits if plain else specimen.traits


def _ranked(traits: Iterable[Trait], specimen: Specimen) -> list[Trait]:
    """Of two keywords that bring each other, the one that is declared first names the cause."""
    order = {id: at for at, id in enumerate(specimen.recipe.setting.profile.keywords)}
    return sorted(traits, key=lambda each: (each.rank, order.get(each.request, len(order)), each))
