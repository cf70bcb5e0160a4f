"""A keyword in the dump form, as an expression sees it, over any tree of keywords.

The checker and the generators each have their own tree, and subclass `Block` and `Entry` for it.
"""

from abc import ABC, abstractmethod
from collections.abc import Container, Iterator, Sequence
from functools import cached_property
from typing import Any

from ibis_spec.definitions import ROWS, Field, Keyword, Line, slug
from ibis_spec.expressions.values import (
    ABSENT,
    Faulty,
    Items,
    Members,
    Part,
    Unknown,
    items,
    name_of,
    plain,
)
from ibis_spec.profile import Profile


def variable_of(keyword: Keyword) -> str:
    """What an expression calls the keyword that it stands in or under."""
    return "file" if keyword.id.startswith(".") else slug(keyword.name, "_")


def part_of(value: Any, place: Any) -> Part:
    """Plain data, all of which is at one place unless it is a `Part` already."""
    if type(value) is Part:
        return value
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict):
        known = value

        def read(name: str) -> Part:
            return part_of(known[name], place) if name in known else ABSENT

        return Part(Members(read, next(iter(known), "")), place)
    if isinstance(value, list) and type(value) is not Items:
        return Part(Items(part_of(each, place) for each in value), place)
    return Part(value, place)


class Entry(ABC):
    """An argument, a sub-parameter or a row."""

    form: Line
    place: Any

    @abstractmethod
    def field(self, field: Field) -> Part:
        """`ABSENT` if the line leaves it out. Raises `Unknown` if it has a fault."""

    def member(self, name: str) -> Part:
        field = next((each for each in self.form.fields if each.name == name), None)
        return self.field(field) if field else ABSENT

    def part(self) -> Part:
        first = self.form.fields[0]
        if len(self.form.fields) > 1:
            return Part(Members(self.member, first.name), self.place)
        value = self.field(first)
        # A finding on a reference points at the name, and any other at the line.
        return value if first.refers_to else Part(value.value, self.place)


class Block(ABC):
    """A keyword with all that stands under it, or the file."""

    profile: Profile
    keyword: Keyword
    place: Any
    # Words of text that could not be read.
    hidden: Container[str] = ()

    @abstractmethod
    def parent(self) -> "Block | None": ...

    @abstractmethod
    def children(self, id: str) -> Sequence["Block"]: ...

    @abstractmethod
    def argument(self) -> Entry | None: ...

    @abstractmethod
    def parameters(self, name: str) -> Sequence[Entry]: ...

    @abstractmethod
    def rows(self) -> Sequence[Entry]: ...

    @abstractmethod
    def body(self) -> Any:
        """What a reader in Python made of its lines, as data for `part_of`."""

    @abstractmethod
    def ports(self, file: Any) -> int:
        """The count of ports of a Touchstone file. Raises `Unknown`."""

    def doubt(self, member: str) -> str | None:
        """Why it may have more of a member than is seen, as the `need` of an `Unknown`."""
        return None

    def package_model(self, name: Any) -> Any:
        return self._top("Define Package Model").named(plain(name))

    def models(self, name: Any) -> Items:
        """The models that a name stands for: one, those of a [Model Selector], or none."""
        known, found = self._top("Model"), Items()
        try:
            if (model := known.named(plain(name))) is not ABSENT:
                return Items([model])
        except Unknown as unknown:
            found.doubt = unknown.need
        selector = plain(self._top("Model Selector").named(plain(name)))
        if isinstance(selector, Members) and (form := self.profile.keywords["Model Selector"].rows):
            rows = items(selector.get(form.key))
            found.doubt = rows.doubt
            for row in rows:
                try:
                    found += [each for each in [known.named(name_of(row))] if each is not ABSENT]
                except Unknown as unknown:
                    found.doubt = unknown.need
        return found

    def _top(self, id: str) -> Items:
        keyword, root = self.profile.keywords.get(id), [*self.lineage()][-1]
        try:
            return items(root.part.value.get(keyword.key) if keyword else None)
        except Unknown as unknown:
            return Items((), unknown.need)

    def lineage(self) -> Iterator["Block"]:
        """This keyword, and those above it up to the file."""
        block: Block | None = self
        while block is not None:
            yield block
            block = block.parent()

    @cached_property
    def part(self) -> Part:
        shape, argument = self.keyword.shape, self.keyword.argument
        if shape == "object":
            first = argument.fields[0].name if argument else ""
            return Part(Members(self._member, first), self.place)
        if shape == "value":
            value = self._of_argument(argument.fields[0].name) if argument else ABSENT
            return Part(value.value, self.place)
        return Part(self._rows() if shape == "rows" else self._body().value, self.place)

    def _member(self, name: str) -> Part:
        keyword = self.keyword
        for child in self.profile.children(keyword.id):
            if child.key == name and not child.unsupported:
                is_required = bool({keyword.id, "*"}.intersection(child.required))
                found = self.children(child.id)
                return self._some(f"[{child.id}]", found, child.repeat, is_required)
        for each in keyword.parameters.values():
            if each.key == name:
                return self._some(each.name, self.parameters(each.name), each.repeat, each.required)
        if keyword.rows and keyword.rows.key == name:
            return Part(self._rows(), self.place)
        if keyword.argument and any(each.name == name for each in keyword.argument.fields):
            return self._of_argument(name)
        if not keyword.body:
            return ABSENT
        body = self._body()
        if isinstance(body.value, Members):
            return body.value.get(name)
        return body if name == "body" else ABSENT

    def _some(
        self, member: str, found: Sequence["Block | Entry"], repeats: bool, is_required: bool
    ) -> Part:
        if found and not repeats:
            try:
                return _part(found[0])
            except Unknown:
                raise Faulty(found[0].place) from None
        doubt = self.doubt(member)
        if found:
            return Part(self._listed(found, doubt), found[0].place)
        if doubt is not None or is_required:
            raise Unknown(doubt or "")
        return ABSENT

    def _listed(self, found: Sequence["Block | Entry"], doubt: str | None) -> Items:
        listed = Items((), doubt, self.hidden)
        for each in found:
            try:
                listed.append(_part(each))
            except Unknown:
                listed.doubt = listed.doubt or ""
        return listed

    def _rows(self) -> Items:
        return self._listed(self.rows(), self.doubt(ROWS))

    def _body(self) -> Part:
        body = self.body()
        for each in body.values() if isinstance(body, dict) else [body]:
            if isinstance(each, Items):
                each.doubt, each.hidden = self.doubt(ROWS), self.hidden
        return part_of(body, self.place)

    def _of_argument(self, name: str) -> Part:
        argument = self.argument()
        if argument is None:
            raise Unknown
        return argument.member(name)


def _part(each: Block | Entry) -> Part:
    return each.part if isinstance(each, Block) else each.part()
