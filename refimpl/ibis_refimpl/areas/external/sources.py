"""What the file of a Corner line defines. Only names are read, and nothing is run."""

import re
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from ibis_refimpl.areas.external.definitions import language
from ibis_refimpl.areas.external.views import Corner, Definition
from ibis_refimpl.formats import iss
from ibis_refimpl.model import files
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.functions import once
from ibis_refimpl.model.views import readable
from ibis_refimpl.syntax.decoding import decode

IN_SUBFOLDER = "external/source-in-subfolder"

_WORD = re.compile(r"\w+")
_COMMENTS = {
    "spice": re.compile(r"^[ \t]*+\*.*", re.MULTILINE),
    "vhdl": re.compile(r'("[^"\n]*+")|--.*|/\*(?s:.*?)(?:\*/|\Z)'),
    "verilog": re.compile(r'("[^"\n]*+")|//.*|/\*(?s:.*?)(?:\*/|\Z)'),
}
_DEFINITION = re.compile(r"\b(?:entity|(?:macro|connect)?module)\s++([\w$]++)")
# Text from elsewhere, or in cipher. The standard's own headers define no circuit or parameter.
_UNSEEN = re.compile(
    r"""`include\b(?!\s*+"(?:disciplines?|constants)\.(?:vams|h)")
      | `(?:pragma\s++)?protect
      | ^[ \t]*+\.(?:inc|lib|prot)""",
    re.MULTILINE | re.VERBOSE,
)


class Source:
    """One file, read when it is first asked about. Letter case never counts."""

    def __init__(self, path: Path, folder: Path, syntax: str) -> None:
        self._path, self._folder, self.syntax = path, folder, syntax

    @cached_property
    def _library(self) -> iss.Library:
        return iss.read_library(self._path, self._folder)

    @cached_property
    def _names(self) -> "_Names":
        text = decode(files.read_bytes(self._path)).text.lower()
        text = _COMMENTS[self.syntax].sub(lambda found: found[1] if found.lastindex else " ", text)
        words = {each[0] for each in _WORD.finditer(text)}
        return _Names(words, set(_DEFINITION.findall(text)), not _UNSEEN.search(text))

    def subcircuit(self, circuit: str) -> iss.Subcircuit | None:
        return self._library.find(circuit) if self.syntax == "spice" else None

    def lacks_circuit(self, circuit: str) -> bool:
        if self.syntax == "spice":
            return self._library.is_complete and not self._library.find(circuit)
        # VHDL writes `library.entity(architecture)`.
        name = circuit.partition("(")[0].rpartition(".")[2].lower()
        return self._names.is_whole and name not in self._names.circuits

    def lacks_word(self, name: str) -> bool:
        return self._names.is_whole and not self._names.words >= set(_WORD.findall(name.lower()))


class _Names(NamedTuple):
    words: set[str]
    circuits: set[str]
    is_whole: bool


def find(definition: Definition, corner: Corner) -> files.Found:
    reference, document = corner.file_reference, definition.document
    found = document.reading.find(document.path.parent, reference)
    is_below = "/" in reference and found.rule != files.LEAVES_FOLDER
    if is_below and definition.profile.holds(IN_SUBFOLDER):
        message = f"in IBIS {document.version}, the file of a Corner is beside the .ibs file"
        return files.Found(None, IN_SUBFOLDER, message)
    return found


@once
def _known(root: Node) -> dict[tuple[Path, str], Source]:
    return {}


@once
def sources(definition: Definition) -> list[tuple[Corner, Source]]:
    """The first Corner line for each circuit whose file is there, with that file."""
    document, spoken = definition.document, language(definition)
    known = _known(document.root)
    firsts: dict[tuple[Path, str], tuple[Corner, Source]] = {}
    for corner in readable(definition.corners):
        if spoken and (path := find(definition, corner).path):
            source = Source(path, document.path.parent, spoken.syntax)
            source = known.setdefault((path, spoken.syntax), source)
            firsts.setdefault((path, corner.circuit_name.lower()), (corner, source))
    return list(firsts.values())
