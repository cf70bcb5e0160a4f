"""Applies the rules that a user's draft states as expressions to generated files."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache
from typing import Any, NamedTuple

from ibis_generators.engine.part import Part as Drawn
from ibis_generators.output.example import Example
from ibis_generators.output.rendering import lines
from ibis_generators.output.tree import Entry, Node, member_of
from ibis_generators.values.written import Spelled, meaning
from ibis_spec import Assertion, Field, Line, Profile, Rule
from ibis_spec.expressions import form
from ibis_spec.expressions.applying import apply
from ibis_spec.expressions.values import ABSENT, Part, Unknown, plain


class Place(NamedTuple):
    # That of a line or a keyword.
    mark: object
    # Gives the file and the line of each mark. That takes long, and few expressions ask for it.
    numbering: Callable[[], dict[object, tuple[str, int]]]
    # Each field of a line may break a rule.
    field: str = ""

    @property
    def where(self) -> tuple[str, int]:
        return self.numbering()[self.mark]

    @property
    def line(self) -> int:
        return self.where[1]


@lru_cache(maxsize=64)
def asserted(profile: Profile) -> list[Rule]:
    """The areas keep and break the built-in rules themselves."""
    drafts = (each for each in profile.drafts if not each.built_in)
    stated = (profile.stated.get(id) for each in drafts for id in each.data.get("rules", ()))
    return [each for each in stated if each and each.assertions and each.severity != "note"]


@lru_cache(maxsize=256)
def _names(assertions: tuple[Assertion, ...]) -> frozenset[str]:
    return frozenset(re.findall(r"\.(\w+)", repr(assertions)))


def names_read(rules: Iterable[Rule]) -> frozenset[str]:
    """The keys of the keywords, sub-parameters and fields that their expressions select."""
    return frozenset[str]().union(*(_names(tuple(each.assertions)) for each in rules))


def violations(
    profile: Profile, roots: Iterable[Node | Drawn], example: Callable[[], Example]
) -> list[tuple[Rule, Place]]:
    """`roots` are those of the files of `example`, which is made only if a line is asked for."""

    @cache
    def numbering() -> dict[object, tuple[str, int]]:
        places = {}
        for name, tree in example().trees.items():
            places[tree.mark] = name, 1
            places |= {each.mark: (name, at) for at, each in enumerate(lines(tree), 1)}
        return places

    found, files = [], [_Block(e, None, profile, Place(e.mark, numbering)) for e in roots]
    blocks = [block for each in files for block in each.walk()]
    for rule in asserted(profile):
        for block in (each for each in blocks if each.keyword.id in rule.keywords):
            block.files, block.uncounted = files, []
            for each in rule.assertions:
                found += [(rule, one.place) for one in apply(each, block).violations]
            # Twice, so that it is never taken for the rule's single fault.
            found += [(rule, place) for place in block.uncounted * 2]
    return found


class _Line(form.Entry):
    def __init__(self, entry: Entry, line: Line, place: Place) -> None:
        self._values, self.form, self.place = entry.fields, line, place

    def field(self, field: Field) -> Part:
        value = self._values.get(field.name)
        if isinstance(value, Spelled) and value.value is None:
            raise Unknown
        place = self.place._replace(field=field.name)
        if type(value) is tuple:
            words = enumerate(meaning(value))
            return form.part_of([Part(e, place._replace(field=str(at))) for at, e in words], place)
        return form.part_of(meaning(value), place) if field.name in self._values else ABSENT


class _Block(form.Block):
    files: list["_Block"]
    # Where a rule asks for the ports of a file that is no Touchstone file.
    uncounted: list[Place]

    def __init__(
        self, node: Node | Drawn, parent: "_Block | None", profile: Profile, place: Place
    ) -> None:
        self.profile, self.keyword, self.place = profile, node.keyword, place
        self._node, self._parent = node, parent
        self._children: list[_Block] = [
            _Block(each, self, profile, Place(each.mark, place.numbering)) for each in node.children
        ]

    def walk(self) -> Iterator["_Block"]:
        yield self
        for child in self._children:
            yield from child.walk()

    def parent(self) -> "_Block | None":
        return self._parent

    def children(self, id: str) -> list["_Block"]:
        return [each for each in self._children if each.keyword.id == id]

    def _lines(self, entries: list[Entry]) -> list[_Line]:
        return [_Line(e, e.form, Place(e.mark, self.place.numbering)) for e in entries if e.form]

    def argument(self) -> _Line | None:
        entry = self._node.argument
        return _Line(entry, entry.form, self.place) if entry and entry.form else None

    def parameters(self, name: str) -> list[_Line]:
        return self._lines([each for each in self._node.parameters if member_of(each) == name])

    def rows(self) -> list[_Line]:
        return self._lines(self._node.rows)

    def body(self) -> Any:
        return meaning(self._node.body)

    def package_model(self, name: Any) -> Any:
        """It may be in any file."""
        found = (form.Block.package_model(each, name) for each in self.files)
        return next((each for each in found if each is not ABSENT), ABSENT)

    def ports(self, file: Any) -> int:
        if match := re.search(r"\.s(\d+)p$", str(plain(file))):
            return int(match[1])
        self.uncounted.append(self.place)
        raise Unknown
