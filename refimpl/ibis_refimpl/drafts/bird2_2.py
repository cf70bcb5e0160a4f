"""The threshold of a differential input that states none."""

from collections.abc import Iterator

from ibis_refimpl.plugin import (
    Fault,
    effective_row,
    models_of,
    rule,
)
from ibis_refimpl.views import DiffPin, DiffPinList


def _lacks_vdiff(pairs: DiffPinList, row: DiffPin) -> bool:
    """Whether a row has NA under vdiff, and a pin whose type of model needs thresholds."""
    if "vdiff" not in row or row.vdiff is not None:
        return False
    known = pairs.parent.pins
    paired = (known[name] for name in (row.pin, row.inv_pin) if name in known)
    return any(
        model.model_type in pairs.profile.tables["default-thresholds"]
        for pin in paired
        for model in models_of(pairs, pin.model_name)
    )


def _default(pairs: DiffPinList) -> float:
    return float(pairs.profile.tables["differential-input"]["vdiff"])


@rule("diff-pin/threshold-missing")
def input_pair_has_vdiff(pairs: DiffPinList) -> Iterator[Fault]:
    for row in pairs.rows:
        if _lacks_vdiff(pairs, row):
            said = f"the input pair of pin {row.pin} has no vdiff"
            yield Fault(row.at("vdiff"), f"{said}, so it gets {_default(pairs):g} V")


@effective_row("Diff Pin")
def default_vdiff(pairs: DiffPinList, row: DiffPin) -> dict[str, float]:
    return {"vdiff": _default(pairs)} if _lacks_vdiff(pairs, row) else {}
