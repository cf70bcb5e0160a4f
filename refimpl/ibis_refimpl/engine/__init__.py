"""Runs the rules of a profile on a document. It knows no area."""
