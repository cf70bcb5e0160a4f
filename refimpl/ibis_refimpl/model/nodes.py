"""Former home of these names."""

from ibis_refimpl.model.document import Node
from ibis_refimpl.model.records import Corners, Located, Place, Record, Slope, Word

__all__ = ["Corners", "Located", "Node", "Place", "Record", "Slope", "Word"]
