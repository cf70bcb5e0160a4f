"""Algorithmic models and .ami files: text -> tree -> parameters -> document (IBIS 7.0 §10)."""

from typing import Final

RESERVED: Final = "Reserved_Parameters"
SPECIFIC: Final = "Model_Specific"
