"""All that a rule needs, whether it is one of ours or a draft's. See docs/architecture.md."""

from ibis_refimpl.areas.ami.names import ami_parameter_names
from ibis_refimpl.areas.component.views import RAILS, is_no_pin, pins
from ibis_refimpl.areas.model.circuit import Branch
from ibis_refimpl.areas.model.electrical import branch, is_ecl, references
from ibis_refimpl.areas.model.views import (
    SERIES_TYPES,
    differential_models,
    model_type,
    models,
    models_of,
)
from ibis_refimpl.model.document import Document, Fault, Node, beside, locate
from ibis_refimpl.model.files import reference_fault
from ibis_refimpl.model.findings import UnreadableFile
from ibis_refimpl.model.functions import (
    body_reader,
    effective,
    effective_row,
    file_reader,
    once,
    rule,
)
from ibis_refimpl.model.records import Corners, Located, Place, Record, Slope, Word
from ibis_refimpl.model.tables import Table
from ibis_refimpl.model.views import parent
from ibis_refimpl.model.wording import all_of, one_of, plural, short, suggestion

__all__ = [
    "RAILS",
    "SERIES_TYPES",
    "Branch",
    "Corners",
    "Document",
    "Fault",
    "Located",
    "Node",
    "Place",
    "Record",
    "Slope",
    "Table",
    "UnreadableFile",
    "Word",
    "all_of",
    "ami_parameter_names",
    "beside",
    "body_reader",
    "branch",
    "differential_models",
    "effective",
    "effective_row",
    "file_reader",
    "is_ecl",
    "is_no_pin",
    "locate",
    "model_type",
    "models",
    "models_of",
    "once",
    "one_of",
    "parent",
    "pins",
    "plural",
    "reference_fault",
    "references",
    "rule",
    "short",
    "suggestion",
]
