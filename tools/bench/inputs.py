"""Files that grow in one direction. Each function gives the texts by name, the entry file first."""

from collections.abc import Iterable, Mapping
from pathlib import Path

Files = Mapping[str, str]

_PACKAGE = """\
[Manufacturer] Example Devices
[Package]
R_pkg 0.2 0.1 0.3
L_pkg 2nH 1nH 3nH
C_pkg 0.5pF 0.4pF 0.6pF
[Pin] signal_name model_name R_pin L_pin C_pin
V1 VDD POWER
G1 VSS GND
"""


def lines(lines: Iterable[str]) -> str:
    return "".join(f"{each}\n" for each in lines)


def whole(name: str, *parts: str) -> str:
    return f"[IBIS Ver] 7.0\n[File Name] {name}\n[File Rev] 1.0\n{''.join(parts)}[End]\n"


def _component(pins: int, models: int = 1) -> str:
    rows = (
        f"{n} S{n} buf{n % models} {n % 97}m 2.{n % 89}nH 0.{n % 83}1pF" for n in range(1, pins + 1)
    )
    return f"[Component] Demo\n{_PACKAGE}{lines(rows)}"


def _row(x: float, y: float) -> str:
    return f"{x:14.6e} {y:14.6e} {y:14.6e} {y:14.6e}"


def driver(number: int = 0, points: int = 200, pairs: int = 1) -> str:
    """A resistive driver, whose waveforms end on its load lines."""
    ohms = 20 + number % 1000 / 50
    volts = [-3.3 + step * 0.1 for step in range(100)]
    high = 3.3 * 50 / (50 + ohms)
    text = f"[Model] buf{number}\nModel_type Output\nC_comp 2pF 1pF 3pF\n"
    text += "[Voltage Range] 3.3 3.3 3.3\n"
    text += "[Pulldown]\n" + lines(_row(each, each / ohms) for each in volts)
    text += "[Pullup]\n" + lines(_row(each, -each / ohms) for each in volts)
    slope = f"{0.6 * high:.4f}/0.6n"
    text += f"[Ramp]\ndV/dt_r {slope} {slope} {slope}\ndV/dt_f {slope} {slope} {slope}\n"
    for edge, start, end in (("Rising", 0.0, high), ("Falling", high, 0.0)) * pairs:
        text += f"[{edge} Waveform]\nR_fixture = 50\nV_fixture = 0\n"
        levels = (start + (end - start) * min(2 * step / points, 1) for step in range(points))
        text += lines(_row(step * 1e-11, level) for step, level in enumerate(levels))
    return text


def models(count: int) -> Files:
    return {"a.ibs": whole("a.ibs", _component(count, count), *map(driver, range(count)))}


def pins_with_values(count: int) -> Files:
    """Each pin has its own values, a rail, and a partner."""
    mapping = "[Pin Mapping] pulldown_ref pullup_ref\nV1 NC VDD\nG1 VSS NC\n"
    mapping += lines(f"{n} VSS VDD" for n in range(1, count + 1))
    pairs = "[Diff Pin] inv_pin vdiff tdelay_typ tdelay_min tdelay_max\n"
    pairs += lines(f"{n} {n + 1} 0V 0ns" for n in range(1, count, 2))
    return {"a.ibs": whole("a.ibs", _component(count), mapping, pairs, driver())}


def package(count: int, body: str, head: str = "") -> Files:
    text = "[Define Package Model] Big\n[Manufacturer] Example Devices\n[OEM] Example Packaging\n"
    text += f"[Description] A large package\n{head}[Number Of Pins] {count}\n[Pin Numbers]\n"
    return {"a.pkg": whole("a.pkg", text, body, "[End Package Model]\n")}


def sections(count: int) -> Files:
    stubs = (f"{n} Len=0 L=1.{n % 97}n / Len=1.{n % 89} L=2n C=1p /" for n in range(1, count + 1))
    return package(count, lines(stubs), "[Number Of Sections] 2\n")


def _interconnect(count: int, body: str) -> str:
    group = "[Interconnect Model Group] routes\nleads NA\n[End Interconnect Model Group]\n"
    leads = f"[Interconnect Model Set] leads\n{body}[End Interconnect Model Set]\n"
    return whole("a.ibs", _component(count), group, driver(), leads)


def _lead(name: str, numbers: range) -> str:
    text = f"[Interconnect Model] {name}\nFile_IBIS-ISS a.iss lead\n"
    text += f"Number_of_terminals = {2 * len(numbers)}\n"
    for index, pin in enumerate(numbers):
        text += f"{2 * index + 1} Pin_I/O pin_name {pin}\n"
        text += f"{2 * index + 2} Buffer_I/O pin_name {pin}\n"
    return text + "[End Interconnect Model]\n"


def _subcircuit(count: int) -> str:
    return ".subckt lead\n" + lines(f"+ t{n}" for n in range(count)) + ".ends lead\n"


def terminals(count: int) -> Files:
    """All in one interconnect model."""
    body = _lead("lead", range(1, count // 2 + 1))
    return {"a.ibs": _interconnect(count // 2, body), "a.iss": _subcircuit(count)}


def ami(specific: str) -> str:
    return f"""(lane (Reserved_Parameters
(AMI_Version (Usage Info) (Type String) (Value "7.0"))
(Init_Returns_Impulse (Usage Info) (Type Boolean) (Default True))
(GetWave_Exists (Usage Info) (Type Boolean) (Default True)))
(Model_Specific\n{specific}))\n"""


def errors(count: int) -> Files:
    """Five kinds in equal parts: a reference, a number, a table's row, a keyword, a character."""
    each = range(1, count // 5 + 1)
    component = f"[Component] Demo\n{_PACKAGE}"
    component += lines(f"{n} S{n} none{n}\nB{n} T{n} buf0 x{n} 1n 1p" for n in each)
    table = "[GND Clamp]\n" + lines(f"{n} 0 0" for n in each)
    rest = lines(f"[Unknown {n}]\n| caf\u00e9" for n in each)
    return {"a.ibs": whole("a.ibs", component, driver(), table, rest)}


def write(folder: Path, files: Files) -> Path:
    """Returns the entry file."""
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode())
    return folder / next(iter(files))
