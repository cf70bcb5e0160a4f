"""`certify` with every case, as a vendor runs it."""

import json

import pytest

from harness.certify.support import certify
from harness.runner_support import invoke

pytestmark = pytest.mark.slow


def test_the_reference_is_certified_and_verified(tmp_path):
    ran = certify(tmp_path / "out", "--parser", "reference", "--up-to", "7.0", "--seed", 0)
    assert (ran.exit_code, ran.stdout.splitlines()[-1]) == (0, "Certified as a validator.")
    data = json.loads((tmp_path / "out/certificate.json").read_bytes())
    assert set(data["outcomes"].values()) == {"pass"}
    assert sum(key.startswith("generated/") for key in data["outcomes"]) > 200
    assert data["values_compared"] > 1_000_000
    assert invoke("verify", tmp_path / "out").exit_code == 0
