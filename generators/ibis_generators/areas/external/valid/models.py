"""[External Model], and with it the truly differential types: IBIS 7.0 section 6.3.6."""

from collections.abc import Mapping

from ibis_generators.areas.ami.valid.pools import numeric
from ibis_generators.areas.external.valid.assignments import Role
from ibis_generators.areas.external.valid.units import THRESHOLDS, Unit, mode_of
from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.areas.model.valid.buffers import is_paired
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.values.drawing import one_in
from ibis_generators.values.quantities import between
from ibis_generators.values.written import number, shortened

features = Features()

_MEMBER = "[External Model]"
_REFERENCES = ("A_gcref", "A_pdref", "A_gnd")
_SUPPLIES = ("A_puref", "A_pdref", "A_pcref", "A_gcref", "A_gnd", "A_extref")
# What a vdiff of NA stands for.
_DEFAULT_VDIFF = number("0.2", "V")

# Section 6.3 and section 6.1 differ on whether these may be left out.
_SINGLE_ENDED_RECEIVERS = [each for each in types.RECEIVERS if each not in types.DIFFERENTIAL]
features.demand(
    "Model", when=[_MEMBER], only_if={"Model_type": _SINGLE_ENDED_RECEIVERS}, needs=["Vinl", "Vinh"]
)
features.demand(
    "Model", when=[_MEMBER], only_if={"Model_type": ["Series_switch"]}, needs=["[On]", "[Off]"]
)


@features.add("Model", _MEMBER, only_if={"Model_type": types.ALL})
def external_model(model: Part, member: str) -> None:
    part, draw, tables = model.add(member), model.draw, model.profile.tables
    kind = str(model.value("Model_type"))
    required = tables["required-ports"][kind if kind in tables["required-ports"] else "Input"]
    digital = {e: mode_of(e) for e in required if e in tables["reserved-ports"]["digital"]}
    unit = Unit(part, digital)
    signals = [unit.port(each) for each in required if each not in digital]
    if unit.is_analog and digital:
        reference = draw.choice([*_REFERENCES, None]) or unit.names.plain("ref")
        for port, mode in digital.items():
            if mode == "in":
                unit.drive(port, reference)
            else:
                _receive(unit, port, [*signals, reference][:2])
    draw.repeat(lambda: unit.port(draw.choice(_SUPPLIES)), part.leeway(4))
    unit.finish()


def _receive(unit: Unit, d_port: str, pads: list[str]) -> None:
    """Only a pseudo-differential receiver must be measured at its pad."""
    is_true = "A_signal" not in pads
    if (is_true or not is_paired(unit.part)) and unit.draw(one_in(3)):
        pads = [unit.names.plain("out"), unit.names.plain("out") if is_true else pads[1]]
    unit.receive(d_port, pads, _differential_thresholds(unit.part) if is_true else THRESHOLDS)


def _differential_thresholds(part: Part) -> Mapping[str, Role]:
    """All such models of a file have one vdiff, as a selector may list any of them together."""
    facts = part.root.facts
    if "vdiff" not in facts:
        stated = part.draw(between(0.2, 0.05, "V"))
        stated = shortened(stated, 8)
        facts["vdiff"] = None if part.draw(one_in(3)) else stated
    vdiff = (facts["vdiff"] or _DEFAULT_VDIFF).amount
    return {
        "vlow": Role([numeric(-vdiff, "Float")], unit="V"),
        "vhigh": Role([numeric(vdiff, "Float")], unit="V"),
    }
