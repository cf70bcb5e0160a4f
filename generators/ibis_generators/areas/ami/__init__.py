"""Algorithmic models and .ami files: IBIS 7.0 section 10."""
