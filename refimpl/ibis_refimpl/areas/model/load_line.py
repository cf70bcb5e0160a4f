"""Whether a waveform's end points agree with the I-V tables (IBIS 7.0 section 6.1)."""

from collections.abc import Iterator

from ibis_refimpl.areas.model import electrical
from ibis_refimpl.areas.model.circuit import Circuit, Load
from ibis_refimpl.areas.model.electrical import REFERENCES
from ibis_refimpl.areas.model.views import Buffer, IVTable, Model, Waveform
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.tables import CORNERS
from ibis_refimpl.model.views import Member, child

# With any of these, other currents than those of the model's own tables set the levels.
_OTHER_SOURCES = (Model.driver_schedule, Model.added_submodels, child(Node, "External Model"))
_SHARE_OF_SWING = 0.05
_LEAST_VOLTS = 0.01


@once
def _can_be_judged(model: Buffer) -> bool:
    return (
        # This comes first, so that a fragment with no Model_type lists the rule as not applied.
        has_clear_tables(model)
        and model.model_type is not None
        and all(map(model.lacks, _OTHER_SOURCES))
        and bool(model.pulldown or model.pullup)
    )


@once
def has_clear_tables(model: Buffer) -> bool:
    """Whether no I-V table is repeated, hidden by a fault, or of the wrong sign."""
    tables = [table for id in REFERENCES for table in model.all(id)]
    is_plain = all(len(model.all(id)) == 1 or model.lacks(f"[{id}]") for id in REFERENCES)
    return is_plain and not any(map(electrical.has_wrong_sign, tables))


def fixture(waveform: Waveform, corner: int) -> Load | None:
    """What loads the pad at DC. None if a fault leaves that in doubt."""
    ohms, typ = waveform.r_fixture, waveform.v_fixture
    if waveform.hides() or not ohms or typ is None or not (ohms := ohms + (waveform.r_dut or 0.0)):
        return None
    volts = (typ, waveform.v_fixture_min, waveform.v_fixture_max)[corner]
    return Load(typ if volts is None else volts, ohms)


@rule("waveform/off-load-line")
def ends_lie_on_the_load_line(waveform: Waveform) -> Iterator[Fault]:
    model, table = waveform.parent, waveform.table
    if not table:
        return
    drivers = (Buffer.pulldown, Buffer.pullup)[:: 1 if waveform.id == "Rising Waveform" else -1]
    for corner, name in enumerate(CORNERS if _can_be_judged(model) else ()):
        start, end = table.first[corner + 1], table.last[corner + 1]
        if start is None or end is None or not (load := fixture(waveform, corner)):
            continue
        slack = max(_SHARE_OF_SWING * abs(end - start), _LEAST_VOLTS)
        for verb, volts, driver in zip(("starts", "ends"), (start, end), drivers, strict=True):
            circuit = _circuit(model, driver, corner)
            if circuit is not None and not circuit.has_level_near(load, volts, slack):
                said = f"the {name} column of {waveform.title} {verb} at {volts:.4g} V"
                yield Fault(waveform, f"{said}, off the load line of its fixture and {driver}")
                return


def _circuit(model: Buffer, driver: Member[IVTable | None], corner: int) -> Circuit | None:
    clamps, table = electrical.clamps(model, corner), driver(model)
    if clamps is None or table is None:
        return None if clamps is None else Circuit(tuple(clamps))
    driving = electrical.branch(table, corner)
    return Circuit((*clamps, driving)) if driving else None
