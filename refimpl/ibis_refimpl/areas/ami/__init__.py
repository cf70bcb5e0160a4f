"""AMI parameter definition files (IBIS 7.0 §10.3): text -> tree -> parameters -> document.

Rules import this module and `executables` for every file, so neither may import the grammar.
"""

from typing import TYPE_CHECKING, Final

if TYPE_CHECKING:
    from ibis_refimpl.areas.ami.document import AmiFile
    from ibis_refimpl.model.document import Node

RESERVED: Final = "Reserved_Parameters"
SPECIFIC: Final = "Model_Specific"


def content(file: "Node") -> "AmiFile":
    """What the reader made of the .ami file that has this root node."""
    ami: AmiFile = file.document.content
    return ami
