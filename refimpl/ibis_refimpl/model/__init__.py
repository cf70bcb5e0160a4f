"""A file as the checker has read it: the document, its nodes, and its findings."""
