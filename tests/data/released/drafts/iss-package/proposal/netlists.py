"""A package against the subcircuits of its IBIS-ISS files."""

from collections.abc import Iterator
from pathlib import Path

from ibis_refimpl import iss
from ibis_refimpl.plugin import (
    Fault,
    Node,
    Word,
    all_of,
    locate,
    once,
    plural,
    rule,
    short,
    suggestion,
)

from .interfaces import Subcircuit, subcircuits

_UNDEFINED = "iss-package/undefined-subcircuit"
_NOT_READ = "iss-package/subcircuit-not-read"
_PROBLEMS = {
    "not-found": "file-reference/not-found",
    "leaves-folder": "file-reference/leaves-folder",
    "cycle": "iss-package/include-cycle",
}


@once
def _read_so_far(root: Node) -> dict[Path, iss.Library]:
    return {}


@once
def _libraries(package: Node) -> dict[Word | None, iss.Library]:
    """The content of each ISS_Package_File that is there."""
    document, found = package.document, dict[Word | None, iss.Library]()
    known = _read_so_far(document.root)
    for file in dict.fromkeys(each.file for each in subcircuits(package)):
        if file and (path := locate(document, file.text, file)):
            if path not in known:
                known[path] = iss.read_library(path, document.path.parent)
            found[file] = known[path]
    return found


def definition(package: Node, subcircuit: Subcircuit) -> iss.Subcircuit | None:
    """The .subckt statement, if it is found."""
    library = _libraries(package).get(subcircuit.file)
    return library.find(subcircuit.name.text) if library and subcircuit.name else None


def is_whole(package: Node, subcircuit: Subcircuit) -> bool:
    """Whether the Port lines are just those of the .subckt, so that none can be amiss."""
    found = definition(package, subcircuit)
    numbers = sorted(each.number for each in subcircuit.ports)
    if found is None or len(numbers) != len(found.terminals):
        return False
    return subcircuit.has_all_lines and numbers == list(range(1, len(numbers) + 1))


@rule("iss-package/include-cycle")
def included_files_can_be_read(package: Node) -> Iterator[Fault]:
    for file, library in _libraries(package).items():
        for kind, message in library.problems:
            if file and kind in _PROBLEMS:
                yield Fault(file, message, _PROBLEMS[kind])


@rule(_UNDEFINED, _NOT_READ)
def subcircuits_are_defined(package: Node) -> Iterator[Fault]:
    for each in subcircuits(package):
        library = _libraries(package).get(each.file)
        if not (library and each.name and each.file) or library.find(each.name.text):
            continue
        said = f"{short(each.file.text)} has no .subckt {short(each.name.text)}"
        if library.is_complete:
            names = (one.name for one in library.subcircuits.values())
            is_flooded = package.document.is_flooded(_UNDEFINED)
            yield Fault(each.name, said if is_flooded else said + suggestion(each.name.text, names))
        elif why := next((one.message for one in library.problems if one.kind == "not-read"), ""):
            yield Fault(each.name, f"{said} in what was read; {why}", _NOT_READ)


@rule("iss-package/no-such-port", "iss-package/port-missing")
def ports_are_the_terminals(package: Node) -> Iterator[Fault]:
    for each in subcircuits(package):
        found = definition(package, each)
        if found is None or each.name is None:
            continue
        count, numbers = len(found.terminals), {port.number for port in each.ports}
        said = f"the subcircuit {short(found.name)} has {plural(count, 'terminal')}"
        beyond = [port for port in each.ports if port.number > count]
        yield from (Fault(port, f"{said}, so it has no port {port.number}") for port in beyond)
        is_sound = package.complete and each.has_all_lines and len(numbers) == len(each.ports)
        if is_sound and not beyond and len(numbers) < count:
            absent = all_of(str(n) for n in range(1, count + 1) if n not in numbers)
            message = f"{said}, and there is no Port line for {absent}"
            yield Fault(each.name, message, "iss-package/port-missing")


def unknown_parameters(package: Node) -> Iterator[Fault]:
    for each in subcircuits(package):
        found = definition(package, each)
        for parameter in each.parameters:
            if found and parameter.key not in found.parameters:
                said = f"the subcircuit {short(found.name)}"
                yield Fault(parameter, f"{said} has no parameter {short(parameter.name)}")


@once
def parameter_keys(package: Node) -> set[str] | None:
    """The parameters of all the package's subcircuits. None if one of those is not found."""
    found = [definition(package, each) for each in subcircuits(package)]
    if not (package.complete and all(found)):
        return None
    return {key for each in found if each for key in each.parameters}
