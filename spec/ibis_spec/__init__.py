"""What the standard and its drafts say, as data."""

from ibis_spec.catalog import Catalog, DraftLike, standard
from ibis_spec.definitions import (
    Assertion,
    Check,
    Field,
    FileKind,
    Keyword,
    Line,
    Parameter,
    Reference,
    Rows,
    Rule,
)
from ibis_spec.draft import Draft, Erratum
from ibis_spec.errors import DraftError, IbisError
from ibis_spec.profile import Profile

__all__ = [
    "Assertion",
    "Catalog",
    "Check",
    "Draft",
    "DraftError",
    "DraftLike",
    "Erratum",
    "Field",
    "FileKind",
    "IbisError",
    "Keyword",
    "Line",
    "Parameter",
    "Profile",
    "Reference",
    "Rows",
    "Rule",
    "standard",
]
