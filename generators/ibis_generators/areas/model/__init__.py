"""Models, submodels and test data: IBIS 7.0 section 6."""
