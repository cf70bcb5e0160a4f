"""Interconnect models and their groups (IBIS 7.0 section 11), and a draft's forms of both."""

from ibis_refimpl.areas.component.views import Component
from ibis_refimpl.model.records import Record
from ibis_refimpl.model.views import Listing, Named, Text, children, parameter, parameters


class TerminalLine(Record):
    number: int
    type: str
    qualifier: str = ""


class Param(Record):
    format: str

    @property
    def key(self) -> str:
        """The name of the parameter. `name` is that of the sub-parameter."""
        return str(self["name"])


class Netlist(Record):
    file: str | None = None
    subcircuit: str | None = None


class Termination(Record):
    kind: str | None = None
    resistance: float | None = None


class InterconnectModel(Listing[TerminalLine], Named, keywords=("Interconnect Model",)):
    listed_in = "interconnect-models"
    params = parameters("Param", Param)
    file_ts = parameter("File_TS", Text)
    file_ibis_iss = parameter("File_IBIS-ISS", Netlist)
    unused_port_termination = parameter("Unused_port_termination", Termination)


class Listed(Record):
    file: str


class InterconnectGroup(Listing[Listed], Named, keywords=("Interconnect Model Group",)):
    listed_in = "interconnect-lists"
    parent: Component


# A member of a component.
interconnect_groups = children(InterconnectGroup)
