"""One page on a draft, to bring to the meeting."""
