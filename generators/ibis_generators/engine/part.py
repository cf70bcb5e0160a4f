"""The keywords and files of one example, while they are being drawn."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any, NamedTuple

from ibis_generators.engine import fields
from ibis_generators.engine.members import Members, Variant
from ibis_generators.engine.plan import Plan
from ibis_generators.engine.requests import Request
from ibis_generators.output.example import Example
from ibis_generators.output.ordering import arranged, must_precede, orders_under
from ibis_generators.output.rendering import required_spelling
from ibis_generators.output.tree import Element, Entry, Node, Raw, member_name, member_of
from ibis_generators.values.drawing import Draw, one_in
from ibis_generators.values.names import Names
from ibis_generators.values.written import MOST_DIGITS, Value, rounded, words
from ibis_spec import Field, IbisError, Keyword, Line, Parameter
from ibis_spec.versions import order

# Past this many keywords an example gets nothing more by chance. It keeps drawing fast, and inside
# the size that Hypothesis allows.
_FULL = 90


# A line that is too long loses digits, but keeps these.
_FEWEST_DIGITS = 4


class Course(NamedTuple):
    """What is settled for one keyword."""

    variant: Variant
    barred: frozenset[str]
    # The requests that it has taken on, and the members that these call for.
    requests: Sequence[Request]
    promised: Members


class Part(ABC):
    """A keyword. `frozen` turns it into a `Node`. `filling` has what adds to it by the rules."""

    def __init__(
        self, build: "Build", keyword: Keyword, parent: "Part | None", **facts: Any
    ) -> None:
        self.build, self.draw, self.profile = build, build.draw, build.profile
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
        # A fault: its rows stand before its sub-parameters.
        self.rows_first = False
        # What the free-form body means: lists and mappings of values.
        self.body: Any = None
        # The features made in it that are not members.
        self.made: set[str] = set()
        self.course: Course | None = None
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

    @property
    def related(self) -> list["Part"]:
        """The keywords that it was made for, as a package model is for a component."""
        return [e for each in self.lineage for e in each.facts.values() if isinstance(e, Part)]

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

    def meets(self, request: Request) -> bool:
        if self.id != request.keyword or not all(map(self.ancestor, request.above)):
            return False
        if not request.name or request.name in self.made:
            return True
        values = [each.value for each in self.parameters_named(request.name)]
        lines = [*self.rows, *([self.argument] if self.argument else [])]
        values += [each[request.name] for each in lines if request.name in each.fields]
        return request.value in values if request.value else bool(values)

    def choose(self, id: str, name: str, options: Iterable[str]) -> str:
        """One of the choices of a field of the keyword `id`, as `having` and `without` let it."""
        left = [each for each in options if self.build.plan.allows(id, name, each)]
        if not left:
            raise IbisError(f"`without` leaves no {name} for [{id}]")
        return self.draw.choice([e for e in left if self.build.wants(id, name, e)] or left)

    def now_and_then(self, member: str, odds: int) -> bool:
        """Whether to add an optional member that takes more than its own feature to make."""
        return self.allows(member) and (self.wants(member) or self.draw(one_in(odds)))

    def leeway(self, most: int) -> int:
        """How many optional things it may get by chance: `most`, or none in a lean file."""
        focus = self.build.focus
        is_open = focus is None or any(each.id in focus for each in self.lineage)
        return most if is_open and not self.build.is_full else 0

    # Lines. A value that is left out, or that breaks a limit of its field, is drawn from the data.

    def add(self, member: str, *argument: Value, **facts: Any) -> "Part":
        """Add a child keyword, such as `[Ramp]`, that has nothing under it yet."""
        keyword = self.menu.children[member]
        others = [each.argument for each in self.all(keyword.id) if each.argument]
        child = type(self)(self.build, keyword, self, **facts)
        if keyword.argument:
            child.argument = child._entry(keyword.argument, argument, {}, others)
        self.children.append(child)
        return child

    def set(self, name: str, /, *values: Value, width: int = 0, **named: Value) -> Entry:
        """Add a sub-parameter."""
        parameter, others = self.keyword.parameters[name], self.parameters_named(name)
        if not parameter.repeat and self.parent and any(e.unique for e in parameter.line.fields):
            others = [e for each in self.parent.all(self.id) for e in each.parameters_named(name)]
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
            return self._fitted(values, form, parameter)
        if width not in form.counts:
            asked = (i for i, each in enumerate(form.fields, 1) if self.wants(each.name))
            least = max(len(values), 1, *asked)
            width = self.draw.choice([n for n in form.counts if n >= least] or form.counts[-1:])
        given = {each.name: value for each, value in zip(form.fields, values, strict=False)}
        given |= named
        result = []
        for index, field in enumerate(form.fields[:width]):
            if field.name in given and fields.fits(field, given[field.name]):
                result.append(given[field.name])
                continue
            used = [each.values[index] for each in others if index < len(each.values)]
            title = parameter.name if parameter else self.keyword.name
            result.append(self.any_value(field, title if form.lone else field.name, used))
        return self._fitted(result, form, parameter)

    def _fitted(self, values: Sequence[Value], form: Line, parameter: Parameter | None) -> Entry:
        lead = self.member if form is self.keyword.argument else parameter.name if parameter else ""
        for digits in range(MOST_DIGITS - 1, _FEWEST_DIGITS - 1, -1):
            if len(" ".join([lead, "=", *words(tuple(values))])) <= self.build.room:
                break
            values = [rounded(each, digits) for each in values]
        return Entry(tuple(values), form, parameter)

    @abstractmethod
    def any_value(self, field: Field, name: str, used: Collection[Value] = ()) -> Value:
        """`name` is what the value is called. A unique field avoids the values in `used`."""

    # Features.

    @abstractmethod
    def settle(
        self, among: Mapping[str, Iterable[str]] | None = None, without: Iterable[str] = ()
    ) -> None:
        """Set the sub-parameters that member rules depend on, such as Model_type.

        `among` limits their values, and `without` bars members and features from this keyword.
        """

    @abstractmethod
    def allows(self, name: str) -> bool:
        """Whether one more of a member or feature can be made, with all that it needs."""

    @abstractmethod
    def make(self, name: str) -> None:
        """Make a member or feature, by its area's function or else from the data."""

    def need(self, *members: str) -> None:
        """Make each of these members that is not there yet."""
        for member in members:
            if not self.has(member):
                self.make(member)

    @abstractmethod
    def fill(self, *, least: int = 0) -> "Part":
        """Make what rules demand and `having` asks for, and some of what is optional.

        That is members and features; rows are left alone. It ends with `least` members or more.
        """

    def frozen(self) -> Node:
        keyword = self.keyword
        places = {name: index for index, name in enumerate(keyword.parameters)}
        parameters = sorted(self.parameters, key=lambda each: places[member_of(each)])
        children = [each.frozen() for each in self.children]
        lines = self._in_order(parameters), self.rows
        width = max((len(each.values) for each in self.rows), default=1)
        return Node(
            keyword,
            self.argument,
            tuple(keyword.headings[: width - 1] if self.headings is None else self.headings),
            (*lines[self.rows_first], *lines[not self.rows_first], *self._in_order(children)),
            self.body,
            Node(Keyword(keyword.end, keyword.end)) if keyword.end else None,
            required_spelling(keyword, self.profile),
            self.facts,
            mark=self.mark,
        )

    def _in_order(self, members: Sequence[Element]) -> Sequence[Element]:
        if len(members) < 2:
            return members
        orders = orders_under(self.id, self.profile, self.build.plan.features)
        return arranged(members, lambda a, b: must_precede(orders, members[a], members[b]))


class Build:
    """All the files. Get one from `Recipe.start`."""

    def __init__(
        self, draw: Draw, plan: Plan, requests: Sequence[Request], part: type[Part]
    ) -> None:
        self._part = part
        self.draw = draw
        self.plan = plan
        self.profile = plan.profile
        # The length past which the numbers of a line lose digits.
        self.room: int = self.profile.limits["line-length"]
        self.names = Names(draw, self.room, plan.reserved_words)
        # The keywords inside which optional things are added. None is all of them.
        self.focus: Collection[str] | None = None
        self.parts: list[Part] = []
        # How deep the making of names for references is nested.
        self.supplying = 0
        self.asked, self._requests = requests, list(requests)
        self._sources: dict[str, Part | Raw] = {}
        self._folder = ""

    @property
    def is_full(self) -> bool:
        return len(self.parts) >= _FULL

    @property
    def requests(self) -> list[Request]:
        """What `having` asks for and the files do not have yet."""
        if self._requests:
            self._requests = [
                each for each in self._requests if not any(part.meets(each) for part in self.parts)
            ]
        return self._requests

    def wants(self, id: str, name: str = "", value: str = "") -> bool:
        """Whether a keyword, or a member, column or choice of it, is still to be made."""
        return any(
            (not value and id in each.steps and name in ("", each.steps[id]))
            or (each.keyword == id and name in ("", each.name) and value in ("", each.value))
            for each in self.requests
        )

    def width(self, count: int) -> int:
        """The most characters for each of so many numbers on a line of a free-form body."""
        return min(max((self.room - 36) // count, 9), 24)

    def has_rule(self, id: str) -> bool:
        """Whether the profile states a rule."""
        return id in self.profile.stated

    def since(self, version: str) -> bool:
        """For a form that no rule forbids, but that only later texts are known to allow."""
        return order(self.profile.version) >= order(version)

    def file_name(self, extension: str) -> str:
        """An unused name for a file, which is legal in every version."""
        return self.names.plain("file", 8) + extension

    def file(self, kind: str, name: str | None = None) -> Part:
        """The root of one more file of keywords, such as a `.pkg`. Its `fill` adds the header."""
        name = name or self.file_name(kind)
        path = self._folder + name
        folder = path[: path.rfind("/") + 1]
        root = self._part(self, self.plan.keyword(kind), None, file_name=name, folder=folder)
        self._sources[path] = root
        return root

    def attach(self, name: str, data: bytes | str | Raw) -> str:
        """Add a file that is not made of keywords, and give its name back."""
        data = data.encode("ascii") if isinstance(data, str) else data
        self._sources[self._folder + name] = data if isinstance(data, Raw) else Raw(data)
        return name

    def subfolder(self) -> str:
        """Now and then a new folder with its slash, if a reference may have one. Else empty."""
        if self.profile.tables["file-names"]["subfolders"] and self.draw(one_in(5)):
            return self.names.plain("dir") + "/"
        return ""

    def inside(self, folder: str) -> AbstractContextManager[None]:
        """Put the files that are added meanwhile into a `subfolder` of the current one."""
        return self._at(self._folder + folder)

    def beside(self, part: Part) -> AbstractContextManager[None]:
        """Put them where the references of a keyword count from, whichever file called for it."""
        return self._at(part.root.facts["folder"])

    @contextmanager
    def _at(self, folder: str) -> Iterator[None]:
        outer, self._folder = self._folder, folder
        yield
        self._folder = outer

    @contextmanager
    def lean(self) -> Iterator[None]:
        """Meanwhile add nothing by chance. A failure there could not shrink out of its setting."""
        outer, self.focus = self.focus, ()
        yield
        self.focus = outer

    def example(self, entry: str, drafts: tuple[str, ...] = ()) -> Example:
        if left := self.requests:
            texts = ", ".join(each.text for each in left)
            raise IbisError(f"no file of IBIS {self.profile.version} can be given {texts} as asked")
        sources: dict[str, Node | Raw] = {
            name: each.frozen() if isinstance(each, Part) else each
            for name, each in self._sources.items()
        }
        return Example(entry, sources, self.profile, drafts, derived=self.plan.features.derived)
