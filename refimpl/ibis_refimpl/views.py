"""The typed views that the Python of a draft can read, and what it declares its own with."""

from ibis_refimpl.areas.ami.views import algorithmic_models
from ibis_refimpl.areas.component.views import (
    BusLabelList,
    Component,
    DiffPin,
    DiffPinList,
    Pin,
    PinList,
    SupplyPadList,
    components,
)
from ibis_refimpl.areas.model.views import IVTable, Model, Submodel, Waveform, all_models
from ibis_refimpl.model.views import (
    Listing,
    Named,
    Number,
    Text,
    Triple,
    child,
    children,
    parameter,
    parameters,
    rows,
    value,
)

__all__ = [
    "BusLabelList",
    "Component",
    "DiffPin",
    "DiffPinList",
    "IVTable",
    "Listing",
    "Model",
    "Named",
    "Number",
    "Pin",
    "PinList",
    "Submodel",
    "SupplyPadList",
    "Text",
    "Triple",
    "Waveform",
    "algorithmic_models",
    "all_models",
    "child",
    "children",
    "components",
    "parameter",
    "parameters",
    "rows",
    "value",
]
