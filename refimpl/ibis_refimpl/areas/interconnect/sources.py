"""Compares a model with the Touchstone or IBIS-ISS file that it names."""

from collections.abc import Iterator
from pathlib import Path
from typing import Literal, NamedTuple

from ibis_refimpl.areas.interconnect.connectivity import dialect
from ibis_refimpl.areas.interconnect.views import InterconnectModel, Netlist, Param
from ibis_refimpl.formats import iss
from ibis_refimpl.formats.touchstone import Touchstone, read_touchstone
from ibis_refimpl.model import files
from ibis_refimpl.model.document import Fault, Node, locate
from ibis_refimpl.model.functions import once
from ibis_refimpl.model.records import Located, Record
from ibis_refimpl.model.views import readable
from ibis_refimpl.model.wording import plural, short, suggestion


class Source(NamedTuple):
    # None if the model names no file, or one of each kind.
    kind: Literal["touchstone", "subcircuit"] | None
    # The faults of the file and of Param, under the topic of the model's keyword.
    faults: tuple[Fault, ...] = ()
    # The fault of a number of terminals that the file contradicts. It is not among `faults`.
    miscount: Fault | None = None


def count_line(model: InterconnectModel) -> Record | None:
    """The sub-parameter that gives the number of terminals."""
    return model.parameter(dialect(model)["count"])


def locate_file(node: Node, reference: str, place: Located, *, subfolders: bool) -> Path | None:
    if "/" in reference and not subfolders:
        message = f"{short(reference)} has a folder, but must be beside the file that names it"
        node.document.fault(files.MALFORMED, place, message)
        return None
    return locate(node.document, reference, place)


@once
def source(model: InterconnectModel) -> Source:
    network, netlist = model.file_ts, model.file_ibis_iss
    if network and not netlist:
        return _touchstone(model, network)
    if netlist and not network:
        return _subcircuit(model, netlist)
    return Source(None)


def _path(model: InterconnectModel, record: Record) -> Path | None:
    if record.value is None:
        return None
    return locate_file(
        model, record.value, record.at_word(0), subfolders=dialect(model)["subfolders"]
    )


def _fault(model: InterconnectModel, name: str, place: Located, message: str) -> Fault:
    return Fault(place, message, f"{model.keyword.topic}/{name}")


def _miscount(model: InterconnectModel, name: str, wanted: int, reason: str) -> Fault | None:
    count = count_line(model)
    if count is None or count.value in (None, wanted):
        return None
    message = f"{count.name} is {count.value}, but {reason}"
    return _fault(model, name, count.at_word(0), message)


@once
def _networks(root: Node) -> dict[Path, Touchstone]:
    return {}


@once
def _libraries(root: Node) -> dict[Path, iss.Library]:
    return {}


def _touchstone(model: InterconnectModel, record: Record) -> Source:
    path, known = _path(model, record), _networks(model.root)
    if path is None:
        return Source("touchstone")
    if path not in known:
        known[path] = read_touchstone(path)
    ports, named_ports, problem = known[path]
    place, name = record.at_word(0), short(record.value)
    if ports is None:
        message = f"{name} is not a Touchstone file: {problem}"
        return Source("touchstone", (_fault(model, "not-touchstone", place, message),))
    has = f"{name} has {plural(ports, 'port')}"
    reason = f"{has}, so it must be {ports + 1}"
    miscount = _miscount(model, "touchstone-terminal-count", ports + 1, reason)
    if miscount or named_ports in (None, ports):
        return Source("touchstone", (), miscount)
    message = f"{has}, though its extension says {named_ports}"
    return Source("touchstone", (_fault(model, "touchstone-extension", place, message),))


def _subcircuit(model: InterconnectModel, record: Netlist) -> Source:
    path, known = _path(model, record), _libraries(model.root)
    faults = [*_quoted_params(model), *_repeated_params(model)]
    if path is None or record.subcircuit is None:
        return Source("subcircuit", tuple(faults))
    if path not in known:
        known[path] = iss.read_library(path, model.document.path.parent)
    library, name = known[path], record.subcircuit
    faults += _include_faults(model, record, library)
    if found := library.find(name):
        faults += _header_faults(model, record, found)
        count = len(found.terminals)
        reason = f"the subcircuit {short(name)} has {plural(count, 'terminal')}"
        miscount = _miscount(model, "subcircuit-terminal-count", count, reason)
        return Source("subcircuit", tuple(faults), miscount)
    if library.is_complete:
        message = f"{short(record.value)} has no .subckt {short(name)}"
        fault = _fault(model, "undefined-subcircuit", record.at("subcircuit"), message)
        if not model.document.is_flooded(fault.rule):
            names = (each.name for each in library.subcircuits.values())
            fault = fault._replace(message=message + suggestion(name, names))
        faults.append(fault)
    return Source("subcircuit", tuple(faults))


def _include_faults(
    model: InterconnectModel, record: Record, library: iss.Library
) -> Iterator[Fault]:
    rules = {
        "not-found": files.NOT_FOUND,
        "cycle": f"{model.keyword.topic}/include-cycle",
        "leaves-folder": files.LEAVES_FOLDER,
        "not-read": f"{model.keyword.topic}/subcircuit-not-read",
    }
    place = record.at_word(0)
    yield from (Fault(place, each.message, rules[each.kind]) for each in library.problems)
    yield from (Fault(place, each, files.LETTER_CASE) for each in library.letter_cases)


def _params(model: InterconnectModel, *, quoted: bool = False) -> list[Param]:
    return [each for each in readable(model.params) if each.key.startswith('"') == quoted]


def _quoted_params(model: InterconnectModel) -> Iterator[Fault]:
    for param in _params(model, quoted=True):
        message = f"the name {short(param.key)} of a Param must be written without quotes"
        yield _fault(model, "param-name-quoted", param.at("name"), message)


def _repeated_params(model: InterconnectModel) -> Iterator[Fault]:
    seen: dict[str, Param] = {}
    for param in _params(model):
        first = seen.setdefault(param.key.lower(), param)
        if first is not param:
            message = f"Param {short(param.key)} already has a value on line {first.line}"
            yield _fault(model, "param-repeated", param.at("name"), message)


def _header_faults(
    model: InterconnectModel, record: Record, found: iss.Subcircuit
) -> Iterator[Fault]:
    name = short(found.name)
    for param in _params(model):
        if param.key.lower() not in found.parameters:
            message = f"the subcircuit {name} has no parameter {short(param.key)}"
            yield _fault(model, "param-not-in-subcircuit", param.at("name"), message)
    # Only a form that states these rules has them.
    if f"{model.keyword.topic}/subcircuit-ground-terminal" not in model.profile.stated:
        return
    place = record.at("subcircuit")
    if "0" in found.terminals:
        message = f"the subcircuit {name} has the ideal reference node 0 as a terminal"
        yield _fault(model, "subcircuit-ground-terminal", place, message)
    elif ground := found.ground_name:
        message = f"the subcircuit {name} has a terminal {ground}, which may be taken for node 0"
        yield _fault(model, "subcircuit-ground-name", place, message)
