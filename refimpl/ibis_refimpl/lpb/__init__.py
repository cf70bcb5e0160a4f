"""A public path. The reader and the rules are in `areas.lpb`."""
