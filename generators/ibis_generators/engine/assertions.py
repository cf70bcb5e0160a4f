"""Applies the rules that a user's draft states as expressions to generated files."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from ibis_generators.output.example import Example
from ibis_generators.output.rendering import lines
from ibis_generators.output.tree import Entry, Node, member_of
from ibis_generators.values.written import Spelled, meaning
from ibis_spec import Field, Line, Profile, Rule
from ibis_spec.expressions import form
from ibis_spec.expressions.applying import apply
from ibis_spec.expressions.values import ABSENT, Part, Unknown, plain


class Place(NamedTuple):
    file: str
    line: int
    # Each field of a line may break a rule.
    field: str = ""


def asserted(profile: Profile) -> list[Rule]:
    """The areas keep and break the built-in rules themselves."""
    drafts = (each for each in profile.drafts if not each.built_in)
    stated = (profile.stated.get(id) for each in drafts for id in each.data.get("rules", ()))
    return [each for each in stated if each and each.assertions and each.severity != "note"]


def violations(example: Example) -> list[tuple[Rule, Place]]:
    found, blocks = [], list[_Block]()
    for name, tree in example.trees.items():
        places = {each.mark: Place(name, at) for at, each in enumerate(lines(tree), 1)}
        blocks += _Block(tree, None, example.profile, places | {tree.mark: Place(name, 1)}).walk()
    for rule in asserted(example.profile):
        for block in (each for each in blocks if each.keyword.id in rule.keywords):
            block.others, block.uncounted = blocks, []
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
    others: list["_Block"]
    # Where a rule asks for the ports of a file that is no Touchstone file.
    uncounted: list[Place]

    def __init__(
        self, node: Node, parent: "_Block | None", profile: Profile, places: dict[object, Place]
    ) -> None:
        self.profile, self.keyword, self.place = profile, node.keyword, places[node.mark]
        self._node, self._parent, self._places = node, parent, places
        self._children = [_Block(each, self, profile, places) for each in node.children]

    def walk(self) -> Iterator["_Block"]:
        yield self
        for child in self._children:
            yield from child.walk()

    def parent(self) -> "_Block | None":
        return self._parent

    def children(self, id: str) -> list["_Block"]:
        return [each for each in self._children if each.keyword.id == id]

    def _lines(self, entries: list[Entry]) -> list[_Line]:
        return [_Line(e, e.form, self._places.get(e.mark, self.place)) for e in entries if e.form]

    def argument(self) -> _Line | None:
        return next(iter(self._lines(list(filter(None, [self._node.argument])))), None)

    def parameters(self, name: str) -> list[_Line]:
        return self._lines([each for each in self._node.parameters if member_of(each) == name])

    def rows(self) -> list[_Line]:
        return self._lines(self._node.rows)

    def body(self) -> Any:
        return meaning(self._node.body)

    def package_model(self, name: Any) -> Any:
        """It may be in any file."""
        roots = (each for each in self.others if not each.parent())
        found = (form.Block.package_model(each, name) for each in roots)
        return next((each for each in found if each is not ABSENT), ABSENT)

    def ports(self, file: Any) -> int:
        if match := re.search(r"\.s(\d+)p$", str(plain(file))):
            return int(match[1])
        self.uncounted.append(self.place)
        raise Unknown
