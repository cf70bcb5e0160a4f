"""The threshold of a pair that only drives."""

from collections.abc import Iterator

from ibis_refimpl.plugin import Fault, models_of, rule
from ibis_refimpl.views import DiffPinList

_OUTPUTS = {"Output", "3-state", "Open_drain", "Open_sink", "Open_source", "Output_ECL"}


def _only_drives(pairs: DiffPinList, name: str | None) -> bool:
    pin = pairs.parent.pins.get(name or "")
    kinds = {each.model_type for each in models_of(pairs, pin.model_name if pin else None)}
    return bool(kinds) and kinds <= _OUTPUTS


@rule("diff-pin/threshold-on-outputs")
def output_pair_has_no_threshold(pairs: DiffPinList) -> Iterator[Fault]:
    for row in pairs.rows:
        if row.vdiff and _only_drives(pairs, row.pin) and _only_drives(pairs, row.inv_pin):
            said = f"pins {row.pin} and {row.inv_pin} are outputs"
            yield Fault(row.at("vdiff"), f"{said}, so vdiff should be 0 V, not {row.vdiff:g} V")
