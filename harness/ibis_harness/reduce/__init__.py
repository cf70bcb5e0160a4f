"""Shrinks a file to the smallest on which a parser and the reference checker still disagree."""
