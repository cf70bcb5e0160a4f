"""Finds the mistakes of a draft that its schema cannot.

`names`, `tables` and `assertions` find those with which it cannot be applied, and every command
refuses it. `ibis_spec.flaws` runs the rest: the draft loads, but does not say what was meant.
"""

from ibis_spec.spelling import did_you_mean
from ibis_spec.versions import in_any_version
from ibis_spec.vetting.names import problems

__all__ = ["did_you_mean", "in_any_version", "problems"]
