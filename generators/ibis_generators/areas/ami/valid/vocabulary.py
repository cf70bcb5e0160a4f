"""What an .ami file of one version may hold: IBIS 7.0 Tables 17 and 39 to 44."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import product
from typing import Any, NamedTuple

from ibis_spec import Profile
from ibis_spec.versions import order

DIRECTIONS = ("Tx", "Rx")
LEAVES = ("Default", "Description", "Format", "Labels", "List_Tip")
# A tool ignores each of these unless the other is there too.
_IGNORED_WITHOUT = {"Tx_Sj": "Tx_Sj_Frequency", "PAM4_": "Modulation"}
# No clause bars List_Tip from earlier versions, but their texts lack it.
_FIRST_WITH_TIPS = "6.0"


class Shape(NamedTuple):
    usage: str
    type: str
    format: str


def ami_versions(profile: Profile) -> list[str]:
    """The versions whose text we have, from the profile's own down."""
    language = profile.tables["ami-language"]
    known = [language["implicit_version"], *language["versions"]]
    return [each for each in reversed(known) if order(each) <= order(profile.version)]


class Vocabulary:
    """Get one from `vocabulary_of`. A file of no direction suits both."""

    def __init__(
        self, profile: Profile, version: str, direction: str | None, barred: frozenset[str]
    ) -> None:
        self.profile, self.version, self.direction = profile, version, direction
        self.language: Mapping[str, Any] = profile.tables["ami-language"]
        self.formats: Mapping[str, Mapping[str, Any]] = profile.tables["ami-formats"]
        self.table: Mapping[str, Mapping[str, Any]] = profile.tables["ami-reserved-parameters"]
        self._barred = {*barred}
        if not self.since(self.language["first_version_with_dep"]) or "Resolve_Exists" in barred:
            self._barred.add("Dep")
        if not self.since(_FIRST_WITH_TIPS) or "List" in barred:
            self._barred.add("List_Tip")
        if "Table" in barred:
            self._barred.add("Labels")

    def since(self, version: str) -> bool:
        return order(self.version) >= order(version)

    def allows(self, name: str) -> bool:
        return name not in self._barred

    @cached_property
    def shapes(self) -> list[Shape]:
        """Those of a Model_Specific parameter."""
        return self._shapes(self.language["usages"], self.language["types"], list(self.formats))

    @cached_property
    def reserved(self) -> dict[str, list[Shape]]:
        """The reserved parameters that the file can have with all that they need."""
        found = {
            name: self._shapes(each["usages"], each["types"], each["formats"])
            for name, each in self.table.items()
            if self.allows(name) and self._suits(name)
        }
        while lost := [n for n in found if not found[n] or {*self.companions(n)} - {*found}]:
            found = {name: each for name, each in found.items() if name not in lost}
        return found

    @cached_property
    def required(self) -> list[str]:
        stated = ["AMI_Version"] if self.version != self.language["implicit_version"] else []
        return [*stated, *(name for name, each in self.table.items() if each.get("required"))]

    def companions(self, name: str, values: Sequence[Any] = ()) -> Iterator[str]:
        """The parameters that must stand beside one that offers these values."""
        if other := self.table[name].get("only_with"):
            yield other
        yield from (e for start, e in _IGNORED_WITHOUT.items() if name.startswith(start))
        for other, each in self.table.items():
            is_called = each.get("required_for") in (None, *values)
            if each.get("required_with") == name and is_called and self._has_direction(other):
                yield other

    def can_have(self, name: str) -> bool:
        """Whether there can be a reserved parameter, or a usage, type, format or leaf."""
        if name in self.table:
            return name in self.reserved
        return self.allows(name) if name in LEAVES else any(name in each for each in self.shapes)

    def can_have_all(self, names: Sequence[str]) -> bool:
        """Whether one file can have these, and all that is required."""
        synonyms = (self.table[each].get("synonym") for each in names if each in self.table)
        return all(map(self.can_have, [*self.required, *names])) and {*names}.isdisjoint(synonyms)

    def effective(self, names: Sequence[str]) -> dict[str, Any]:
        """What follows for a file with these reserved parameters: Table 40."""
        direction = next(filter(None, (self.table[each].get("direction") for each in names)), None)
        assumed = {
            name: each["assumed"]
            for name, each in self.table.items()
            if "assumed" in each
            and self._is_current(name)
            and each.get("direction") in (None, direction)
            and {name, each.get("synonym")}.isdisjoint(names)
        }
        return {"ami_version": self.version, "direction": direction, "assumed": assumed}

    def _has_direction(self, name: str) -> bool:
        return self.table[name].get("direction") in (None, self.direction)

    def _is_current(self, name: str) -> bool:
        each = self.table[name]
        last = each.get("last_ami_version", self.version)
        return order(each["first_ami_version"]) <= order(self.version) <= order(last)

    def _suits(self, name: str) -> bool:
        # Section 10.9 requires two parameters beside BCI_Protocol that only a receiver may have.
        is_in_doubt = name == "BCI_Protocol" and self.direction != "Rx"
        needs_direction = any(e.get("required_with") == name for e in self.table.values())
        return (
            self._is_current(name)
            and self._has_direction(name)
            and not (is_in_doubt or (needs_direction and not self.direction))
        )

    def _shapes(
        self, usages: Sequence[str], types: Sequence[str], formats: Sequence[str]
    ) -> list[Shape]:
        return [
            each
            for each in map(Shape._make, product(usages, types, formats))
            if self._barred.isdisjoint(each)
            and each.type in self.formats[each.format]["types"]
            and (each.usage, each.format) != ("Out", "Corner")
        ]


@lru_cache(maxsize=256)
def vocabulary_of(
    profile: Profile, version: str, direction: str | None, barred: frozenset[str] = frozenset()
) -> Vocabulary:
    return Vocabulary(profile, version, direction, barred)


def vocabularies(
    profile: Profile, wanted: Sequence[str], barred: frozenset[str], direction: str | None
) -> list[Vocabulary]:
    """Those of the profile's own version, in one direction or in each, that can have `wanted`."""
    if profile.version not in ami_versions(profile) or ".ami" in barred:
        return []
    directions = [direction] if direction else DIRECTIONS
    options = (vocabulary_of(profile, profile.version, each, barred) for each in directions)
    return [each for each in options if each.can_have_all(wanted)]


def words_of(profile: Profile) -> list[str]:
    """All that `having` and `without` can name."""
    tables, language = profile.tables, profile.tables["ami-language"]
    named = [*tables["ami-reserved-parameters"], *tables["ami-formats"]]
    return [*named, *language["usages"], *language["types"], *LEAVES]
