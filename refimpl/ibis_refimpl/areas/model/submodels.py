"""[Submodel] and [Add Submodel] (IBIS 7.0 sections 6.1 and 6.2)."""

from collections.abc import Iterator

from ibis_refimpl.areas.model.models import is_unused
from ibis_refimpl.areas.model.views import AddSubmodel, PulseTable, Submodel, SubmodelSpec
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import rule
from ibis_refimpl.model.wording import all_of

_TRIGGERS = {
    "GND Pulse Table": SubmodelSpec.v_trigger_f,
    "POWER Pulse Table": SubmodelSpec.v_trigger_r,
}
# The mode that a model never is in, by the start of its type.
_NEVER = {
    "Output": "Non-Driving",
    "Open_": "Non-Driving",
    "Input": "Driving",
    "Terminator": "Driving",
}


@rule("add-submodel/mode-conflict")
def mode_suits_the_model(node: AddSubmodel) -> Iterator[Fault]:
    kind = node.parent.model_type or ""
    never = {mode for start, mode in _NEVER.items() if kind.startswith(start)}
    for row in node.rows:
        if row.mode in never:
            yield Fault(row.at("mode"), f"a model of type {kind} is never {row.mode}")


@rule("submodel/unused")
def submodel_is_used(submodel: Submodel) -> Iterator[Fault]:
    if is_unused(submodel):
        yield Fault(submodel, f"no [Add Submodel] names {submodel.title}")


@rule("submodel-spec/trigger-missing")
def switching_submodel_has_triggers(spec: SubmodelSpec) -> Iterator[Fault]:
    kind = spec.parent.submodel_type
    absent = sorted(name for name in _TRIGGERS.values() if spec.lacks(name))
    if absent and kind in ("Bus_hold", "Fall_back"):
        yield Fault(spec, f"a {kind} submodel needs {all_of(absent)}")


@rule("submodel-spec/off-delay-not-allowed")
def off_delay_has_one_side(spec: SubmodelSpec) -> Iterator[Fault]:
    submodel, delay = spec.parent, spec.off_delay
    kind = submodel.submodel_type
    if delay and kind == "Fall_back":
        yield Fault(delay, "a Fall_back submodel has no Off_delay")
    elif delay and kind == "Bus_hold" and submodel.pullup and submodel.pulldown:
        yield Fault(delay, "a Bus_hold submodel with both [Pullup] and [Pulldown] has no Off_delay")


@rule("pulse-table/trigger-missing")
def pulse_has_its_trigger(node: PulseTable) -> Iterator[Fault]:
    submodel, trigger = node.parent, _TRIGGERS[node.id]
    spec = submodel.spec
    is_absent = spec.lacks(trigger) if spec else submodel.lacks(Submodel.spec)
    if is_absent and submodel.submodel_type == "Dynamic_clamp":
        yield Fault(node, f"{node.title} needs {trigger} under [Submodel Spec]")
