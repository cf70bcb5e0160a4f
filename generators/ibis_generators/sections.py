"""The public strategies for one keyword with all that stands under it."""

from hypothesis import strategies as st

from ibis_generators.engine.recipes import Drafts, drafts_of
from ibis_generators.output.example import Section
from ibis_generators.output.ordering import Names
from ibis_generators.strategies import keywords

_DRAFT_27 = "interconnect-draft27"
_ISS_PACKAGE = "iss-package"


def components(
    version: Names | None = None, drafts: Drafts = (), *, having: Names = (), without: Names = ()
) -> st.SearchStrategy[Section]:
    """A [Component], with its pins and whatever else it may hold."""
    return keywords("Component", version, drafts, having=having, without=without)


def models(
    version: Names | None = None,
    drafts: Drafts = (),
    *,
    model_type: str | None = None,
    having: Names = (),
    without: Names = (),
) -> st.SearchStrategy[Section]:
    """A [Model] of any type or of one, whose tables make electrical sense."""
    name = f"Model.Model_type={model_type}" if model_type else "Model"
    return keywords(name, version, drafts, having=having, without=without)


def submodels(
    version: Names | None = None, drafts: Drafts = (), *, having: Names = (), without: Names = ()
) -> st.SearchStrategy[Section]:
    """A [Submodel], and a model that adds it."""
    return keywords("Submodel", version, drafts, having=having, without=without)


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


def external_models(
    version: Names | None = None,
    drafts: Drafts = (),
    *,
    language: str | None = None,
    having: Names = (),
    without: Names = (),
) -> st.SearchStrategy[Section]:
    """An [External Model] in any language or in one, with its sources and parameter files."""
    name = f"External Model.Language={language}" if language else "External Model"
    return keywords(name, version, drafts, having=having, without=without)


def external_circuits(
    version: Names | None = None,
    drafts: Drafts = (),
    *,
    language: str | None = None,
    having: Names = (),
    without: Names = (),
) -> st.SearchStrategy[Section]:
    """An [External Circuit] with its files, and a component that calls it."""
    name = f"External Circuit.Language={language}" if language else "External Circuit"
    return keywords(name, version, drafts, having=having, without=without)


def algorithmic_models(
    version: Names | None = None, drafts: Drafts = (), *, having: Names = (), without: Names = ()
) -> st.SearchStrategy[Section]:
    """An [Algorithmic Model] with its .ami files. A line of text stands in for each executable."""
    return keywords("Algorithmic Model", version, drafts, having=having, without=without)
