"""Finds and checks the examples in a BIRD's document."""
