"""EMI parameters: IBIS 7.0 section 12."""
