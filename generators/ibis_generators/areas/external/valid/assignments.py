"""The values of Parameters and Converter_Parameters, and their files: IBIS 7.0 section 6.3.6."""

from collections.abc import Sequence
from typing import NamedTuple

from hypothesis import strategies as st

from ibis_generators.areas.ami.valid.algorithmic import SECTION
from ibis_generators.areas.ami.valid.files import AmiFile
from ibis_generators.areas.ami.valid.parameters import Parameters
from ibis_generators.areas.ami.valid.pools import BOOLEANS, Pool, grid, strings
from ibis_generators.areas.ami.valid.text import BREAKS, Style, TreeFile
from ibis_generators.areas.ami.valid.tree import SPECIFIC, Group, Parameter
from ibis_generators.areas.ami.valid.vocabulary import ami_versions, vocabulary_of
from ibis_generators.engine.part import Part
from ibis_generators.values.drawing import one_in
from ibis_generators.values.quantities import between
from ibis_generators.values.written import Number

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
        return part.draw(between(self.pool[0].value, self.pool[-1].value, self.unit))


FREE = {
    "Float": Role(grid("Float", "0.001", "0.5")),
    "String": Role(strings("a.s2p", "two words", "a = (b)"), "String"),
    "Boolean": Role(BOOLEANS, "Boolean"),
}


def assign(part: Part, member: str, name: str, role: Role) -> None:
    """Add a line that gives a parameter a value: in place, or by reference to a file."""
    draw = part.draw
    if places := _places(part):
        place = draw.choice(places)
        value, parameter = (_in_ami_file if place == IN_AMI_FILE else _in_tree_file)(part, role)
        is_single = parameter.data.name in ("Value", "Default")
        is_told = is_single and parameter["Usage"].values != ["Dep"]
        meant = parameter.data.values[0] if is_told else None
        if member == "Parameters":
            part.made.add(place)
    else:
        # The text calls a number here a literal, and those of section 10 have no scale letter.
        value, meant = draw.choice(role.pool)
    part.facts.setdefault(member.lower(), {})[name] = meant
    part.set(member, name + draw.choice([" = ", " = ", "=", "  =  "]) + value)


def _places(part: Part) -> list[str]:
    allows = part.build.plan.allows
    places = list(filter(allows, [IN_TREE_FILE, *[IN_AMI_FILE] * allows(".ami")]))
    if wanted := list(filter(part.wants, places)):
        return wanted
    return places if part.leeway(1) and part.draw(one_in(3)) else []


def _in_tree_file(part: Part, role: Role) -> tuple[str, Parameter]:
    """The references of a .ibs file share a file, which may have several trees."""
    build, draw, facts = part.build, part.draw, part.root.facts
    if "parameter_file" not in facts:
        extension = draw.choice([".par", ".txt", *[""] * build.since("7.0")])
        name = build.subfolder() + build.file_name(extension)
        facts["parameter_file"] = name, TreeFile([], Style(draw.choice(BREAKS)))
    name, file = facts["parameter_file"]
    if not file.trees or draw(one_in(3)):
        file.trees.append(Group(build.names.plain("tree"), [Group(SPECIFIC)]))
    path = [file.trees[-1], file.trees[-1][SPECIFIC]]
    if draw(one_in(4)):
        path.append(Group(build.names.plain("group")))
        path[1].items.append(path[2])
    maker = Parameters(draw, vocabulary_of(build.profile, ami_versions(build.profile)[0], None))
    path.append(parameter := _parameter(part, maker, ["Info"], role))
    path[-2].items.append(path[-1])
    return _reference(part, build.attach(name, file.raw()), [each.name for each in path]), parameter


def _in_ami_file(part: Part, role: Role) -> tuple[str, Parameter]:
    """Only the model's own executable can resolve a parameter of Usage Dep."""
    build, draw, model = part.build, part.draw, part.ancestor("Model")
    usages = ["Info", "In"]
    if (
        model
        and (model.has(f"[{SECTION}]") or model.allows(f"[{SECTION}]"))
        and draw(st.booleans())
    ):
        model.need(f"[{SECTION}]")
        file = draw.choice(list(model.all(SECTION)[0].facts["files"].values()))
        usages.append("Dep")
    else:
        vocabulary = vocabulary_of(build.profile, draw.choice(ami_versions(build.profile)), None)
        file = AmiFile(build, vocabulary, build.subfolder() + build.file_name(".ami")).fill(0)
    parameter = file.add(_parameter(part, file.maker, usages, role))
    return _reference(part, file.attach(), [file.root.name, SPECIFIC, parameter.name]), parameter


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
    pad = " " if may_pad and part.draw(one_in(5)) else ""
    return file + "".join(f"({pad}{each}{pad}" for each in path) + ")" * len(path)
