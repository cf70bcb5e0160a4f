"""The names by which something outside an .ami file can refer to its parameters."""

from ibis_refimpl.areas.ami import RESERVED
from ibis_refimpl.areas.ami.executables import uses
from ibis_refimpl.areas.ami.views import algorithmic_models
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.functions import once


@once
def ami_parameter_names(model: Node) -> set[str] | None:
    """Those of all the model's .ami files, at any depth.

    None if it names no such file, or a fault may hide a parameter.
    """
    section = next(iter(algorithmic_models(model)), None)
    files = [each.ami for each in uses(section)] if section and not section.hides() else []
    names: set[str] = set()
    for ami in files:
        if ami is None or ami.problems:
            return None
        names.update(ami.members(RESERVED), (each.name for each in ami.parameters()))
    return names if files else None
