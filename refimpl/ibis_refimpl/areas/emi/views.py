"""[Pin Domain EMI] (IBIS 7.0 section 12)."""

from ibis_refimpl.model.records import Record
from ibis_refimpl.model.views import Listing


class Domain(Record):
    domain_name: str | None = None
    percentage: int = 0


class DomainList(Listing[Domain], keywords=("Pin Domain EMI",)):
    pass
