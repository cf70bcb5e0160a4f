"""The files that an .ami file names (IBIS 7.0 §10.5, §10.10)."""

import posixpath
import re
from collections.abc import Iterator

from ibis_refimpl.areas.ami.branches import Atom
from ibis_refimpl.areas.ami.document import content
from ibis_refimpl.areas.ami.parameter import Parameter
from ibis_refimpl.formats.touchstone import read_touchstone
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.files import NOT_FOUND, reference_fault
from ibis_refimpl.model.functions import rule
from ibis_refimpl.model.wording import plural

_BAD_PATHS = {
    r"\A\.?\Z": "names no file",
    r"\\": "has a backslash, where a forward slash is needed",
    r"\A(/|[A-Za-z]:)": "is absolute, but must be relative to the .ami file",
    r"/\Z": "ends in a slash",
}


@rule("ami-reserved/bad-path", "ami-reserved/file-not-found", "ami-reserved/ts4file-ports")
def named_files_are_there(file: Node) -> Iterator[Fault]:
    for name in ("Supporting_Files", "Ts4file"):
        parameter = content(file).reserved.get(name)
        if parameter and parameter.usage != "Dep":
            yield from _check_files(file, parameter)


def _check_files(file: Node, parameter: Parameter) -> Iterator[Fault]:
    firsts: dict[str, Atom] = {}
    for atom in (each.atom for each in parameter.offered):
        if why := _why_no_path(file, atom.text):
            yield Fault(atom, f"{atom} in {parameter.name} {why}")
        elif parameter.name == "Ts4file" and (why := _why_no_file_name(file, atom.text)):
            yield Fault(atom, f"in Ts4file, {why}")
        else:
            firsts.setdefault(posixpath.normpath(atom.text), atom)
    for reference, atom in firsts.items():
        # A path that is allowed may still lead out of the folder, where the checker never looks.
        if "./" not in reference and reference not in (".", ".."):
            yield from _check_file(file, parameter, reference, atom)


def _why_no_path(file: Node, text: str) -> str | None:
    ami = content(file)
    since = ami.language.first_version_with_plain_paths
    for pattern, why in _BAD_PATHS.items():
        if re.search(pattern, text):
            return why
    if ami.is_from(since) and "./" in text:
        return f"has ./ or ../ in it, which is not allowed from AMI_Version {since}"
    return None


def _why_no_file_name(file: Node, text: str) -> str | None:
    # The version of the .ibs file that names this one has no say in it.
    reading, since = file.document.reading, content(file).language.first_version_with_plain_paths
    fault = reference_fault(text, reading.catalog.profile(since, reading.drafts))
    return fault[1] if fault else None


def _check_file(file: Node, named_by: Parameter, reference: str, atom: Atom) -> Iterator[Fault]:
    wanted = content(file).language.reserved[named_by.name].ports
    folder = file.document.path.parent
    path, broken, message = file.document.reading.find(folder, reference, or_folder=wanted is None)
    if broken == NOT_FOUND:
        what = "file" if wanted else "file or folder"
        message = f"there is no {what} {atom}, relative to the folder of the .ami file"
        yield Fault(atom, message, "ami-reserved/file-not-found")
    elif broken:
        yield Fault(atom, message, broken)
    if path is None or wanted is None:
        return
    ports, _, problem = read_touchstone(path)
    if ports != wanted:
        found = f"it has {plural(ports, 'port')}" if ports else problem
        message = f"{atom} is not a Touchstone file with {wanted} ports: {found}"
        yield Fault(atom, message, "ami-reserved/ts4file-ports")
