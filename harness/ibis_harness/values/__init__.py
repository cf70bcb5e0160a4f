"""The values that a parser reads: their schema, those required, and their comparison."""
