"""Board descriptions: IBIS 7.0 section 8."""
