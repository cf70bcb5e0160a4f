"""Vendors' and tools' files get the official checker's verdict, for the causes in its log.

Their makers hold the copyright, so they are not in the repository. IBIS_REAL_FILES names a folder
with a `verdicts.json`.
"""

import json
import os
from pathlib import Path

import pytest

import ibis_refimpl

if not os.environ.get("IBIS_REAL_FILES"):
    pytest.skip("IBIS_REAL_FILES is not set", allow_module_level=True)
REAL = Path(os.environ["IBIS_REAL_FILES"])

# Our rule for each code in the logs of these files.
CAUSES = {
    "E0050": "keyword/brackets",
    "E0102": "keyword/misplaced",
    "E0137": "model/malformed",
    "E0176": "model/malformed",
    "E0181": "model/c-comp-missing",
    "E0188": "model/voltage-missing",
    "E0190": "model/ramp-missing",
    "E0279": "model/c-comp-missing",
    "E0514": "manufacturer/missing",
    "E0519": "package/missing",
    "E0524": "pin/missing",
    "E0528": "pin/headings",
    "E0535": "component/unknown-parameter",
    "E0608": "pin/undefined-model-name",
    "E0903": "end/missing",
    "E0905": "syntax/line-too-long",
    "E0916": "keyword/unknown",
    "E0917": "comment-char/malformed",
    "E1014": "file-name/mismatch",
    "E1206": "package/unknown-parameter",
    "E1304": "ramp/malformed",
    "E1312": "ramp/bad-number",
    "E1313": "ramp/malformed",
    "E1912": "pin/too-long",
    "E1917": "syntax/character",
    "E2003": "keyword/unexpected-argument",
    "E2004": "waveform/parameter-missing",
    "E2020": "waveform/time-not-increasing",
    "E3902": "model/malformed",
    "E5502": "algorithmic-model/executable-not-found",
}
# Codes that follow from another fault of the same file, of which we report only the first.
FOLLOW_ON = {"E0205", "E0206", "E0622", "E1914"}
# A waveform that misses the load line is our error only past a wider tolerance.
WARNED = {"E1503"}
# A ramp's time is no number in one file, and is zero in another.
RAMP_TIME = {"ramp/bad-number", "ramp/not-positive"}


@pytest.mark.parametrize(
    "entry", json.loads((REAL / "verdicts.json").read_bytes()), ids=lambda entry: entry["file"]
)
def test_a_real_file_gets_its_recorded_verdict(entry):
    report = ibis_refimpl.check(REAL / entry["file"])
    assert report.verdict == entry["verdict"], report.errors[:3]
    found = {each.rule for each in report.errors}
    for code in set(entry["ibischk_errors"]) - FOLLOW_ON - WARNED:
        assert found & (RAMP_TIME if code == "E1310" else {CAUSES[code]}), code
