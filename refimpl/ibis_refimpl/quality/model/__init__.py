"""The quality rules of models (IBIS Quality Specification 3.0, sections 4 and 5)."""
