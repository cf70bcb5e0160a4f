"""The ledger: what each clause of the sources requires, and which rules carry it.

Checking a file never needs it, so `ibis_spec` does not import this package.
"""

from ibis_spec.ledger.entries import FOLDER, REASONS, Clause, Requirement, Section, load
from ibis_spec.ledger.gaps import Gaps, gaps, quality_gaps

__all__ = [
    "FOLDER",
    "REASONS",
    "Clause",
    "Gaps",
    "Requirement",
    "Section",
    "gaps",
    "load",
    "quality_gaps",
]
