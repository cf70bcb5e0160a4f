"""[Define Package Model], and the keywords by which a component names one (IBIS 7.0 section 7)."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ibis_refimpl.areas.component.views import Component
from ibis_refimpl.areas.package.sections import Nesting
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.records import WORD, Located, Place, Word
from ibis_refimpl.model.views import Listing, Named, Text, child, children, value

FULL, BANDED, SPARSE = "Full_matrix", "Banded_matrix", "Sparse_matrix"


class Stub(Nesting):
    """A pin, and its sections from the die outwards."""

    def __init__(self, node: Node, name: Word) -> None:
        super().__init__(node)
        self.name = name

    def to_json(self) -> dict[str, Any]:
        sections = {"sections": [each.to_json() for each in self.steps]} if self.steps else {}
        return {"pin": self.name.text, **sections}


class Stubs:
    def __init__(self) -> None:
        self.stubs: list[Stub] = []
        # The first pin that has a sub-parameter, or the sub-parameter if it has no pin.
        self.first_use: Located | None = None
        # What could not be read. It may hide a name, and leaves the stubs in doubt.
        self.faults: list[tuple[Word, str]] = []

    def to_json(self) -> list[dict[str, Any]]:
        return [each.to_json() for each in self.stubs]

    def located(self) -> list[dict[str, Any]]:
        return [{"pin": each.name} for each in self.stubs]


class PinNumbers(Node, keywords=("Pin Numbers",)):
    parent: "PackageModel"
    body: Stubs


class Group(NamedTuple):
    """The merging pin, and the pins that are merged into it."""

    merging: Word | None
    merged: list[Word]

    @property
    def names(self) -> list[Word]:
        return [self.merging, *self.merged] if self.merging else []

    def to_json(self) -> dict[str, Any]:
        return {"pins": [each.text for each in self.merged]}

    def located(self) -> dict[str, Any]:
        return {"pins": self.merged}


class MergedPins(Node, keywords=("Merged Pins",)):
    parent: "PackageModel"
    body: Group


class Entries(NamedTuple):
    """The entries of the lines that could be read."""

    values: Sequence[float]
    # In a sparse matrix: the pin of each value, and the lines, with the faulty ones left blank.
    pins: Sequence[str] | None = None
    text: str = ""

    def places(self, row: Node) -> list[Place]:
        """Where each entry of a sparse row stands."""
        lines = enumerate(map(WORD.search, self.text.split("\n")), row.line)
        return [Place(line, first.start() + 1) for line, first in lines if first]

    def to_json(self) -> dict[str, Any]:
        if self.pins is None:
            return {"values": list(self.values)}
        pairs = zip(self.pins, self.values, strict=True)
        return {"entries": [{"pin": pin, "value": value} for pin, value in pairs]}


class Row(Named, keywords=("Row",)):
    parent: "Matrix"
    # Only if it hides nothing; otherwise it may be None.
    body: Entries


class Bandwidth(Node, keywords=("Bandwidth",)):
    parent: "Matrix"


class Matrix(Named, keywords=("Resistance Matrix", "Inductance Matrix", "Capacitance Matrix")):
    """Its name is its format."""

    parent: "ModelData"
    bandwidth = child(Bandwidth)
    matrix_rows = children(Row)


class ModelData(Node, keywords=("Model Data",)):
    parent: "PackageModel"
    resistance = child(Matrix, "Resistance Matrix")
    inductance = child(Matrix, "Inductance Matrix")
    capacitance = child(Matrix, "Capacitance Matrix")


class PackageModel(Named, keywords=("Define Package Model",)):
    number_of_pins = value("[Number Of Pins]", int)
    number_of_sections = value("[Number Of Sections]", int)
    pin_numbers = child(PinNumbers)
    merged_pins = children(MergedPins)
    model_data = child(ModelData)


class PackageSelector(Listing[Text], keywords=("Package Model", "Alternate Package Models")):
    parent: Component


# A member of a file, and one of a component.
defined_package_models = children(PackageModel)
default_package_model = value("[Package Model]", str)
