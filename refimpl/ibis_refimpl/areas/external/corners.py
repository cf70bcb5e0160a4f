"""The Corner lines of [External Model] and [External Circuit] (IBIS 7.0 section 6.3)."""

from collections.abc import Iterator

from ibis_refimpl.areas.external.definitions import is_whole, port_lines
from ibis_refimpl.areas.external.ports import lacks_needed_port
from ibis_refimpl.areas.external.sources import IN_SUBFOLDER, find, sources
from ibis_refimpl.areas.external.views import Corner, Definition
from ibis_refimpl.model import files
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import rule
from ibis_refimpl.model.views import readable
from ibis_refimpl.model.wording import plural, short

_OUTSIDE = "external/source-outside-folder"
_NOT_FOUND = "external/source-not-found"


@rule(_NOT_FOUND, _OUTSIDE, IN_SUBFOLDER)
def source_is_there(definition: Definition) -> Iterator[Fault]:
    corners = readable(definition.corners)
    # A name in two letter cases has the finding below.
    said = {each.file_reference.lower() for each, _ in _case_twins(corners, "file_reference")}
    for corner in corners:
        _, broken, message = find(definition, corner)
        place, name = corner.at("file_reference"), corner.file_reference.lower()
        if broken in (files.LEAVES_FOLDER, IN_SUBFOLDER):
            yield Fault(place, message, IN_SUBFOLDER if broken == IN_SUBFOLDER else _OUTSIDE)
        elif broken and name not in said:
            said.add(name)
            yield Fault(place, message, _NOT_FOUND if broken == files.NOT_FOUND else broken)


@rule("external/source-case")
def names_differ_in_more_than_case(definition: Definition) -> Iterator[Fault]:
    for field in ("file_reference", "circuit_name"):
        for corner, first in _case_twins(readable(definition.corners), field):
            other = f"{short(first[field])} of line {first.line}"
            message = f"{short(corner[field])} differs from {other} only in letter case"
            yield Fault(corner.at(field), message)


def _case_twins(corners: list[Corner], field: str) -> Iterator[tuple[Corner, Corner]]:
    firsts: dict[str, Corner] = {}
    for corner in corners:
        first = firsts.setdefault(corner[field].lower(), corner)
        if first[field] != corner[field]:
            yield corner, first


@rule("external/circuit-not-in-source")
def source_defines_the_circuit(definition: Definition) -> Iterator[Fault]:
    for corner, source in sources(definition):
        if source.lacks_circuit(name := corner.circuit_name):
            message = f"{short(corner.file_reference)} does not define {short(name)}"
            yield Fault(corner.at("circuit_name"), message)


@rule("external/port-count")
def ports_match_the_terminals(definition: Definition) -> Iterator[Fault]:
    if lacks_needed_port(definition):
        return
    names = [each.text for line in port_lines(definition) for each in line]
    digital = {each.d_port for each in definition.converter_lines}
    digital.update(definition.profile.tables["reserved-ports"]["digital"])
    counts = (len(names), sum(each not in digital for each in names))
    for corner, source in (
        sources(definition) if names and is_whole(definition, Definition.port_lines) else ()
    ):
        found = source.subcircuit(corner.circuit_name)
        if found and len(found.terminals) not in counts:
            has = (
                f"the subcircuit {short(found.name)} has {plural(len(found.terminals), 'terminal')}"
            )
            yield Fault(corner.at("circuit_name"), f"{has}, but Ports lists {len(names)}")
