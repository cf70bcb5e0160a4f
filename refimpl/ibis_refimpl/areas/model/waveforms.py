"""[Ramp], tables against time, and [Initial Delay] (IBIS 7.0 section 6.1)."""

from collections.abc import Iterator
from operator import lt
from typing import Any

from ibis_refimpl.areas.model.electrical import owner
from ibis_refimpl.areas.model.iv_tables import missing_end
from ibis_refimpl.areas.model.views import Ramp, Submodel, Waveform
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import effective, rule


@rule("ramp/not-positive", "ramp/negative-fall")
def ramp_is_positive(ramp: Ramp) -> Iterator[Fault]:
    for each in (ramp.dv_dt_r, ramp.dv_dt_f):
        if not each or not each.value or min(map(min, each.value.filled())) > 0:
            continue
        if each is ramp.dv_dt_f and all(dv and dt > 0 for dv, dt in each.value.filled()):
            message = "the voltage of dV/dt_f should be a magnitude, without a minus sign"
            yield Fault(each, message, "ramp/negative-fall")
        else:
            yield Fault(each, f"in {each.name}, both the voltage and the time must be above zero")


@effective("Ramp")
def ramp_defaults(ramp: Ramp) -> dict[str, Any]:
    given = ramp.r_load
    return {"r_load": ramp.profile.tables["defaults"]["r_load"] if given is None else given}


@rule("waveform/time-not-increasing")
def time_increases(node: Node) -> Iterator[Fault]:
    times = node.table.x if node.table else []
    if node.table and not all(map(lt, times, times[1:])):
        row = next(row for row in range(1, len(times)) if times[row] <= times[row - 1])
        message = f"the time {times[row]:g} s is not later than the {times[row - 1]:g} s before it"
        yield Fault(node.table.place(row), message)


@rule("waveform/end-value-missing")
def waveform_ends_have_numbers(node: Node) -> Iterator[Fault]:
    if found := missing_end(node, (1, 2, 3)):
        yield Fault(found[0], f"{found[1]}, and needs a number")


@rule("waveform/parameter-after-rows")
def parameters_precede_rows(node: Node) -> Iterator[Fault]:
    first = node.table.place(0).line if node.table else None
    if first and (late := [each for each in node.parameters if each.line > first]):
        yield Fault(late[0], f"{late[0].name} must come before the first row, on line {first}")


@rule("waveform/too-many")
def waveforms_are_few(model: Node) -> Iterator[Fault]:
    most = model.profile.limits["waveform-tables"]
    tables = [each for each in model.children if isinstance(each, Waveform)]
    if len(tables) > most:
        yield Fault(tables[most], f"{model.title} has {len(tables)} waveforms, and may have {most}")


@rule("composite-current/in-submodel")
def composite_current_is_in_a_model(node: Node) -> Iterator[Fault]:
    if isinstance(owner(node), Submodel):
        yield Fault(node, f"{owner(node).title} may not have {node.title}")


@rule("composite-current/no-data")
def composite_current_has_data(node: Node) -> Iterator[Fault]:
    if not node.hides() and not (node.table and node.table.has_numbers(1)):
        yield Fault(node, f"{node.title} has no number in its typ column")
