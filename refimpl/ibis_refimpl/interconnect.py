"""The checks that every form of interconnect model shares: that of IBIS 7.0, and a draft's.

A form describes itself in the tables `interconnect-models` and `interconnect-lists`, and gives
the checks of `lines` and `names` its own rule ids. docs/api.md lists what a draft can use.
"""

import sys

from ibis_refimpl.areas.interconnect import lines, names
from ibis_refimpl.areas.interconnect.listings import Entry, Selection, lists, selection, unlisted
from ibis_refimpl.areas.interconnect.sources import Source, source
from ibis_refimpl.areas.interconnect.stages import (
    Checks,
    Wiring,
    each_line,
    first_broken,
    has_error,
)
from ibis_refimpl.areas.interconnect.views import InterconnectGroup, InterconnectModel

__all__ = [
    "Checks",
    "Entry",
    "InterconnectGroup",
    "InterconnectModel",
    "Selection",
    "Source",
    "Wiring",
    "each_line",
    "first_broken",
    "has_error",
    "lines",
    "lists",
    "names",
    "selection",
    "source",
    "unlisted",
]

# Both can be imported from as modules too, as `os.path` can.
sys.modules.update({f"{__name__}.lines": lines, f"{__name__}.names": names})
