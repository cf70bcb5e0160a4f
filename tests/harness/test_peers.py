"""The adapters of the open parsers. `tox -e peers` has all four; elsewhere some are skipped."""

import tomllib
from configparser import ConfigParser
from importlib.util import find_spec
from pathlib import Path

import pytest

from harness.runner_support import Ran, illegal, legal, script, write_corpus
from ibis_corpus import ABSENT
from ibis_harness.adapters.builtin import PEERS
from ibis_harness.hosted import peer

MODULES = dict(zip(PEERS, ("ecdtools", "pyibisami", "ibis_parser", "ansys"), strict=True))
# The plainest spelling of everything, so that a wrong value can only be the adapter's.
PLAIN = b"""\
[IBIS Ver] 5.0
[File Name] a.ibs
[File Rev] 1.0
[Component] chip
[Manufacturer] Acme
[Package]
R_pkg 0.2 0.1 0.3
L_pkg 2nH NA NA
C_pkg 1pF NA NA
[Pin] signal_name model_name R_pin L_pin C_pin
1 DQ driver 0.1 NA 2pF
2 VSS gnd NA NA NA
[Model] driver
Model_type I/O
Vinl = 0.8
Vinh = 2.0
C_comp 3pF 2pF 4pF
[Voltage Range] 3.3 3.0 3.6
[Pulldown]
-3.3 -50mA NA -60mA
6.6 50mA NA 60mA
[Pullup]
-3.3 50mA NA NA
6.6 -50mA NA NA
[Ramp]
dV/dt_r 1.0/1n NA NA
dV/dt_f 1.5/2n NA NA
[Rising Waveform]
R_fixture = 50
V_fixture = 0
0 0 NA NA
1n 0.9 NA NA
[End]
"""
VALUES = {
    "/components/0": {"name": "chip", "manufacturer": "Acme", "diff_pins": ABSENT},
    "/components/0/package/r_pkg": {"typ": 0.2, "min": 0.1, "max": 0.3},
    "/components/0/package/l_pkg": {"typ": 2e-9, "min": None, "max": None},
    "/components/0/pins": [
        {"pin": "1", "signal_name": "DQ", "r_pin": 0.1, "l_pin": None, "c_pin": 2e-12},
        {"pin": "2", "model_name": "GND"},
    ],
    "/models/0": {"name": "driver", "model_type": "I/O", "vinl": 0.8, "vmeas": ABSENT},
    "/models/0/c_comp/typ": 3e-12,
    "/models/0/voltage_range": {"typ": 3.3, "min": 3.0, "max": 3.6},
    "/models/0/pulldown": [[-3.3, -0.05, None, -0.06], [6.6, 0.05, None, 0.06]],
    "/models/0/ramp/dv_dt_f": {"typ": {"dv": 1.5, "dt": 2e-9}, "min": None},
    "/models/0/ramp/effective/r_load": 50,
    "/models/0/rising_waveforms/0": {
        "r_fixture": 50,
        "rows": [[0, 0, None, None], [1e-9, 0.9, None, None]],
    },
    "/models/1": ABSENT,
}
OTHER = PLAIN.replace(b"0.8", b"0.7").replace(b"chip", b"chap")
COMPARED = {"ecdtools": 11, "pyibis-ami": 8, "eda-ibis-parser": 10, "pyaedt": 4}


def run_peer(folder, name, *cases):
    if not find_spec(MODULES[name]):
        pytest.skip(f"{name} is not installed; `tox -e peers` runs this")
    write_corpus(folder / "corpus", cases)
    return Ran(folder, "--parser", name)


@pytest.mark.parametrize("name", PEERS)
def test_a_peer_is_charged_only_with_its_own_faults(tmp_path, name):
    ran = run_peer(
        tmp_path,
        name,
        legal("core/end/good", PLAIN, values=VALUES),
        legal("core/end/other", OTHER, values=VALUES),
        illegal("core/end/bad", "core/end/good", b"[Nonsense]\n" + PLAIN.replace(b"[End]", b"")),
    )
    assert ran.run.parser.version == PEERS[name]
    assert ran.failures == {"other": "wrong value"}
    assert ran["good"].compared == COMPARED[name]
    wrong = ["/components/0/name", *["/models/0/vinl"] * (name != "pyaedt")]
    assert [each.pointer for each in ran["other"].mismatches] == wrong
    assert ran["bad"].output


def test_a_real_misreading_is_charged(tmp_path):
    text = PLAIN.replace(b"[Voltage", b"[Temperature Range] 25 100 0\n[Voltage")
    values = {"/models/0/temperature_range/min": 100}
    ran = run_peer(tmp_path, "ecdtools", legal("core/end/good", text, values=values))
    assert ran["good"].mismatches == (("/models/0/temperature_range/min", 100, 0),)


def test_an_na_that_is_kept_as_text_is_read_in_any_letter_case(tmp_path):
    case = legal("core/end/good", PLAIN.replace(b"NA", b"na"), values=VALUES)
    assert run_peer(tmp_path, "eda-ibis-parser", case)["good"].outcome == "pass"


def test_the_exception_that_refuses_an_ami_file_is_no_crash(tmp_path):
    case = legal("core/end/unclear", b"(root (", file="a.ami", verdict="either")
    assert run_peer(tmp_path, "pyibis-ami", case)["unclear"].verdict == "illegal"


def test_a_slip_in_renaming_values_is_the_adapters():
    answer = peer.accepted(lambda: {}["models"])
    assert answer["verdict"] == "adapter error"
    assert "KeyError: 'models'" in answer["message"]


@pytest.mark.parametrize(
    "answer",
    [
        "{'verdict': 'adapter error', 'message': 'a set'}",
        "{'verdict': 'legal', 'values': {'a': {1}}}",
    ],
)
def test_an_adapter_error_fails_the_run_and_not_the_parser(tmp_path, answer):
    body = f"""
        def parse(path):
            return {answer} if "ODD" in path.read_text() else "FAULT" not in path.read_text()
    """
    ran = Ran(tmp_path, "--function", f"{script(tmp_path, body)}:parse")
    assert (ran.code, ran.failures, ran["odd"].outcome) == (1, {}, "skipped")
    assert "adapter error: core/end/odd" in ran.out
    assert "a set" in ran.out


def test_tox_installs_the_releases_that_the_adapters_are_for():
    root = Path(__file__).parents[2]
    tox = ConfigParser(interpolation=None)
    tox.read(root / "tox.ini", encoding="utf-8")
    pins = {f"{name}=={version}" for name, version in PEERS.items()}
    assert pins <= set(tox["testenv:peers"]["deps"].split())
    project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert not [each for each in project["dependencies"] if each.startswith(tuple(PEERS))]
