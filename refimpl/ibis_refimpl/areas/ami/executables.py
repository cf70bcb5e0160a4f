"""What the rules want to know of an [Algorithmic Model]: its lines, and their .ami files."""

import re
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ibis_refimpl.areas.ami.document import AmiFile
from ibis_refimpl.areas.ami.views import AlgorithmicModel, Executable
from ibis_refimpl.model import files
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import once
from ibis_refimpl.model.wording import short
from ibis_refimpl.syntax.decoding import decode, foreign_kind

_SAME_FOLDER = re.compile(r"(?<![^/])\./+")


class Use(NamedTuple):
    """An .ami file as one [Algorithmic Model] uses it."""

    # The lines that name it.
    lines: list[Executable]
    # The directions of those lines, where they are known.
    directions: set[str]
    # None if it is not there or is no .ami file.
    ami: AmiFile | None
    # What is wrong with the reference.
    fault: Fault | None

    @property
    def name(self) -> str:
        return short(self.lines[0].ami_file)

    @property
    def direction(self) -> str | None:
        return next(iter(self.directions)) if len(self.directions) == 1 else None


def model_direction(section: AlgorithmicModel) -> str | None:
    """Rx, Tx or both. None if the Model_type is wrong, or may have no [Algorithmic Model]."""
    kind = section.parent.model_type
    table: dict[str, list[str]] = section.profile.tables["ami-model-types"]
    return next((direction for direction, kinds in table.items() if kind in kinds), None)


def line_direction(section: AlgorithmicModel, line: Executable) -> str | None:
    """Rx or Tx. None if the line does not suit the model, or does not say."""
    direction = model_direction(section)
    if line.name == "Executable":
        return None if direction == "both" else direction
    return line.name.removeprefix("Executable_") if direction == "both" else None


def has_ami_extension(name: str) -> bool:
    return PurePosixPath(name).suffix == ".ami"


def reference(line: Executable, field: str) -> str:
    """The file that a line names, without any ./ that a version before 7.0 lets it have."""
    return _SAME_FOLDER.sub("", line[field])


def look_for(
    section: AlgorithmicModel, line: Executable, field: str, not_found: str
) -> tuple[Path | None, Fault | None]:
    """The path of a file that a line names, and the fault of the reference. Opens nothing."""
    document = section.document
    path, rule, message = document.reading.find(document.path.parent, reference(line, field))
    if rule is None:
        return path, None
    return path, Fault(line.at(field), message, not_found if rule == files.NOT_FOUND else rule)


@once
def uses(section: AlgorithmicModel) -> list[Use]:
    """Each .ami file of a section. Those that are there are opened, and so are checked."""
    named: dict[str, list[Executable]] = {}
    for line in section.builds:
        if has_ami_extension(line.ami_file):
            named.setdefault(reference(line, "ami_file"), []).append(line)
    return [_use(section, lines) for lines in named.values()]


def _use(section: AlgorithmicModel, lines: list[Executable]) -> Use:
    directions = {each for line in lines if (each := line_direction(section, line))}
    path, fault = look_for(section, lines[0], "ami_file", "algorithmic-model/ami-not-found")
    if path is None:
        return Use(lines, directions, None, fault)
    known = _opened(section.root)
    if path not in known:
        known[path] = _read(section, path)
    if not isinstance(found := known[path], str):
        return Use(lines, directions, found, fault)
    message = f"{short(path.name)} is {found}, not an AMI parameter definition file"
    fault = Fault(lines[0].at("ami_file"), message, "algorithmic-model/not-an-ami-file")
    return Use(lines, directions, None, fault)


@once
def _opened(root: Node) -> dict[Path, AmiFile | str]:
    return {}


def _read(section: AlgorithmicModel, path: Path) -> AmiFile | str:
    """The file's content, or else what it is.

    A file past a limit may be legal, so `UnreadableFile` ends the run.
    """
    reading, data = section.document.reading, files.read_bytes(path)
    if what := foreign_kind(data, decode(data).text):
        return what
    document = reading.peek(path, section.document, data)
    if document.kind != ".ami":
        return f"a link to {document.path.name}"
    ami: AmiFile = reading.include(document).content
    return ami
