"""The file header (IBIS 7.0 section 4)."""
