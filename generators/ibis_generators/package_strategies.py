"""The public strategies for package models, boards and interconnect."""

from hypothesis import strategies as st

from ibis_generators.areas.interconnect.valid.subcircuits import Subcircuit, netlist
from ibis_generators.engine.recipes import Drafts, Names, drafts_of
from ibis_generators.output.example import Section
from ibis_generators.strategies import keywords
from ibis_generators.values.dice import Dice
from ibis_generators.values.tape import composite
from ibis_generators.values.touchstone import touchstone
from ibis_spec import IbisError

_DRAFT_27 = "interconnect-draft27"
_ISS_PACKAGE = "iss-package"


def package_models(
    version: Names | None = None,
    drafts: Drafts = (),
    *,
    having: Names = (),
    without: Names = (),
    kind: str = ".ibs",
) -> st.SearchStrategy[Section]:
    """A [Define Package Model] with sections, or with passive matrices.

    A component uses it, from the same file or from a .pkg file. With `kind=".pkg"` it stands alone.
    """
    name = "Define Package Model"
    return keywords(name, version, drafts, having=having, without=without, kind=kind)


def boards(
    version: Names | None = None, drafts: Drafts = (), *, having: Names = (), without: Names = ()
) -> st.SearchStrategy[Section]:
    """A [Begin Board Description] in a .ebd file, with the files of all that is mounted on it."""
    name = "Begin Board Description"
    return keywords(name, version, drafts, having=having, without=without, kind=".ebd")


def interconnect_models(
    version: Names | None = None,
    drafts: Drafts = (),
    *,
    having: Names = (),
    without: Names = (),
    kind: str = ".ibs",
) -> st.SearchStrategy[Section]:
    """An [Interconnect Model] or, under Draft 27, a [Begin Interconnect Model], with its files.

    A component selects it. With `kind=".ims"`, or `".ict"` under Draft 27, it stands alone.
    """
    named = drafts_of(drafts)
    is_draft = kind != ".ims" and any(each.name == _DRAFT_27 for each in named)
    name = "Begin Interconnect Model" if is_draft else "Interconnect Model"
    return keywords(name, version, named, having=having, without=without, kind=kind)


def iss_packages(
    version: Names | None = None, drafts: Drafts = (), *, having: Names = (), without: Names = ()
) -> st.SearchStrategy[Section]:
    """An [ISS Package] with its subcircuits. The draft `iss-package` is added to `drafts`."""
    named = drafts_of(drafts)
    further = [] if any(each.name == _ISS_PACKAGE for each in named) else [_ISS_PACKAGE]
    return keywords("ISS Package", version, [*named, *further], having=having, without=without)


def pdn_domains(
    version: Names | None = None, drafts: Drafts = (), *, having: Names = (), without: Names = ()
) -> st.SearchStrategy[Section]:
    """A [PDN Domain] with its models: from IBIS 7.1, or under the draft `pdn`."""
    return keywords("PDN Domain", version, drafts, having=having, without=without)


def touchstone_files(ports: int) -> st.SearchStrategy[str]:
    """The text of a Touchstone file of version 1, 2.0 or 2.1."""
    _need_one("ports", ports)
    return _touchstone_files(ports)


def iss_files(name: str, terminals: int) -> st.SearchStrategy[str]:
    """The text of an IBIS-ISS file that defines a subcircuit."""
    _need_one("terminals", terminals)
    if not name.isidentifier():
        raise IbisError(f"{name!r} cannot name a subcircuit", "use letters, digits and _")
    return _iss_files(Subcircuit(name, terminals, {}))


def _need_one(what: str, count: int) -> None:
    if count < 1:
        raise IbisError(f"{what} is {count}, but must be at least 1")


@composite
def _touchstone_files(draw: st.DrawFn, ports: int) -> str:
    return touchstone(Dice(draw), ports)


@composite
def _iss_files(draw: st.DrawFn, subcircuit: Subcircuit) -> str:
    return netlist(Dice(draw), [subcircuit])
