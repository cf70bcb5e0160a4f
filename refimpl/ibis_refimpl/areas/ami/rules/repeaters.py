"""[Repeater Pin], and the models that it pairs (IBIS 7.0 §10.8)."""

from collections.abc import Iterator
from typing import NamedTuple

from ibis_refimpl.areas.ami.executables import uses
from ibis_refimpl.areas.ami.views import (
    AlgorithmicModel,
    RepeaterList,
    algorithmic_models,
    repeater_lists,
    repeaters,
)
from ibis_refimpl.areas.component.views import RAILS, Component, components
from ibis_refimpl.areas.model.views import Model, models_of
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.records import Record
from ibis_refimpl.model.views import readable
from ibis_refimpl.model.wording import one_of

_RX, _TX = "rx_non_inv_pin", "tx_non_inv_pin"
# In order of precedence: a row gets the finding of the first of these that it breaks.
_RULES = _REUSED, _NOT_PAIRED, _TYPE, _NO_SECTION, _NO_REPEATER_TYPE = (
    "repeater-pin/pin-reused",
    "repeater-pin/not-a-diff-pin",
    "repeater-pin/model-type",
    "repeater-pin/no-algorithmic-model",
    "repeater-pin/no-repeater-type",
)


class _Flaw(NamedTuple):
    rule: str
    # What a message says after the pin's name.
    why: str


@rule(*_RULES)
def rows_pair_a_receiver_with_a_transmitter(node: RepeaterList) -> Iterator[Fault]:
    faults = _row_faults(node.parent)
    return (faults[row] for row in node.rows if row in faults)


@rule("algorithmic-model/not-a-repeater")
def repeater_type_is_on_a_repeater(section: AlgorithmicModel) -> Iterator[Fault]:
    model, receivers = section.parent, _receivers(section.root)
    if receivers is None or model in receivers or model.model_type is None:
        return
    for use in uses(section):
        # In the file of a transmitter, the parameter is of the wrong direction.
        if use.ami and "Repeater_Type" in use.ami.present and "Tx" not in use.directions:
            kinds = one_of(section.profile.tables["repeater-model-types"][_RX])
            message = f"{use.name} has Repeater_Type, so {model.title} must be the {kinds} model"
            yield Fault(use.lines[0].at("ami_file"), f"{message} of a pair under [Repeater Pin]")


@once
def _partners(component: Component) -> dict[str, str | None]:
    """The inverting pin of each non-inverting one."""
    return {row.pin: row.inv_pin for row in component.diff_pins}


def _model_name(component: Component, pin: str | None) -> str | None:
    row = component.pins.get(pin or "")
    return row.model_name if row else None


@once
def _row_faults(component: Component) -> dict[Record, Fault]:
    faults: dict[Record, Fault] = {}
    firsts: dict[str, Record] = {}
    for row in readable(repeaters(component)):
        found = [
            Fault(row.at(column), f"pin {row[column]} {flaw.why}", flaw.rule)
            for column in (_RX, _TX)
            if (flaw := _pin_flaw(component, row, column, firsts.setdefault(row[column], row)))
        ]
        if found:
            faults[row] = min(found, key=lambda each: _RULES.index(each.rule))
    return faults


def _pin_flaw(component: Component, row: Record, column: str, first: Record) -> _Flaw | None:
    pin = row[column]
    if first is not row:
        return _Flaw(_REUSED, f"is already part of a repeater on line {first.line}")
    if pin not in _partners(component):
        is_hidden = component.hides(Component.diff_pins) or component.document.hides(pin)
        why = "is not a non-inverting pin, in the first column of [Diff Pin]"
        return None if is_hidden else _Flaw(_NOT_PAIRED, why)
    name, known = _model_name(component, pin), _known_flaws(component.root)
    if (name, column) not in known:
        flaws = _model_flaws(component, name, column)
        known[name, column] = min(flaws, key=lambda each: _RULES.index(each.rule), default=None)
    return known[name, column]


@once
def _known_flaws(root: Node) -> dict[tuple[str | None, str], _Flaw | None]:
    """By model name and column, as many pins may share one long [Model Selector]."""
    return {}


def _model_flaws(component: Component, name: str | None, column: str) -> Iterator[_Flaw]:
    kinds = component.profile.tables["repeater-model-types"][column]
    needs = f"but needs a model of type {one_of(kinds)}"
    if name in (*RAILS, "NC", "CIRCUITCALL"):
        yield _Flaw(_TYPE, f"is a {name} pin, {needs}")
    for model in models_of(component, name):
        if (kind := model.model_type) and kind not in kinds:
            yield _Flaw(_TYPE, f"has the {kind} model {model.name}, {needs}")
        if model.lacks(algorithmic_models):
            yield _Flaw(_NO_SECTION, f"has the model {model.name}, with no [Algorithmic Model]")
        section = next(iter(algorithmic_models(model)), None)
        for use in uses(section) if section and column == _RX else ():
            if use.ami and use.ami.lacks("Repeater_Type"):
                yield _Flaw(_NO_REPEATER_TYPE, f"uses {use.name}, which needs a Repeater_Type")


@once
def _receivers(root: Node) -> set[Model] | None:
    """The models of the Rx pairs of all repeaters. None if a fault may hide one of them."""
    names: set[str | None] = set()
    for component in components(root):
        if _is_unclear(component):
            return None
        for row in repeaters(component):
            pair = row.rx_non_inv_pin, _partners(component).get(row.rx_non_inv_pin)
            names.update(_model_name(component, pin) for pin in pair)
    # A name that stands for no model is a fault of its pin; a rail is not.
    if not all(models_of(root, name) for name in names - {*RAILS, "NC"}):
        return None
    kinds = root.profile.tables["repeater-model-types"][_RX]
    return {each for name in names for each in models_of(root, name) if each.model_type in kinds}


def _is_unclear(component: Component) -> bool:
    """Whether a fault leaves it open which pins of a component are those of repeaters."""
    if not repeater_lists(component):
        return not component.lacks(repeaters)
    rules = {each.rule for each in _row_faults(component).values()}
    is_hidden = any(each.hides() for each in repeater_lists(component))
    return is_hidden or bool(rules & {_REUSED, _NOT_PAIRED, _TYPE})
