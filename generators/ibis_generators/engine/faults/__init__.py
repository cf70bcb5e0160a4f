"""The single faults of this area that the spec data cannot give."""
