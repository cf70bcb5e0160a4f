"""[Begin Board Description] and what stands under it (IBIS 7.0 section 8)."""

from typing import Any

from ibis_refimpl.areas.package.sections import Nesting
from ibis_refimpl.model.records import Record
from ibis_refimpl.model.views import Listing, Named, child, children, rows, value


class BoardPin(Record):
    pin: str
    signal_name: str = "NC"


class BoardPinList(Listing[BoardPin], keywords=("Pin List",)):
    parent: "Board"


class Route(Nesting):
    def to_json(self) -> dict[str, Any]:
        return {"steps": [each.to_json() for each in self.steps]}


class PathDescription(Named, keywords=("Path Description",)):
    parent: "Board"
    body: Route


class Designator(Record):
    ref_des: str
    file_reference: str = ""
    component_name: str = ""


class DesignatorMap(Listing[Designator], keywords=("Reference Designator Map",)):
    parent: "Board"


class Board(Named, keywords=("Begin Board Description",)):
    number_of_pins = value("[board number of pins]", int)
    pin_list = child(BoardPinList)
    pin_rows = rows(BoardPinList)
    paths = children(PathDescription)
    designator_maps = children(DesignatorMap)
    designators = rows(DesignatorMap)
