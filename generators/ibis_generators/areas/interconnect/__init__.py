"""Interconnect models and rails: IBIS 7.0 section 11."""
