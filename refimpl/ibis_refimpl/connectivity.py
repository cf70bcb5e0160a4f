"""The rails of a component, and what a terminal joins. For the Python of a draft."""

from ibis_refimpl.areas.interconnect.connectivity import (
    COLUMNS,
    Bus,
    Joined,
    Overlaps,
    Point,
    Rails,
    Terminal,
    dialect,
    labels_on_two_signals,
    rails,
    terminal_types,
    terminals,
)

__all__ = [
    "COLUMNS",
    "Bus",
    "Joined",
    "Overlaps",
    "Point",
    "Rails",
    "Terminal",
    "dialect",
    "labels_on_two_signals",
    "rails",
    "terminal_types",
    "terminals",
]
