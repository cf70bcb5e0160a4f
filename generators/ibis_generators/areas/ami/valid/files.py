"""A whole .ami file, with the rules between its parameters: IBIS 7.0 sections 10.3 to 10.11."""

from collections.abc import Callable, Collection, Sequence
from functools import partial

from ibis_generators.areas.ami.valid.parameters import Data, Parameters
from ibis_generators.areas.ami.valid.pools import strings
from ibis_generators.areas.ami.valid.reserved import reserved_parameter, table_of_strings
from ibis_generators.areas.ami.valid.text import BREAKS, Style, TreeFile
from ibis_generators.areas.ami.valid.tree import RESERVED, SPECIFIC, Group, Parameter, boolean
from ibis_generators.areas.ami.valid.vocabulary import Shape, Vocabulary
from ibis_generators.engine.part import Build
from ibis_generators.values.drawing import one_in
from ibis_spec import Profile

_DEEPEST = 3
# The value of each reserved parameter with which the model must have AMI_GetWave. None is any.
_NEEDS_GETWAVE = {
    "Init_Returns_Impulse": False,
    "Use_Init_Output": False,
    "Repeater_Type": "Retimer",
    "BCI_Protocol": None,
}
# The formats in which each optional leaf can be.
_HOLDERS = {"List_Tip": ["List"], "Labels": ["Table"], "Default": ["Value", "Range", "List"]}


class AmiFile:
    """One file while it is being drawn. It is valid after each call of a public method.

    `name` is its path from the current folder of the build, and `wanted` is as for `having`.
    """

    def __init__(
        self, build: Build, vocabulary: Vocabulary, name: str, wanted: Collection[str] = ()
    ) -> None:
        self.build, self.draw, self.vocabulary, self.name = build, build.draw, vocabulary, name
        self.maker = Parameters(build.draw, vocabulary, wanted)
        self._wanted = wanted
        self._folder = name[: name.rfind("/") + 1]
        self.reserved = Group(RESERVED)
        self.root = Group(build.names.plain("ami"), [self.reserved])
        self.file = TreeFile([self.root], Style(self.draw.choice(BREAKS)))

    def fill(self, most: int, without: Collection[str] = ()) -> "AmiFile":
        """Add what is required or wanted, and up to `most` optional things in each branch."""
        draw, vocabulary = self.draw, self.vocabulary
        self.maker.is_bare = not most
        self.root.items[:0] = self.maker.description()
        for name in vocabulary.required:
            self.reserve(name)
        for name in self._wanted:
            draw.group(partial(self._grant, name))
        options = [each for each in vocabulary.reserved if each not in without]
        draw.repeat(lambda: self.reserve(draw.choice(options)), most)
        if vocabulary.shapes:
            draw.repeat(lambda: self._add_member(self.specific, 1), most)
        for group in self.root.members:
            group.items += self.maker.description()
        return self

    def attach(self) -> str:
        """Put the file as it is now among those of the build, and give its name."""
        self.file.effective = self.vocabulary.effective([e.name for e in self.reserved.members])
        return self.build.attach(self.name, self.file.raw())

    @property
    def specific(self) -> Group:
        """The Model_Specific branch. The caller sees to it that it is not left empty."""
        if not (group := self.root.get(SPECIFIC)):
            group = Group(SPECIFIC)
            self.root.items.append(group)
        assert isinstance(group, Group)
        return group

    def add(self, parameter: Parameter, group: Group | None = None) -> Parameter:
        """Add a parameter to a group, which is by default Model_Specific."""
        (group or self.specific).items.append(parameter)
        if parameter["Usage"].values == ["Dep"]:
            self._make_true("Resolve_Exists")
        return parameter

    def reserve(self, name: str, where: Callable[[Shape], object] = bool) -> Parameter:
        """A reserved parameter, which is added with all that it needs if it is not there yet."""
        synonym = self.vocabulary.table[name].get("synonym", name)
        if found := self.reserved.get(name) or self.reserved.get(synonym):
            assert isinstance(found, Parameter)
            return found
        shape = self.maker.shape(list(filter(where, self.vocabulary.reserved[name])))
        parameter = self.add(self._reserved(name, shape), self.reserved)
        if name.startswith("PAM4_"):
            self._offer_pam4()
        values = parameter.data.values
        for other in self.vocabulary.companions(name, values):
            self.reserve(other)
        if name in _NEEDS_GETWAVE and _NEEDS_GETWAVE[name] in (None, *values):
            self._make_true("GetWave_Exists")
        return parameter

    def _reserved(self, name: str, shape: Shape) -> Parameter:
        if name == "Special_Param_Names":
            special = self._add_parameter(self.specific, self._plain_shapes())
            return table_of_strings(self.maker, name, shape, [special.name])
        if name == "Modulation" and not self._can_have_pam4():
            return self.maker.of_pool(name, shape, strings("NRZ"))
        with self.build.inside(self._folder):
            return reserved_parameter(self.maker, self.build, name, shape)

    def _can_have_pam4(self) -> bool:
        return {*self.vocabulary.companions("Modulation", ["PAM4"])} <= {*self.vocabulary.reserved}

    def _offer_pam4(self) -> None:
        modulation = self.reserve("Modulation")
        if "PAM4" not in modulation.data.values:
            shape = self.maker.shape(self.vocabulary.reserved["Modulation"])
            offered = strings("NRZ", "PAM4") if shape.format == "List" else strings("PAM4")
            modulation.items = self.maker.of_data("", shape, Data(offered, offered)).items
        for other in self.vocabulary.companions("Modulation", ["PAM4"]):
            self.reserve(other)

    def _make_true(self, name: str) -> None:
        self.reserve(name).data.items = [boolean(True)]

    def _grant(self, name: str) -> None:
        """A leaf is in each parameter that can have it, so one such parameter is enough."""
        shapes = self.vocabulary.shapes
        if name in self.vocabulary.table:
            self.reserve(name)
        elif name in _HOLDERS:
            able = [each for each in shapes if each.format in _HOLDERS[name]]
            self._add_parameter(self.specific, [e for e in able if e.usage != "Out"] or able)
        elif name != "Description":
            self._add_parameter(self.specific, [e for e in shapes if name in e] or shapes, name)

    def _plain_shapes(self) -> list[Shape]:
        return [each for each in self.vocabulary.shapes if each.type != "Tap"]

    def _add_member(self, group: Group, depth: int) -> None:
        if depth < _DEEPEST and self.draw(one_in(5)):
            inner = Group(self._name(group, "group"), [*self.maker.description()])
            group.items.append(inner)
            self._add_member(inner, depth + 1)
            self.draw.repeat(lambda: self._add_member(inner, depth + 1), 2)
        else:
            self._add_parameter(group, self.vocabulary.shapes)

    def _add_parameter(self, group: Group, shapes: Sequence[Shape], wanted: str = "") -> Parameter:
        shape = self.maker.shape(shapes)
        name = _tap_number(group) if shape.type == "Tap" else self._name(group, "setting")
        parameter = self.maker.free(name, shape)
        # A Default that stands alone would leave neither.
        if wanted in ("Value", "Format") and parameter.data.name == "Default":
            data = self.maker.format("Value", parameter.data.items)
            parameter.items[parameter.items.index(parameter.data)] = data
        return self.add(parameter, group)

    def _name(self, group: Group, word: str) -> str:
        """Now and then that of a sibling in another letter case, which is another name."""
        taken = [each.name for each in group.members]
        if taken and taken[-1].swapcase() not in taken and self.draw(one_in(10)):
            return taken[-1].swapcase()
        return self.build.names.drawn(word, 40)


def _tap_number(group: Group) -> str:
    return next(str(each) for each in range(-1, len(group.items)) if not group.get(str(each)))


def ami_entry(
    options: Callable[[Profile], Sequence[Vocabulary]], wanted: Collection[str], build: Build
) -> str:
    file = AmiFile(build, build.draw.choice(options(build.profile)), "case.ami", wanted)
    return file.fill(8 if build.focus is None else 0).attach()
