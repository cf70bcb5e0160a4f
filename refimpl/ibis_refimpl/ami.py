"""The `content` of an .ami document, and the members of its tree."""

import sys

from ibis_refimpl.areas.ami import document
from ibis_refimpl.areas.ami.document import AmiFile
from ibis_refimpl.areas.ami.parameter import Parameter
from ibis_refimpl.areas.ami.tree import Group, Unread

__all__ = ["AmiFile", "Group", "Parameter", "Unread"]

# The path under which release 0.1.0 has `AmiFile`.
sys.modules[f"{__name__}.document"] = document
