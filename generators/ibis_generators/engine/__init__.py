"""What follows from the spec data. It knows no area."""
