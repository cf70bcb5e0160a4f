"""The public strategies for the keywords that refer to models in other languages."""

from hypothesis import strategies as st

from ibis_generators.engine.recipes import Drafts, Names
from ibis_generators.output.example import Section
from ibis_generators.strategies import keywords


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
