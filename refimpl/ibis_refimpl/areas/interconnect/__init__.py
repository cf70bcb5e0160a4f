"""Interconnect models, and the rails that they name (IBIS 7.0 section 11)."""
