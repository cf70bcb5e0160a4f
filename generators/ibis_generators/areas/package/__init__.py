"""Package models: IBIS 7.0 section 7."""
