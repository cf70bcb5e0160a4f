"""The ways to connect a parser to the suite."""
