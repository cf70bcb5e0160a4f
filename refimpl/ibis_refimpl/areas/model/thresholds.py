"""[Model Spec] and [Receiver Thresholds] (IBIS 7.0 section 6.1)."""

from collections.abc import Iterator

from ibis_refimpl.areas.model.views import (
    Model,
    ModelSpec,
    ReceiverThresholds,
    differential_models,
)
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import rule
from ibis_refimpl.model.wording import all_of

_T = ReceiverThresholds
_SINGLE_ENDED = (_T.vth, _T.vinh_ac, _T.vinh_dc, _T.vinl_ac, _T.tslew_ac)
_DIFFERENTIAL = (_T.vcross_low, _T.vcross_high, _T.vdiff_ac, _T.vdiff_dc, _T.tdiffslew_ac)


@rule("model-spec/negative-amplitude")
def amplitude_is_a_magnitude(spec: ModelSpec) -> Iterator[Fault]:
    for each in (spec.d_overshoot_ampl_h, spec.d_overshoot_ampl_l):
        if each and each.value and min(each.value.filled()) < 0:
            yield Fault(each, f"{each.name} is a magnitude, and should not be negative")


@rule("receiver-thresholds/too-late")
def thresholds_come_early(node: ReceiverThresholds) -> Iterator[Fault]:
    first = next(each for each in node.parent.children if not isinstance(each, ModelSpec))
    if first.id != node.id:
        yield Fault(node, f"{node.title} must come before {first.title} of line {first.line}")


@rule(
    "receiver-thresholds/single-ended-incomplete",
    "receiver-thresholds/differential-incomplete",
    "receiver-thresholds/vinl-dc-missing",
    "receiver-thresholds/shared-incomplete",
)
def thresholds_suit_the_pins(node: ReceiverThresholds) -> Iterator[Fault]:
    model, usage = node.parent, differential_models(node.root)
    single = [name for name in _SINGLE_ENDED if node.lacks(name)]
    paired = [name for name in _DIFFERENTIAL if node.lacks(name)]
    is_paired, is_single = model in usage.paired, model in usage.single
    if not is_paired and not is_single:
        # No pin tells which it is, so it is taken for the kind that it has more of.
        is_paired = len(paired) < len(single) or (model.model_type or "").endswith("_diff")
        is_single = not is_paired
    if is_paired and is_single and bool(single) != bool(paired):
        message = (
            f"{model.name} serves a pair and a single pin, and lacks {all_of(single + paired)}"
        )
        yield Fault(node, message, "receiver-thresholds/shared-incomplete")
        return
    if is_paired and paired:
        message = f"a differential receiver needs {all_of(paired)}"
        yield Fault(node, message, "receiver-thresholds/differential-incomplete")
    if is_single and single:
        yield Fault(node, f"a single-ended receiver needs {all_of(single)}")
    elif is_single and node.lacks(_T.vinl_dc):
        message = "a single-ended receiver should have Vinl_dc"
        yield Fault(node, message, "receiver-thresholds/vinl-dc-missing")


@rule("receiver-thresholds/external-reference-missing")
def external_reference_is_given(node: ReceiverThresholds) -> Iterator[Fault]:
    supply = node.reference_supply
    if supply and supply.value == "Ext_ref" and node.parent.lacks(Model.external_reference):
        yield Fault(supply, f"Ext_ref needs an [External Reference] in {node.parent.title}")
