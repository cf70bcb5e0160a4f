"""Mutant readers: each is the reference checker, but for one mistake in one place of the dump."""
