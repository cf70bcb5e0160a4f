"""References to other files, from boards and from interconnect: IBIS 7.0 section 3.2 item 3."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ibis_generators.areas.interconnect.valid.models import DRAFT_MODEL, MODEL
from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.faults.edits import with_name, with_value
from ibis_generators.engine.faults.lines import beside, body_lines, child
from ibis_generators.output.example import Example
from ibis_generators.output.tree import Entry, Node

faults = Faults()


class _Place(NamedTuple):
    """The lines of a keyword that have a file's name in a column."""

    id: str
    column: int
    having: str
    kind: str = ".ibs"

    def lines(self, example: Example) -> Iterator[Entry]:
        for node in example.find(self.id):
            lines = [*node.parameters, *node.rows, *body_lines(node, "ISS_Package_File")]
            for line in (each for each in lines if len(each.values) > self.column):
                is_file = not line.form or line.form.fields[self.column].type == "file"
                if is_file and "." in str(line.values[self.column]):
                    yield line


_PLACES = [
    _Place("Reference Designator Map", 1, "Reference Designator Map", ".ebd"),
    _Place("Interconnect Model Group", 1, ".ims"),
    _Place("Interconnect Model Selector", 1, ".ict"),
    *(_Place(id, 0, id) for id in (MODEL, DRAFT_MODEL)),
    _Place("ISS Package", 1, "ISS Package"),
]
# It is given the folder, the stem and the extension of a valid reference.
Change = Callable[[Base, str, str, str], str]


def _in_each_place(rule: str, *, renames: bool = False) -> Callable[[Change], Change]:
    """With `renames`, a file of the new name exists."""

    def register(change: Change) -> Change:
        def add(place: _Place) -> None:
            name = change.__name__.replace("_", "-")

            @faults.add(f"file-reference/{rule}", having=place.having, kind=place.kind, name=name)
            def make(base: Base) -> Broken:
                line = base.pick(list(place.lines(base.valid)))
                old = str(line.values[place.column])
                folder, slash, file = old.rpartition("/")
                new = change(base, folder + slash, *file.split("."))
                example = _copied(base.valid, line, old, new) if renames else base.valid
                return Broken(example.swap(line, [with_value(line, place.column, new)]), line)

        for place in _PLACES:
            add(place)
        return change

    return register


def _copied(example: Example, line: Entry, old: str, new: str) -> Example:
    source = example.sources[beside(example, line, old)]
    if isinstance(source, Node):
        own = child(source, "File Name")
        # The copy has marks in common with its file, which is found first.
        source = source.swap(own, [with_name(own, new.rpartition("/")[2])])
    return example.with_source(beside(example, line, new), source)


@_in_each_place("not-found")
def file_absent(base: Base, folder: str, stem: str, extension: str) -> str:
    return f"{folder}none.{extension}"


@_in_each_place("leaves-folder")
def dot_and_slash(base: Base, folder: str, stem: str, extension: str) -> str:
    return f"./{folder}{stem}.{extension}"


@_in_each_place("malformed", renames=True)
def forbidden_character(base: Base, folder: str, stem: str, extension: str) -> str:
    return f"{folder}a{base.pick('+,;')}b.{extension}"
