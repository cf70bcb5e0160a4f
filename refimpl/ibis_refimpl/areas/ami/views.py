"""[Algorithmic Model] and [Repeater Pin] (IBIS 7.0 section 10)."""

from ibis_refimpl.areas.component.views import Component
from ibis_refimpl.areas.model.views import Model
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.records import Record
from ibis_refimpl.model.views import Listing, children, parameters, rows


class Executable(Record):
    """A line of Executable, Executable_Rx or Executable_Tx."""

    platform: str
    executable_file: str = ""
    ami_file: str = ""


class AlgorithmicModel(Node, keywords=("Algorithmic Model",)):
    parent: Model
    executables = parameters("Executable", Executable)
    rx_executables = parameters("Executable_Rx", Executable)
    tx_executables = parameters("Executable_Tx", Executable)

    @property
    def builds(self) -> list[Executable]:
        """The lines of all three kinds, in file order."""
        return [each for each in self.parameters if isinstance(each, Executable)]


class Repeater(Record):
    rx_non_inv_pin: str
    tx_non_inv_pin: str


class RepeaterList(Listing[Repeater], keywords=("Repeater Pin",)):
    parent: Component


# A member of a model, and two of a component.
algorithmic_models = children(AlgorithmicModel)
repeater_lists = children(RepeaterList)
repeaters = rows(RepeaterList)
