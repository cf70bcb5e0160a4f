"""What a draft changes in the standard, and which files that touches."""
