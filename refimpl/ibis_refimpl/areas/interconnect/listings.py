"""Finds what the rows of a group or selector name, in their own file or in another."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple, cast

from ibis_refimpl.areas.interconnect.sources import locate_file
from ibis_refimpl.areas.interconnect.views import InterconnectGroup, InterconnectModel, Listed
from ibis_refimpl.model.document import Document, Fault, Node
from ibis_refimpl.model.findings import UnreadableFile
from ibis_refimpl.model.functions import once
from ibis_refimpl.model.views import by_name
from ibis_refimpl.model.wording import short, suggestion


class Entry(NamedTuple):
    row: Listed
    # The set or model that the row names.
    target: Node

    @property
    def models(self) -> list[InterconnectModel]:
        kinds = self.target.profile.tables["interconnect-models"]
        found = [each for each in (self.target, *self.target.children) if each.id in kinds]
        return cast(list[InterconnectModel], found)


class Selection(NamedTuple):
    # The rows whose target is found, in order.
    entries: list[Entry]
    # Files of the wrong kind, and names that are not found.
    faults: list[Fault]

    @property
    def models(self) -> list[InterconnectModel]:
        """The models of all the entries, each once."""
        targets = {each.target: each for each in self.entries}
        return [model for each in targets.values() for model in each.models]


def lists(component: Node) -> list[InterconnectGroup]:
    """A component's groups, and any keyword of a draft that selects interconnect models."""
    kinds = component.profile.tables["interconnect-lists"]
    return cast(list[InterconnectGroup], [each for each in component.children if each.id in kinds])


def _form(listing: InterconnectGroup) -> Mapping[str, Any]:
    form: Mapping[str, Any] = listing.profile.tables["interconnect-lists"][listing.id]
    return form


@cache
def _defined(id: str) -> Callable[[Node], dict[str | None, Node]]:
    """A function from a file's root to its first keyword `id` of each name."""
    return once(lambda root: by_name(root.document.nodes(id)))


@once
def selection(listing: InterconnectGroup) -> Selection:
    found = [_look_up(listing, row) for row in listing.rows if not row.hides()]
    entries = [each for each in found if isinstance(each, Entry)]
    return Selection(entries, [each for each in found if isinstance(each, Fault)])


def _look_up(listing: InterconnectGroup, row: Listed) -> Entry | Fault | None:
    form, name = _form(listing), row.value
    document = listing.document if row.file == form["here"] else _open(listing, row)
    if not isinstance(document, Document):
        return document
    places = [listing.document, document] if form["local_overrides"] else [document]
    for place in places:
        if target := _defined(form["names"])(place.root).get(name):
            return Entry(row, target)
    most = row.form.fields[0].max_length
    if document.hides(name) or (most is not None and len(name) > most):
        return None
    where = "this file" if document is listing.document else short(row.file)
    message = f"{where} has no [{form['names']}] {short(name)}"
    if not listing.cache.get(_look_up):
        listing.cache[_look_up] = True
        message += suggestion(name, _defined(form["names"])(document.root))
    return Fault(row, message, form["undefined"])


def _open(listing: InterconnectGroup, row: Listed) -> Document | Fault | None:
    form, reference, place = _form(listing), row.file, row.at("file")
    if not reference.lower().endswith(form["extension"]):
        message = f"{short(reference)} is neither {form['here']} nor a {form['extension']} file"
        return Fault(place, message, f"{listing.keyword.topic}/file-extension")
    path = locate_file(listing, reference, place, subfolders=form["subfolders"])
    try:
        return listing.document.reading.open(path, listing.document) if path else None
    except UnreadableFile as error:
        return Fault(place, str(error), form["undefined"])


def unlisted(target: Node, id: str) -> Iterator[Fault]:
    """The fault of a set or model of a .ibs file that no keyword `id` of that file names."""
    document = target.document
    names = _listed(id)(document.root)
    is_known = target.name is not None and not document.hides(target.name)
    if document.kind == ".ibs" and is_known and names is not None and target.name not in names:
        yield Fault(target, f"no [{id}] lists {short(target.name)}, so no component has it")


@cache
def _listed(id: str) -> Callable[[Node], set[str] | None]:
    return once(lambda root: _listed_names(root.document, id))


def _listed_names(document: Document, id: str) -> set[str] | None:
    """None if a fault may hide one."""
    names: set[str] = set()
    for listing in cast(list[InterconnectGroup], document.nodes(id)):
        entries = selection(listing).entries
        if not entries or len(entries) < len(listing.rows):
            return None
        names.update(each.target.name for each in entries if each.target.document is document)
    return names
