"""The values of Parameters and Converter_Parameters, and their files: IBIS 7.0 section 6.3.6."""

from collections.abc import Sequence
from typing import NamedTuple

from ibis_generators.areas.ami.valid.algorithmic import SECTION
from ibis_generators.areas.ami.valid.files import AmiFile
from ibis_generators.areas.ami.valid.parameters import Parameters
from ibis_generators.areas.ami.valid.pools import BOOLEANS, Pool, grid, strings
from ibis_generators.areas.ami.valid.text import BREAKS, Style, TreeFile
from ibis_generators.areas.ami.valid.tree import SPECIFIC, Group, Parameter
from ibis_generators.areas.ami.valid.vocabulary import ami_versions, vocabulary_of
from ibis_generators.engine.choices import leeway
from ibis_generators.engine.part import Part
from ibis_generators.values.written import Number, number

# The features that ask for a value in a file.
IN_TREE_FILE, IN_AMI_FILE = "value in a parameter file", "value in an ami file"
# Before it, Parameters lists only names.
FIRST_WITH_VALUES = "6.0"


class Role(NamedTuple):
    """What a value is for. Any value of the pool will do, whichever the other values are."""

    pool: Pool
    type: str = "Float"
    unit: str = ""

    def literal(self, part: Part) -> Number:
        return number(part.dice.pick(self.pool).text, self.unit)


FREE = {
    "Float": Role(grid("Float", "0.001", "0.5")),
    "String": Role(strings("a.s2p", "two words", "a = (b)"), "String"),
    "Boolean": Role(BOOLEANS, "Boolean"),
}


def assign(part: Part, member: str, name: str, role: Role) -> None:
    """Add a line that gives a parameter a value: in place, or by reference to a file."""
    dice = part.dice
    if places := _places(part):
        place = dice.pick(places)
        value = _in_ami_file(part, role) if place == IN_AMI_FILE else _in_tree_file(part, role)
        if member == "Parameters":
            part.made.add(place)
    else:
        # The text calls a number here a literal, and those of section 10 have no scale letter.
        value = dice.pick(role.pool).text
    part.set(member, name + dice.pick([" = ", " = ", "=", "  =  "]) + value)


def _places(part: Part) -> list[str]:
    allows = part.build.plan.allows
    places = list(filter(allows, [IN_TREE_FILE, *[IN_AMI_FILE] * allows(".ami")]))
    if wanted := list(filter(part.wants, places)):
        return wanted
    return places if leeway(part, 1) and part.dice.one_in(3) else []


def _in_tree_file(part: Part, role: Role) -> str:
    """The references of a .ibs file share a file, which may have several trees."""
    build, dice, facts = part.build, part.dice, part.root.facts
    if "parameter_file" not in facts:
        extension = dice.pick([".par", ".txt", *[""] * build.since("7.0")])
        name = build.subfolder() + build.file_name(extension)
        facts["parameter_file"] = name, TreeFile([], Style(dice.pick(BREAKS)))
    name, file = facts["parameter_file"]
    if not file.trees or dice.one_in(3):
        file.trees.append(Group(build.names.plain("tree"), [Group(SPECIFIC)]))
    path = [file.trees[-1], file.trees[-1][SPECIFIC]]
    if dice.one_in(4):
        path.append(Group(build.names.plain("group")))
        path[1].items.append(path[2])
    maker = Parameters(dice, vocabulary_of(build.profile, ami_versions(build.profile)[0], None))
    path.append(_parameter(part, maker, ["Info"], role))
    path[-2].items.append(path[-1])
    return _reference(part, build.attach(name, file.raw()), [each.name for each in path])


def _in_ami_file(part: Part, role: Role) -> str:
    """Only the model's own executable can resolve a parameter of Usage Dep."""
    build, dice, model = part.build, part.dice, part.ancestor("Model")
    usages = ["Info", "In"]
    if model and (model.has(f"[{SECTION}]") or model.allows(f"[{SECTION}]")) and dice.one_in(2):
        model.need(f"[{SECTION}]")
        file = dice.pick(list(model.all(SECTION)[0].facts["files"].values()))
        usages.append("Dep")
    else:
        vocabulary = vocabulary_of(build.profile, dice.pick(ami_versions(build.profile)), None)
        file = AmiFile(build, vocabulary, build.subfolder() + build.file_name(".ami")).fill(0)
    parameter = file.add(_parameter(part, file.maker, usages, role))
    return _reference(part, file.attach(), [file.root.name, SPECIFIC, parameter.name])


def _parameter(part: Part, maker: Parameters, usages: Sequence[str], role: Role) -> Parameter:
    formats = ["Value", "List", "Corner", *["Range", "Increment", "Steps"] * (len(role.pool) > 1)]
    shapes = [
        each
        for each in maker.vocabulary.shapes
        if each.usage in usages and each.type == role.type and each.format in formats
    ]
    return maker.of_pool(part.build.names.plain("value"), maker.shape(shapes), role.pool)


def _reference(part: Part, file: str, path: Sequence[str]) -> str:
    """The text on [External Circuit] does not allow blanks in the reference of Parameters."""
    may_pad = part.id == "External Model" and part.build.since("7.0")
    pad = " " if may_pad and part.dice.one_in(5) else ""
    return file + "".join(f"({pad}{each}{pad}" for each in path) + ")" * len(path)
