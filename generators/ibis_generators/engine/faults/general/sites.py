"""The places of the spec data at which a general fault can be made, and how to find them."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Fault
from ibis_generators.engine.faults.edits import clone, is_argument, with_entry
from ibis_generators.engine.plan import Plan
from ibis_generators.output.example import Example
from ibis_generators.output.tree import Element, Entry, Node, member_of
from ibis_spec import Keyword, Line, Parameter, Profile


class Site(NamedTuple):
    """A keyword under one of its parents, in one kind of file. A file's root has no parent."""

    plan: Plan
    kind: str
    parent: str | None
    keyword: Keyword

    @property
    def profile(self) -> Profile:
        return self.plan.profile

    def request(self, member: str = "") -> str:
        """What `having` calls the keyword, or one of its members or columns."""
        if member.startswith("["):
            children = self.profile.children(self.keyword.id)
            child = next((e.id for e in children if f"[{e.name}]" == member), member)
            return f"{self.keyword.id} > {child}" if self.parent else child
        above = f"{self.parent} > " if self.parent in self.profile.keywords else ""
        return above + self.keyword.id + (f".{member}" if member else "")

    def fault(
        self, kind: str, name: str, make: Callable[..., Broken], *given: Any, **options: Any
    ) -> Fault:
        """`kind` is a rule's id or its last part. `make` is called with `given` and the base."""
        rule = kind if "/" in kind else f"{self.keyword.topic}/{kind}"
        options["place"] = (self.keyword.id, f"under {self.parent}", *options.get("place", ()))
        options.setdefault("having", (self.request(),))
        return Fault(rule, name, partial(make, *given), kind=self.kind, **options)

    def node(self, base: Base, where: Callable[[Node], object] = bool) -> Node:
        """One such keyword. If it is in another file, that becomes the entry file.

        Otherwise the fault could also keep a parser from finding its way to that file.
        """
        found = {name: self._nodes(tree, where) for name, tree in base.valid.trees.items()}
        if not found[base.valid.entry]:
            base.valid = _from_file(base.valid, name := base.pick([n for n in found if found[n]]))
            return base.pick(found[name])
        return base.pick(found[base.valid.entry])

    def _nodes(self, tree: Node, where: Callable[[Node], object]) -> list[Node]:
        if self.parent is None:
            return [tree] if tree.id == self.keyword.id else []
        parents = [tree] if self.parent.startswith(".") else tree.find(self.parent)
        children = (each for parent in parents for each in parent.children)
        return [each for each in children if each.id == self.keyword.id and where(each)]

    def spots(self) -> Iterator["Spot"]:
        if self.keyword.argument:
            yield Spot(self, self.keyword.argument)
        for each in self.keyword.parameters.values():
            yield Spot(self, each.line, each)
        if self.keyword.rows:
            yield Spot(self, self.keyword.rows.line, is_row=True)


class Spot(NamedTuple):
    """The argument, one sub-parameter or the rows of a keyword."""

    site: Site
    line: Line
    parameter: Parameter | None = None
    is_row: bool = False

    @property
    def is_argument(self) -> bool:
        return not (self.parameter or self.is_row)

    @property
    def most(self) -> int | None:
        """How many such lines may stand together."""
        keyword = self.site.keyword
        if self.parameter:
            return None if self.parameter.repeat else 1
        return keyword.rows.max if self.is_row and keyword.rows else keyword.max

    @property
    def may_recur(self) -> bool:
        return self.most is None or self.most > 1

    def reaches(self, index: int) -> bool:
        """Whether a file can be asked for in which a line has this field."""
        return not self.parameter or index < max(min(self.line.counts), 1)

    def fault(
        self, kind: str, name: str, make: Callable[..., Broken], index: int, *given: Any
    ) -> Fault:
        """`make` is called with the spot, the index of the field, `given` and the base."""
        field = self.line.fields[index].name
        member = self.parameter.name if self.parameter else field
        having = (self.site.request(member),)
        return self.site.fault(
            kind, name, make, self, index, *given, having=having, place=(member, field)
        )

    def entries(self, node: Node, index: int = 0) -> list[Entry]:
        """The lines that have a field."""
        if self.parameter:
            found = [each for each in node.parameters if member_of(each) == self.parameter.name]
        else:
            found = node.rows if self.is_row else list(filter(None, [node.argument]))
        return [each for each in found if index < len(each.values)]

    def find(self, base: Base, index: int = 0) -> tuple[Node, Entry]:
        """A line with a field. It has a name there and no reserved word, if any has."""
        node = self.site.node(base, lambda each: self.entries(each, index))
        found, reserved = self.entries(node, index), self.line.fields[index].reserved
        named = [each for each in found if each.values[index] not in (None, *reserved)]
        return node, base.pick(named or found)


def rewritten(base: Base, node: Node, entry: Entry) -> Broken:
    """The fault of a keyword's argument, or of one of its lines, in a changed form."""
    new = with_entry(node, entry)
    return base.changed(node, new, at=new if is_argument(node, entry) else entry)


def once_more(spot: Spot, node: Node, entry: Entry, base: Base) -> Broken:
    """The fault of one more line after that of which `entry` is a form, or of one more keyword."""
    old: Element = node if spot.is_argument else entry
    new = clone(with_entry(node, entry)) if spot.is_argument else entry.copy()
    peers = [e for e in base.parent(old).content if member_of(e) == member_of(old)]
    others = [each for each in peers if each.mark is not old.mark]
    if len(peers) == spot.most:
        base.valid = base.valid.swap(others[-1], [])
    present = next(each for each in peers if each.mark is old.mark)
    return base.added(new, after=present)


def sites(plan: Plan) -> Iterator[Site]:
    profile = plan.profile
    for kind, file in profile.files.items():
        if file.reader or file.unsupported:
            continue
        yield Site(plan, kind, None, Keyword(kind, kind))
        parents = [kind]
        for parent in parents:
            for keyword in (each for each in profile.children(parent) if not each.unsupported):
                yield Site(plan, kind, parent, keyword)
                if keyword.id not in parents:
                    parents.append(keyword.id)


def _from_file(example: Example, entry: str) -> Example:
    """Another of the files as the entry file, with those in and below its folder."""
    folder = entry[: entry.rfind("/") + 1]
    sources = {
        name.removeprefix(folder): each
        for name, each in example.sources.items()
        if name.startswith(folder) and name != example.entry
    }
    return replace(example, entry=entry.removeprefix(folder), sources=sources)
