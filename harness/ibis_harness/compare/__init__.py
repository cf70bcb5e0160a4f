"""Holds a parser to the reference checker on a user's own files."""
