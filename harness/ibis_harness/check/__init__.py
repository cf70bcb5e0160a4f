"""What `check`, `resolve` and `rules` do with the reference checker's results."""
