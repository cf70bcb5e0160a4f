"""[Algorithmic Model] and [Repeater Pin]: IBIS 7.0 sections 10.1.2 and 10.8."""

from ibis_generators.areas.ami.valid.files import AmiFile
from ibis_generators.areas.ami.valid.vocabulary import ami_versions, vocabulary_of
from ibis_generators.areas.component.valid.pins import add_pair
from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.areas.model.valid.buffers import start_model
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part

features = Features()

SECTION = "Algorithmic Model"
EXECUTABLES = ("Executable", "Executable_Tx", "Executable_Rx")
# A line of text stands in for each executable, so none is for a system whose parser might load it.
PLATFORMS = (
    "Solaris_cc_32",
    "Solaris5.10_gcc4.1.1_64",
    "HP-UX_accA.03.52_32",
    "AIX7.2_xlc16-1_64",
)
STAND_IN = "This text stands in for an executable model.\n"
# Section 10.1.2 and Table 45 contradict each other on I/O_diff.
_HOSTS = [each for each in types.BUFFERS if each not in ("Terminator", "I/O_diff")]

features.by_data(SECTION, *EXECUTABLES, weight=0)
# The text does not say that a row may name a pair that is listed only later.
features.in_order("Component", ["[Diff Pin]"], ["[Repeater Pin]"])


def _can_have_section(part: Part) -> bool:
    allows = part.build.plan.allows
    plain, *directed = (allows(SECTION, each) for each in EXECUTABLES)
    return allows(SECTION) and allows(".ami") and plain and any(directed)


@features.add(
    "Model", f"[{SECTION}]", stage=2, only_if={"Model_type": _HOSTS}, applies=_can_have_section
)
def algorithmic_model(model: Part, member: str) -> None:
    """Its fact `files` has the .ami file of each sub-parameter in use."""
    section = model.add(member, files={})
    directions = _directions(section)
    section.settle(without=[each for each in EXECUTABLES if each not in directions])
    allowed = list(filter(section.allows, directions))
    for name in [each for each in allowed if section.wants(each)] or model.draw.some(allowed, 2):
        add_executables(section, name, directions[name])
    section.fill()


def _directions(section: Part) -> dict[str, str | None]:
    """The sub-parameters that suit the model, and the direction in which each uses its file."""
    kind = section.lineage[1].value("Model_type")
    table = section.profile.tables["ami-model-types"]
    direction = next(name for name, kinds in table.items() if kind in kinds)
    if direction != "both":
        return {"Executable": direction}
    if "Executable_Rx" in section.keyword.parameters:
        return {"Executable_Tx": "Tx", "Executable_Rx": "Rx"}
    return {"Executable": None}


def add_executables(section: Part, name: str, direction: str | None) -> AmiFile:
    """Add one or more builds of a model, which share an .ami file."""
    build, draw = section.build, section.draw
    wanted = ["Repeater_Type"] if section.fact("repeats") else []
    known = (vocabulary_of(build.profile, each, direction) for each in ami_versions(build.profile))
    able = [each for each in known if all(map(each.can_have, wanted))]
    vocabulary = draw.choice([able[0], *able])
    file = AmiFile(build, vocabulary, build.subfolder() + build.file_name(".ami"), wanted)
    section.facts["files"][name] = file.fill(section.leeway(3), without=["Repeater_Type"])
    for platform in draw.some(PLATFORMS, 1 + section.leeway(2)):
        library = build.subfolder() + build.file_name(draw.choice([".so", ".sl", ".dll"]))
        section.set(name, platform, build.attach(library, STAND_IN), file.attach())
    return file


def _can_repeat(component: Part) -> bool:
    allows = component.build.plan.allows
    has_types = all(allows("Model", "Model_type", each) for each in ("Input", "Output"))
    return has_types and allows("Diff Pin") and _can_have_section(component)


@features.add("Component", "[Repeater Pin]", applies=_can_repeat)
def repeater(component: Part, member: str) -> None:
    """Each channel has a pair of inputs and a pair of outputs. All share two models."""
    part, table = component.add(member), component.profile.tables["repeater-model-types"]
    models = [
        _half(component, table["rx_non_inv_pin"], repeats=True),
        _half(component, table["tx_non_inv_pin"], repeats=False),
    ]

    def add_channel() -> None:
        part.row(*(add_pair(component, each.name, each)[0] for each in models))

    add_channel()
    component.draw.repeat(add_channel, part.leeway(1))
    part.fill()


def _half(component: Part, kinds: list[str], *, repeats: bool) -> Part:
    with component.build.lean():
        model = start_model(component.root, kinds, paired=True)
        model.facts["repeats"] = repeats
        model.need(f"[{SECTION}]")
    model.draw.bulk(model.fill, 1)
    return model
