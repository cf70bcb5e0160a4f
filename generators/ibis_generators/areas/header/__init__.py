"""The syntax and the header of every file: IBIS 7.0 sections 3 and 4."""
