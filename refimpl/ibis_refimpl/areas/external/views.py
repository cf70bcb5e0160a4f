"""[External Model], [External Circuit] and [Circuit Call] (IBIS 7.0 section 6.3)."""

from ibis_refimpl.areas.component.views import Component
from ibis_refimpl.areas.model.views import Model
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.records import Record
from ibis_refimpl.model.views import Named, children, parameters, value


class Corner(Record):
    corner_name: str
    file_reference: str
    circuit_name: str


class Converter(Record):
    """A D_to_A or an A_to_D. A level or a time is a number, or the name of a parameter."""

    d_port: str = ""
    port1: str
    port2: str
    corner_name: str = "Typ"
    polarity: str | None = None


class Parameterized(Named):
    """A definition or a call."""

    parameter_lines = parameters("Parameters", Record)
    converter_parameter_lines = parameters("Converter_Parameters", Record)


class Definition(Parameterized):
    language = value("Language", str)
    corners = parameters("Corner", Corner)
    port_lines = parameters("Ports", Record)
    d_to_a = parameters("D_to_A", Converter)
    a_to_d = parameters("A_to_D", Converter)

    @property
    def converter_lines(self) -> list[Converter]:
        """Those of both kinds in file order, faulty ones too."""
        return [each for each in self.parameters if isinstance(each, Converter)]


class ExternalModel(Definition, keywords=("External Model",)):
    parent: Model


class ExternalCircuit(Definition, keywords=("External Circuit",)):
    pass


class PortMap(Record):
    port: str
    node: str


class CircuitCall(Parameterized, keywords=("Circuit Call",)):
    parent: Component
    port_maps = parameters("Port_map", PortMap)


class NodeDeclarations(Node, keywords=("Node Declarations",)):
    parent: Component


# A member of a file, one of a model, and two of a component.
external_circuits = children(ExternalCircuit)
external_models = children(ExternalModel)
circuit_calls = children(CircuitCall)
node_declarations = children(NodeDeclarations)
