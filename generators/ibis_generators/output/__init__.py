"""Writes and respells files, and says what they mean."""
