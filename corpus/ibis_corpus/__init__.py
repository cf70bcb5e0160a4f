"""Legal and illegal IBIS files with their expected verdicts, and a small loader."""

from ibis_corpus.case import Basis, Case, CorpusError, Expected
from ibis_corpus.store import QUALITY, ROOT, SCHEMA, digest, load, write
from ibis_corpus.values import ABSENT, Mismatch, lookup, mismatches, same

VERSION = "0.1.0"

__all__ = [
    "ABSENT",
    "QUALITY",
    "ROOT",
    "SCHEMA",
    "VERSION",
    "Basis",
    "Case",
    "CorpusError",
    "Expected",
    "Mismatch",
    "digest",
    "load",
    "lookup",
    "mismatches",
    "same",
    "write",
]
