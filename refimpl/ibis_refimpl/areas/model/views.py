"""[Model], [Submodel], what stands under them, and the series keywords of a component."""

from typing import Any, NamedTuple

from ibis_refimpl.areas.component.views import Component, components, model_selectors
from ibis_refimpl.model.document import Node
from ibis_refimpl.model.functions import once
from ibis_refimpl.model.records import Corners, Record, Word
from ibis_refimpl.model.views import (
    Listing,
    Named,
    Number,
    Text,
    Triple,
    by_name,
    child,
    children,
    parameter,
    rows,
    value,
)

SERIES_TYPES = ("Series", "Series_switch")


class IVTable(
    Node,
    keywords=(
        "Pulldown",
        "Pullup",
        "GND Clamp",
        "POWER Clamp",
        "ISSO PD",
        "ISSO PU",
        "Series Current",
    ),
):
    reads_whole_table = True


class SeriesMosfet(IVTable, keywords=("Series MOSFET",)):
    vds = parameter("Vds", Number)


class SwitchState(Node, keywords=("On", "Off")):
    series_mosfets = children(SeriesMosfet)


class Ramp(Node, keywords=("Ramp",)):
    dv_dt_r = parameter("dV/dt_r", Triple)
    dv_dt_f = parameter("dV/dt_f", Triple)
    r_load = value("R_load", float)


class Waveform(Node, keywords=("Rising Waveform", "Falling Waveform")):
    parent: "Buffer"
    r_fixture = value("R_fixture", float)
    v_fixture = value("V_fixture", float)
    v_fixture_min = value("V_fixture_min", float)
    v_fixture_max = value("V_fixture_max", float)
    c_fixture = value("C_fixture", float)
    l_fixture = value("L_fixture", float)
    r_dut = value("R_dut", float)
    l_dut = value("L_dut", float)
    c_dut = value("C_dut", float)
    composite_current = child(Node, "Composite Current")


class InitialDelay(Node, keywords=("Initial Delay",)):
    parent: "Buffer"
    v_t = parameter("V-T", Triple)
    i_t = parameter("I-T", Triple)


class ModelSpec(Node, keywords=("Model Spec",)):
    d_overshoot_ampl_h = parameter("D_overshoot_ampl_h", Triple)
    d_overshoot_ampl_l = parameter("D_overshoot_ampl_l", Triple)


class ReceiverThresholds(Node, keywords=("Receiver Thresholds",)):
    parent: "Model"
    vth = value("Vth", float)
    vinh_ac = value("Vinh_ac", float)
    vinh_dc = value("Vinh_dc", float)
    vinl_ac = value("Vinl_ac", float)
    vinl_dc = value("Vinl_dc", float)
    tslew_ac = value("Tslew_ac", float)
    vcross_low = value("Vcross_low", float)
    vcross_high = value("Vcross_high", float)
    vdiff_ac = value("Vdiff_ac", float)
    vdiff_dc = value("Vdiff_dc", float)
    tdiffslew_ac = value("Tdiffslew_ac", float)
    reference_supply = parameter("Reference_supply", Text)


class AddedSubmodel(Record):
    submodel_name: str
    mode: str | None = None


class AddSubmodel(Listing[AddedSubmodel], keywords=("Add Submodel",)):
    parent: "Model"


class Scheduled(Record):
    model_name: str
    rise_on_dly: float | None = None
    rise_off_dly: float | None = None
    fall_on_dly: float | None = None
    fall_off_dly: float | None = None


class DriverSchedule(Listing[Scheduled], keywords=("Driver Schedule",)):
    pass


class SubmodelSpec(Node, keywords=("Submodel Spec",)):
    parent: "Submodel"
    v_trigger_r = value("V_trigger_r", Corners)
    v_trigger_f = value("V_trigger_f", Corners)
    off_delay = parameter("Off_delay", Triple)


class PulseTable(Node, keywords=("GND Pulse Table", "POWER Pulse Table")):
    parent: "Submodel"


class Buffer(Named):
    """A model or a submodel. A submodel has no type of model, and no supplies of its own."""

    model_type = value("Model_type", str)
    voltage_range = value("[Voltage Range]", Corners)
    pullup_reference = value("[Pullup Reference]", Corners)
    pulldown_reference = value("[Pulldown Reference]", Corners)
    power_clamp_reference = value("[POWER Clamp Reference]", Corners)
    gnd_clamp_reference = value("[GND Clamp Reference]", Corners)
    pulldown = child(IVTable, "Pulldown")
    pullup = child(IVTable, "Pullup")
    gnd_clamp = child(IVTable, "GND Clamp")
    power_clamp = child(IVTable, "POWER Clamp")
    ramp = child(Ramp)
    rising_waveforms = children(Waveform, "Rising Waveform")
    falling_waveforms = children(Waveform, "Falling Waveform")


class Model(Buffer, keywords=("Model",)):
    c_comp = value("C_comp", Corners)
    vinl = value("Vinl", float)
    vinh = value("Vinh", float)
    external_reference = value("[External Reference]", Corners)
    driver_schedule = child(DriverSchedule)
    model_spec = child(ModelSpec)
    receiver_thresholds = child(ReceiverThresholds)
    added_submodels = rows(AddSubmodel)
    series_mosfets = children(SeriesMosfet)
    on_states = children(SwitchState, "On")
    off_states = children(SwitchState, "Off")


class Submodel(Buffer, keywords=("Submodel",)):
    submodel_type = value("Submodel_type", str)
    spec = child(SubmodelSpec)


class GoldenData(Named, keywords=("Test Data",)):
    test_data_type = value("Test_data_type", str)
    driver_model = parameter("Driver_model", Text)
    driver_model_inv = parameter("Driver_model_inv", Text)
    test_load = parameter("Test_load", Text)


class GoldenLoad(Named, keywords=("Test Load",)):
    test_load_type = value("Test_load_type", str)
    receiver_model_inv = parameter("Receiver_model_inv", Text)


class SeriesPair(Record):
    pin: str
    pin_2: str | None = None
    model_name: str | None = None
    function_table_group: str | None = None


class SeriesPinMapping(Listing[SeriesPair], keywords=("Series Pin Mapping",)):
    parent: Component


class State(NamedTuple):
    state: str
    groups: list[Word]

    def to_json(self) -> dict[str, Any]:
        return {"state": self.state, "groups": [each.text for each in self.groups]}


class SeriesSwitchGroups(Node, keywords=("Series Switch Groups",)):
    parent: Component
    body: list[State]


# Members of a file.
all_models = children(Model)
submodels = children(Submodel)
golden_data = children(GoldenData)
golden_loads = children(GoldenLoad)
# Members of a component.
series_pairs = rows(SeriesPinMapping)
switch_groups = child(SeriesSwitchGroups)


def model_type(model: Node) -> str | None:
    """None if Model_type is absent or wrong."""
    return Buffer.model_type(model)


@once
def models(root: Node) -> dict[str | None, Model]:
    """The first [Model] of each name."""
    return by_name(all_models(root))


@once
def _choices(root: Node) -> dict[str | None, list[Model]]:
    known = models(root)
    selected = {
        name: [known[row.model_name] for row in selector.rows if row.model_name in known]
        for name, selector in by_name(model_selectors(root)).items()
    }
    return selected | {name: [model] for name, model in known.items()}


def models_of(node: Node, name: str | None) -> list[Model]:
    """The models that a name in this node's file stands for: one, a selector's, or none."""
    return _choices(node.root).get(name, [])


class Usage(NamedTuple):
    """The models that the pins of [Diff Pin] use, and those that other pins use."""

    paired: set[Model]
    single: set[Model]


@once
def differential_models(root: Node) -> Usage:
    usage = Usage(set(), set())
    for component in components(root):
        paired = component.paired_pins
        for is_paired, name in {
            (key in paired, pin.model_name) for key, pin in component.pins.items()
        }:
            (usage.paired if is_paired else usage.single).update(models_of(root, name))
    return usage
