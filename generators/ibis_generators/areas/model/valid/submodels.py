"""Submodels: IBIS 7.0 section 6.2."""

from ibis_generators.areas.model.valid import iv_tables, waveforms
from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.areas.model.valid.electrical import levels
from ibis_generators.areas.model.valid.tables import STRENGTHS, points, tabulate
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.values.quantities import amounts, between

features = Features()

_CLAMP = {"Submodel_type": ["Dynamic_clamp"]}
_DRIVES = {"Submodel_type": ["Bus_hold", "Fall_back"]}
_FALL_BACK = ("Submodel_type", "Fall_back")
_TRIGGERS = {"[GND Pulse Table]": "V_trigger_f", "[POWER Pulse Table]": "V_trigger_r"}

features.any_order(rows=["Add Submodel"], siblings=["Submodel"])
# The tree and every example have this order, and the text does not say that it is free.
features.in_order("Submodel", ["[Submodel Spec]"], ["*"])
features.demand("Submodel", only_if=_CLAMP, needs_any=["[GND Clamp]", "[POWER Clamp]"])
features.add("Submodel", "[Pulldown]", "[Pullup]", only_if=_DRIVES)(iv_tables.output_table)
features.add("Submodel", "[GND Clamp]", "[POWER Clamp]")(iv_tables.clamp)
features.add("Submodel", "[Ramp]", stage=2, only_if=_DRIVES)(waveforms.ramp)
features.add("Submodel", *iv_tables.WAVEFORMS, stage=2, only_if=_DRIVES)(waveforms.waveform)
features.add("Submodel", "[Initial Delay]", stage=3, only_if=_DRIVES)(waveforms.initial_delay)


@features.add(
    "Model",
    "[Add Submodel]",
    stage=2,
    weight=2,
    provides=["Submodel"],
    only_if={"Model_type": types.SINGLE_ENDED},
)
def add_submodels(model: Part, member: str) -> None:
    table, kind = model.add(member), model.value("Model_type")
    modes = ["All", *(mode for mode, kinds in types.BY_MODE.items() if kind in kinds)]

    def add() -> None:
        mode = table.choose(table.id, "mode", modes)
        # No action is specified for a fall back submodel that does not drive.
        may_fall_back = mode != "Non-Driving" or model.build.wants("Submodel", *_FALL_BACK)
        submodel = _submodel(model, may_fall_back=may_fall_back)
        is_idle = mode == "Non-Driving" and submodel.value(_FALL_BACK[0]) == _FALL_BACK[1]
        table.row(submodel.name, "All" if is_idle else mode)

    model.draw.repeat(add, 2, least=1)
    table.fill()


def _submodel(model: Part, *, may_fall_back: bool) -> Part:
    submodel = model.root.add("[Submodel]", host=model)
    if model.build.wants("Submodel Spec", "Off_delay"):
        submodel.settle(
            {"Submodel_type": ["Bus_hold"]},
            [model.draw.choice(["[Pullup]", "[Pulldown]"])],
        )
    elif not may_fall_back:
        submodel.settle({"Submodel_type": ["Dynamic_clamp", "Bus_hold"]})
    return submodel.fill()


@features.add("Submodel", "[Submodel Spec]", stage=1)
def submodel_spec(submodel: Part, member: str) -> None:
    spec = submodel.add(member)
    is_one_sided = submodel.has("[Pullup]") != submodel.has("[Pulldown]")
    is_timed = submodel.value("Submodel_type") == "Bus_hold" and is_one_sided
    spec.settle(without=[] if is_timed else ["Off_delay"])
    if submodel.value("Submodel_type") != "Dynamic_clamp":
        spec.need(*_TRIGGERS.values())
    spec.fill(least=1)


@features.add("Submodel Spec", *_TRIGGERS.values())
def trigger(spec: Part, name: str) -> None:
    spec.set(name, levels(spec, 55, 80) if name == "V_trigger_r" else levels(spec, 20, 45))


@features.add(
    "Submodel",
    "[GND Pulse Table]",
    stage=2,
    only_if=_CLAMP,
    needs=["[GND Clamp]", "[Submodel Spec]"],
)
@features.add(
    "Submodel",
    "[POWER Pulse Table]",
    stage=2,
    only_if=_CLAMP,
    needs=["[POWER Clamp]", "[Submodel Spec]"],
)
def pulse_table(submodel: Part, member: str) -> None:
    """An offset that leaves zero and comes back."""
    submodel.all("Submodel Spec")[0].need(_TRIGGERS[member])
    table, draw = submodel.add(member), submodel.draw
    sign = 1 if member == "[GND Pulse Table]" else -1
    peak = sign * float(draw(between(0.5, 5)))
    length, strength = float(draw(amounts("s", width=10))), draw(STRENGTHS)

    def offset(time: float, corner: int) -> float:
        return round(peak * strength[corner] * (1 - abs(2 * time / length - 1)), 4)

    tabulate(table, points(table, 0, length / 2, length, least=3), offset, ("s", "V"), gaps=True)
