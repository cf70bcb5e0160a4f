"""Strategies for names, numbers, corners and tables."""
