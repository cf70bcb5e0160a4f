"""The threshold of a differential input that states none."""

from collections.abc import Iterator

from ibis_refimpl.plugin import (
    Fault,
    Node,
    Record,
    effective_row,
    model_type,
    models_of,
    parent,
    pins,
    rule,
)


def _lacks_vdiff(pairs: Node, row: Record) -> bool:
    """Whether a row has NA under vdiff, and a pin whose type of model needs thresholds."""
    if "vdiff" not in row or row["vdiff"] is not None:
        return False
    known = pins(parent(pairs))
    paired = (known[row[field]] for field in ("pin", "inv_pin") if row.get(field) in known)
    return any(
        model_type(model) in pairs.profile.tables["default-thresholds"]
        for pin in paired
        for model in models_of(pairs, pin.get("model_name"))
    )


def _default(pairs: Node) -> float:
    return float(pairs.profile.tables["differential-input"]["vdiff"])


@rule("diff-pin/threshold-missing")
def input_pair_has_vdiff(pairs: Node) -> Iterator[Fault]:
    for row in pairs.rows:
        if _lacks_vdiff(pairs, row):
            said = f"the input pair of pin {row.value} has no vdiff"
            yield Fault(row.at("vdiff"), f"{said}, so it gets {_default(pairs):g} V")


@effective_row("Diff Pin")
def default_vdiff(pairs: Node, row: Record) -> dict[str, float]:
    return {"vdiff": _default(pairs)} if _lacks_vdiff(pairs, row) else {}
