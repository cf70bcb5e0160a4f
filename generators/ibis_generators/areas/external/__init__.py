"""Multi-lingual models: IBIS 7.0 section 6.3."""
