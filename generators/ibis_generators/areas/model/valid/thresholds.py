"""[Model Spec] and [Receiver Thresholds]: IBIS 7.0 section 6.1."""

from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.areas.model.valid.buffers import is_paired
from ibis_generators.areas.model.valid.electrical import host, level, levels
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.values.quantities import amounts, between, corners
from ibis_generators.values.written import Spelled

features = Features()

# Levels, as the first and last percentage of the supply.
_INPUT_LEVELS = {
    "Vinh": (60, 80),
    "Vinl": (20, 40),
    "Vinh+": (70, 75),
    "Vinh-": (55, 65),
    "Vinl+": (35, 45),
    "Vinl-": (20, 30),
    "Pulse_high": (60, 90),
    "Pulse_low": (0, 40),
}
_LEVELS = {
    "S_overshoot_high": (110, 115),
    "S_overshoot_low": (-15, -10),
    "D_overshoot_high": (120, 140),
    "D_overshoot_low": (-40, -20),
    "D_overshoot_ampl_h": (20, 50),
    "D_overshoot_ampl_l": (20, 50),
    "Weak_V": (0, 100),
    **{f"Vmeas{edge}": (40, 60) for edge in ("", "_rising", "_falling")},
    **{f"Vref{edge}": (0, 100) for edge in ("", "_rising", "_falling")},
}
_AMOUNTS = {
    "Vinh_ac": between(0.2, 0.3, "V"),
    "Vinh_dc": between(0.1, 0.15, "V"),
    "Vinl_ac": between(-0.2, -0.3, "V"),
    "Vinl_dc": between(-0.1, -0.15, "V"),
    "Vdiff_ac": between(0.2, 0.3, "V"),
    "Vdiff_dc": between(0.1, 0.15, "V"),
    "Threshold_sensitivity": between(1, 0.05, ""),
    "D_overshoot_area_h": amounts(""),
    "D_overshoot_area_l": amounts(""),
    "Weak_R": amounts("Ohm"),
    "Weak_I": amounts("A", signed=True),
}
_THRESHOLDS = {
    "Vth": (45, 55),
    "Vth_min": (35, 40),
    "Vth_max": (60, 65),
    "Vcross_low": (30, 45),
    "Vcross_high": (55, 70),
}
_SINGLE_ENDED = ("Vth", "Vinh_ac", "Vinh_dc", "Vinl_ac", "Vinl_dc", "Tslew_ac")
_DIFFERENTIAL = ("Vcross_low", "Vcross_high", "Vdiff_ac", "Vdiff_dc", "Tdiffslew_ac")
_OPTIONAL = ("Vth_min", "Vth_max", "Threshold_sensitivity", "Reference_supply")
_SUPPLIES = {
    "Power_clamp_ref": "[POWER Clamp Reference]",
    "Gnd_clamp_ref": "[GND Clamp Reference]",
    "Pullup_ref": "[Pullup Reference]",
    "Pulldown_ref": "[Pulldown Reference]",
    "Ext_ref": "[External Reference]",
}

features.by_data("Model Spec", "Rref_diff", "Cref_diff", applies=is_paired)
# The text is not clear on whether an area frees a dynamic limit from these.
for _side in ("high", "low"):
    _needs = ["D_overshoot_time", f"S_overshoot_{_side}"]
    features.demand("Model Spec", when=[f"D_overshoot_{_side}"], needs=_needs)


@features.add("Model", "[Model Spec]", weight=3, only_if={"Model_type": types.BUFFERS})
def model_spec(model: Part, member: str) -> None:
    model.add(member).fill(least=1)


def _is_of_receiver(spec: Part) -> bool:
    """The text does not say that any other model may have input thresholds."""
    return host(spec).value("Model_type") in types.RECEIVERS


@features.add("Model Spec", *_INPUT_LEVELS, applies=_is_of_receiver)
@features.add("Model Spec", *_LEVELS)
def specified_level(spec: Part, name: str) -> None:
    spec.set(name, levels(spec, *(_INPUT_LEVELS | _LEVELS)[name]))


@features.add("Model Spec", "D_overshoot_area_h", "D_overshoot_area_l", "Weak_R", "Weak_I")
def specified_amount(spec: Part, name: str) -> None:
    spec.set(name, spec.draw(corners(_AMOUNTS[name])))


def _can_have_thresholds(model: Part) -> bool:
    needed = _DIFFERENTIAL if is_paired(model) else _SINGLE_ENDED
    return all(model.build.plan.allows("Receiver Thresholds", each) for each in needed)


@features.add("Model", "[Receiver Thresholds]", weight=3, applies=_can_have_thresholds)
def receiver_thresholds(model: Part, member: str) -> None:
    part = model.add(member)
    if is_paired(model):
        part.settle(without=(*_SINGLE_ENDED, *_OPTIONAL))
        part.need(*_DIFFERENTIAL)
    else:
        part.settle(without=_DIFFERENTIAL)
        part.need(*_SINGLE_ENDED)
    part.fill()


@features.add("Receiver Thresholds", *_THRESHOLDS)
def threshold(part: Part, name: str) -> None:
    part.set(name, level(part, *_THRESHOLDS[name]))


@features.add("Receiver Thresholds", *_AMOUNTS)
def offset(part: Part, name: str) -> None:
    value = part.draw(_AMOUNTS[name])
    # The sensitivity is "a whole number or decimal", so no respelling may give it an exponent.
    part.set(name, value if value.unit else Spelled(value.text, float(value)))


def _supplies(part: Part) -> list[str]:
    model, allows = host(part), part.build.plan.allows
    stated = (name for name, each in _SUPPLIES.items() if model.has(each) or model.allows(each))
    return [each for each in stated if allows(part.id, "Reference_supply", each)]


@features.add("Receiver Thresholds", "Reference_supply", applies=_supplies)
def reference_supply(part: Part, name: str) -> None:
    options = _supplies(part)
    choice = part.draw.choice([each for each in options if part.wants(name, each)] or options)
    host(part).need(_SUPPLIES[choice])
    part.set(name, choice)
