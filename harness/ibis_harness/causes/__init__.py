"""Groups a parser's failures by what is wrong with it, and ranks them by what a fix would win."""

from ibis_harness.causes.ranking import find, of
from ibis_harness.causes.symptoms import Symptom, symptoms
from ibis_harness.scoring.cause import Cause

__all__ = ["Cause", "Symptom", "find", "of", "symptoms"]
