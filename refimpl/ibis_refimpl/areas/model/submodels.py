"""[Submodel] and [Add Submodel] (IBIS 7.0 sections 6.1 and 6.2)."""

from collections.abc import Iterator

from ibis_refimpl.areas.model.models import is_unused
from ibis_refimpl.areas.model.views import PulseTable, Submodel, SubmodelSpec
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import rule

_TRIGGERS = {
    "GND Pulse Table": SubmodelSpec.v_trigger_f,
    "POWER Pulse Table": SubmodelSpec.v_trigger_r,
}


@rule("submodel/unused")
def submodel_is_used(submodel: Submodel) -> Iterator[Fault]:
    if is_unused(submodel):
        yield Fault(submodel, f"no [Add Submodel] names {submodel.title}")


@rule("pulse-table/trigger-missing")
def pulse_has_its_trigger(node: PulseTable) -> Iterator[Fault]:
    submodel, trigger = node.parent, _TRIGGERS[node.id]
    spec = submodel.spec
    is_absent = spec.lacks(trigger) if spec else submodel.lacks(Submodel.spec)
    if is_absent and submodel.submodel_type == "Dynamic_clamp":
        yield Fault(node, f"{node.title} needs {trigger} under [Submodel Spec]")
