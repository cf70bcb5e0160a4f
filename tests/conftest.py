"""Property tests are seeded and quick, unless HYPOTHESIS_PROFILE names another profile."""

import os

from hypothesis import HealthCheck, settings

# A fault of ours fails a test, and does not pass for a refusal with exit code 2.
os.environ["IBIS_CONFORMANCE_TRACEBACK"] = "1"

settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))
