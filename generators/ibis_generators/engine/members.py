"""Finds sets of members that keep the member rules of a keyword."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, lru_cache

from ibis_generators.engine.features import Feature
from ibis_spec import Check

# The value of each sub-parameter that rules depend on. None if it is left out.
Settings = Mapping[str, str | None]
# One name for each line or keyword.
Members = tuple[str, ...]


def matches(settings: Settings, condition: Mapping[str, Sequence[str]]) -> bool:
    return all(settings.get(name) in values for name, values in condition.items())


class Variant:
    """What a keyword may hold once its deciding sub-parameters, such as Model_type, are set."""

    def __init__(
        self,
        settings: Settings,
        features: Iterable[Feature],
        checks: Iterable[Check],
        most: Mapping[str, int | None],
        required: Members,
    ) -> None:
        self.settings = settings
        suited = {each.name: each for each in features if matches(settings, each.only_if)}
        self.features = {
            name: each
            for name, each in suited.items()
            if name not in settings and all(needed in suited for needed in each.needs)
        }
        self._checks = [
            each
            for each in checks
            if matches(settings, each.only_if)
            and not (each.except_if and matches(settings, each.except_if))
        ]
        self._most = most
        self._base = (*(name for name, value in settings.items() if value is not None), *required)
        self._closed = lru_cache(maxsize=512)(self._close)

    @cached_property
    def possible(self) -> frozenset[str]:
        """The features that go with what the keyword must have."""
        least = self.completed(()) or ()
        # The first try is the quicker, and seldom fails.
        return frozenset(
            name
            for name in self.features
            if any(self.completed(self.adding(have, name)) is not None for have in (least, ()))
        )

    def adding(self, have: Members, name: str) -> Members:
        """The members once a feature is made."""
        needs = (each for each in self.features[name].needs if each not in have)
        return (*have, *needs, *([name] if name in self._most else []))

    def has_room(self, have: Members, member: str) -> bool:
        most = self._most.get(member)
        return most is None or have.count(member) < most

    def completed(self, have: Members, barred: frozenset[str] = frozenset()) -> Members | None:
        """These members and the further ones that the rules ask for. None if there is no way."""
        absent = (each for each in dict.fromkeys(self._base) if each not in have)
        have = tuple(sorted((*have, *absent)))
        return self._closed(have, barred)

    def _close(self, have: Members, barred: frozenset[str]) -> Members | None:
        present = set(have)
        for check in self._checks:
            remedies = _remedies(check, have, present)
            if remedies is None:
                continue
            for member in remedies:
                is_open = member in self.features and member not in barred
                if is_open and self.has_room(have, member):
                    closed = self._close((*have, member), barred)
                    if closed is not None:
                        return closed
            return None
        return have


def _remedies(check: Check, have: Members, present: set[str]) -> Sequence[str] | None:
    """The members of which any one is a step to keeping a rule. None if the rule is kept."""
    if check.when and present.isdisjoint(check.when):
        return None
    if not present.isdisjoint(check.unless):
        return None
    count = sum(map(have.count, check.counted))
    too_many = check.max is not None and count > check.max
    if too_many or not present.isdisjoint(check.forbids):
        return check.unless
    if absent := [each for each in check.needs if each not in present]:
        return [absent[0], *check.unless]
    if check.needs_any and present.isdisjoint(check.needs_any):
        return [*check.needs_any, *check.unless]
    return [*check.counted, *check.unless] if count < check.min else None
