"""What a parser says it supports, and which cases and rules that takes in."""
