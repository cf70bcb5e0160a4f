"""What the names of a design stand for in its IBIS files."""

from typing import NamedTuple, cast

from ibis_refimpl.areas.component.views import Component, components
from ibis_refimpl.areas.interconnect.listings import lists, selection
from ibis_refimpl.areas.interconnect.views import InterconnectModel, interconnect_groups
from ibis_refimpl.areas.lpb.design import Design, Port, Reference
from ibis_refimpl.model import files
from ibis_refimpl.model.document import Document, Node
from ibis_refimpl.model.functions import once
from ibis_refimpl.model.views import by_name
from ibis_refimpl.model.wording import short

_NOT_FOLLOWED = "lpb/file-not-followed"
_RULES = {
    files.LEAVES_FOLDER: _NOT_FOLLOWED,
    files.NOT_FOUND: "lpb/file-not-found",
    files.LETTER_CASE: "lpb/file-letter-case",
}


class Interconnects(NamedTuple):
    """The interconnect models of a component."""

    by_name: dict[str | None, list[InterconnectModel]]
    # By the name of a group, or else of a set.
    by_holder: dict[str | None, list[InterconnectModel]]
    # The files that were searched, or None if a fault may hide one.
    searched: set[Document] | None


@once
def ibis_files(root: Node) -> dict[Reference, Document]:
    """Opens the file of each reference, whose findings then count, or reports why not."""
    design: Design = root.document.content
    opened = ((each, _open(root.document, each)) for each in design.references)
    return {reference: document for reference, document in opened if document}


def _open(design: Document, reference: Reference) -> Document | None:
    place, file = reference.tag or reference.ports[0].tag, reference.file
    if not file or not reference.has_ibs_file or "://" in file:
        said = (
            f"{short(file)} is not a local .ibs file" if file else "no reffile names an IBIS file"
        )
        design.fault(_NOT_FOLLOWED, place, f"{said}, so the component is not checked")
        return None
    parts = file.replace("\\", "/").split("/")
    found = design.reading.find(design.path.parent, "/".join(x for x in parts if x != "."))
    if found.rule:
        design.fault(_RULES[found.rule], place, found.message)
    document = design.reading.open(found.path, design) if found.path else None
    if document and document.kind != ".ibs":
        design.fault(_NOT_FOLLOWED, place, f"{short(file)} is a link to another kind of file")
        return None
    return document


@once
def components_by_name(root: Node) -> dict[str | None, Component]:
    return by_name(components(root))


def component_of(port: Port, ibis: Document | None) -> Component | None:
    return components_by_name(ibis.root).get(port.component) if ibis else None


@once
def local_models(root: Node) -> dict[str, InterconnectModel]:
    """The first interconnect model of each name in a file, whoever uses it."""
    ids = root.profile.tables["interconnect-models"]
    return {
        each.name: cast(InterconnectModel, each)
        for id in ids
        for each in reversed(root.document.nodes(id))
    }


@once
def interconnects(component: Component) -> Interconnects:
    groups = lists(component)
    entries = {each.target: each for group in groups for each in selection(group).entries}
    named: dict[str | None, list[InterconnectModel]] = {}
    for model in (model for each in entries.values() for model in each.models):
        named.setdefault(model.name, []).append(model)
    by_holder = {target.name: each.models for target, each in reversed(entries.items())}
    by_holder |= {each.name: selection(each).models for each in reversed(groups) if each.name}
    is_whole = all(len(selection(each).entries) == len(each.rows) for each in groups)
    is_known = is_whole and bool(groups or component.lacks(interconnect_groups))
    searched = {component.document, *(each.document for each in entries)}
    return Interconnects(named, by_holder, searched if is_known else None)


def models_named(component: Component, name: str) -> list[InterconnectModel]:
    """The interconnect models that the name of an interconnect element instantiates."""
    known, local = interconnects(component), local_models(component.root)
    if name in known.by_name:
        return known.by_name[name][:1]
    return known.by_holder.get(name, [local[name]] if name in local else [])
