"""A keyword while it is being drawn. `frozen` turns it into a `Node`."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ibis_generators.engine import fields, filling
from ibis_generators.engine.members import Members
from ibis_generators.output.ordering import arranged, member_name, member_of
from ibis_generators.output.separators import required_spelling
from ibis_generators.output.tree import Element, Entry, Node
from ibis_generators.values.written import Value
from ibis_spec import Keyword, Line, Parameter

if TYPE_CHECKING:
    from ibis_generators.engine.build import Build


class Part:
    def __init__(
        self, build: "Build", keyword: Keyword, parent: "Part | None", **facts: Any
    ) -> None:
        self.build, self.dice, self.profile = build, build.dice, build.profile
        self.keyword, self.id, self.member = keyword, keyword.id, member_name(keyword)
        self.menu = build.plan.menu(keyword.id)
        self.parent = parent
        # This keyword, and each above it up to the root of its file.
        self.lineage: tuple[Part, ...] = (self, *(parent.lineage if parent else ()))
        # What the areas note about it.
        self.facts = facts
        self.argument: Entry | None = None
        # None stands for those of the columns in use.
        self.headings: Sequence[str] | None = None
        self.parameters: list[Entry] = []
        # Its rows, or the lines of its free-form body.
        self.rows: list[Entry] = []
        self.children: list[Part] = []
        # What the free-form body means: lists and mappings of values.
        self.body: Any = None
        # The features made in it that are not members.
        self.made: set[str] = set()
        self.course: filling.Course | None = None
        self.mark = object()
        build.parts.append(self)

    @property
    def root(self) -> "Part":
        return self.lineage[-1]

    @property
    def name(self) -> str:
        """The first value of the argument."""
        return str(self.argument.value) if self.argument else ""

    @property
    def members(self) -> Members:
        parameters = [each.parameter.name for each in self.parameters if each.parameter]
        return (*parameters, *[each.member for each in self.children])

    def has(self, member: str) -> bool:
        return member in self.members

    def ancestor(self, id: str) -> "Part | None":
        """The nearest keyword of an id: this one, or one above it."""
        return next((each for each in self.lineage if each.id == id), None)

    def all(self, id: str) -> list["Part"]:
        return [each for each in self.children if each.id == id]

    def child(self, id: str) -> "Part | None":
        return next((each for each in self.children if each.id == id), None)

    def parameters_named(self, name: str) -> list[Entry]:
        return [each for each in self.parameters if member_of(each) == name]

    def value(self, member: str) -> Value:
        """The first value of a sub-parameter or of a child's argument. None if there is none."""
        if keyword := self.menu.children.get(member):
            child = self.child(keyword.id)
            return child.argument.value if child and child.argument else None
        return next((each.value for each in self.parameters_named(member)), None)

    def fact(self, name: str, default: Any = None) -> Any:
        """A fact of this keyword, or else of the nearest above it that has it."""
        return next((each.facts[name] for each in self.lineage if name in each.facts), default)

    def wants(self, name: str, value: str = "") -> bool:
        """Whether `having` still asks for a member, column or choice of this keyword."""
        return self.build.wants(self.id, name, value)

    # Lines. A value that is left out, or that breaks a limit of its field, is drawn from the data.

    def add(self, member: str, *argument: Value, **facts: Any) -> "Part":
        """Add a child keyword, such as `[Ramp]`, that has nothing under it yet."""
        keyword = self.menu.children[member]
        others = [each.argument for each in self.all(keyword.id) if each.argument]
        child = Part(self.build, keyword, self, **facts)
        if keyword.argument:
            child.argument = child._entry(keyword.argument, argument, {}, others)
        self.children.append(child)
        return child

    def set(self, name: str, /, *values: Value, width: int = 0, **named: Value) -> Entry:
        """Add a sub-parameter."""
        parameter, others = self.keyword.parameters[name], self.parameters_named(name)
        entry = self._entry(parameter.line, values, named, others, width, parameter)
        self.parameters.append(entry)
        return entry

    def row(self, /, *values: Value, width: int = 0, **named: Value) -> Entry:
        """Add a row of `width` fields, or else as many as `values` and a draw make it.

        Named values of fields past the width, or that the profile lacks, are dropped.
        """
        assert self.keyword.rows, f"[{self.id}] has no rows"
        entry = self._entry(self.keyword.rows.line, values, named, self.rows, width)
        self.rows.append(entry)
        return entry

    def line(self, *values: Value, rigid: bool = False) -> None:
        """Add a line to a free-form body. What it means goes into `body`."""
        self.rows.append(Entry(values, rigid=rigid))

    def _entry(
        self,
        form: Line,
        values: Sequence[Value],
        named: Mapping[str, Value],
        others: Sequence[Entry],
        width: int = 0,
        parameter: Parameter | None = None,
    ) -> Entry:
        if len(values) == len(form.fields) and all(map(fields.fits, form.fields, values)):
            return Entry(tuple(values), form, parameter)
        if width not in form.counts:
            asked = (i for i, each in enumerate(form.fields, 1) if self.wants(each.name))
            least = max(len(values), 1, *asked)
            width = self.dice.pick([n for n in form.counts if n >= least] or form.counts[-1:])
        given = {each.name: value for each, value in zip(form.fields, values, strict=False)}
        given |= named
        result = []
        for index, field in enumerate(form.fields[:width]):
            if field.name in given and fields.fits(field, given[field.name]):
                result.append(given[field.name])
                continue
            used = [each.values[index] for each in others if index < len(each.values)]
            title = parameter.name if parameter else self.keyword.name
            result.append(fields.draw(self, field, title if form.lone else field.name, used))
        return Entry(tuple(result), form, parameter)

    # Features.

    def settle(
        self, among: Mapping[str, Iterable[str]] | None = None, without: Iterable[str] = ()
    ) -> None:
        """Set the sub-parameters that member rules depend on, such as Model_type.

        `among` limits their values, and `without` bars members and features from this keyword.
        """
        filling.settle(self, among or {}, frozenset(without))

    def allows(self, name: str) -> bool:
        """Whether one more of a member or feature can be made, with all that it needs."""
        return filling.allows(self, name)

    def make(self, name: str) -> None:
        """Make a member or feature, by its registered function or else from the data."""
        filling.make(self, name)

    def need(self, *members: str) -> None:
        """Make each of these members that is not there yet."""
        for member in members:
            if not self.has(member):
                self.make(member)

    def fill(self, *, least: int = 0) -> "Part":
        """Make what rules demand and `having` asks for, and some of what is optional.

        That is members and features; rows are left alone. It ends with `least` members or more.
        """
        filling.fill(self, least)
        return self

    def frozen(self) -> Node:
        keyword = self.keyword
        places = {name: index for index, name in enumerate(keyword.parameters)}
        parameters = sorted(self.parameters, key=lambda each: places[member_of(each)])
        children = [each.frozen() for each in self.children]
        width = max((len(each.values) for each in self.rows), default=1)
        return Node(
            keyword,
            self.argument,
            tuple(keyword.headings[: width - 1] if self.headings is None else self.headings),
            (*self._in_order(parameters), *self.rows, *self._in_order(children)),
            self.body,
            Node(Keyword(keyword.end, keyword.end)) if keyword.end else None,
            required_spelling(keyword, self.profile),
            mark=self.mark,
        )

    def _in_order(self, members: Sequence[Element]) -> Sequence[Element]:
        if len(members) < 2:
            return members
        precedes = self.menu.ordering.must_precede
        return arranged(members, lambda a, b: precedes(members[a], members[b]))
