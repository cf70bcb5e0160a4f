"""The threshold of a pair that only drives."""

from collections.abc import Iterator

from ibis_refimpl.plugin import Fault, Node, model_type, models_of, parent, pins, rule

_OUTPUTS = {"Output", "3-state", "Open_drain", "Open_sink", "Open_source", "Output_ECL"}


def _only_drives(pairs: Node, name: str) -> bool:
    pin = pins(parent(pairs)).get(name)
    kinds = {model_type(each) for each in models_of(pairs, pin.get("model_name") if pin else None)}
    return bool(kinds) and kinds <= _OUTPUTS


@rule("diff-pin/threshold-on-outputs")
def output_pair_has_no_threshold(pairs: Node) -> Iterator[Fault]:
    for row in pairs.rows:
        if row.get("vdiff") and all(_only_drives(pairs, row.get(at)) for at in ("pin", "inv_pin")):
            said = f"pins {row['pin']} and {row['inv_pin']} are outputs"
            yield Fault(row.at("vdiff"), f"{said}, so vdiff should be 0 V, not {row['vdiff']:g} V")
