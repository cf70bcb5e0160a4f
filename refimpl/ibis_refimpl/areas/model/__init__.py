"""Buffer models (IBIS 7.0 sections 6.1, 6.2 and 6.4)."""
