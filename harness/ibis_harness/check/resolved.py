"""The result of `resolve` as tables of text."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ibis_refimpl.areas.interconnect.connectivity import COLUMNS

_Json = dict[str, Any]
_SOURCES = {
    "package": "[Package]",
    "pin": "[Pin]",
    "package_model": "[Package Model]",
    "merged": "[Package Model]",
    "iss_package": "ISS_Package",
}
_ELEMENTS = {
    "model": "[Model]",
    "package": "[Package]",
    "pin": "[Pin]",
    "package_model": "[Package Model]",
    "interconnect": "[Interconnect Model]",
}
_INSTANTIATED = {True: "yes", False: "no", None: "simulator"}
_ENDINGS = {
    "open": "left open",
    "reference_impedance": "each through its reference impedance",
    "resistance": "each through {} ohm",
    "least_resistance": "each through {} ohm or more",
    "unknown": "not known",
}
_ENDS = {"reference": " to the reference terminal", "ground": " to ground", None: ""}
_SCALES = dict(zip(range(-15, 15, 3), [*"fpnum", "", *"kMGT"], strict=True))
_UNKNOWN = "?"
# A longer cell is not cut, but pushes only its own row aside.
_WIDEST = 80


def lines(result: _Json) -> Iterator[str]:
    if not result["components"]:
        yield "no port of the design refers to an IBIS component"
    for component in result["components"]:
        yield from ("", f"[Component] {_shown(component['name'])}, corner {result['corner']}")
        yield from instance_lines(component["lpb"]) if "lpb" in component else ()
        yield from component_lines(component)


def instance_lines(instance: _Json) -> Iterator[str]:
    """What an LPB design instantiates of the component."""
    ports = (".".join(each.values()) for each in instance["ports"] if each)
    yield f"module {_shown(instance['module'])}, from {_shown(instance['reffile'])}"
    yield f"ports: {' '.join(ports) or _UNKNOWN}"
    row = [_INSTANTIATED[instance["instantiates"][key]] for key in _ELEMENTS]
    yield from ("", *table([["", *_ELEMENTS.values()], ["instantiated", *row]]), "")
    models = instance["models"]
    yield f"models: {_UNKNOWN if models is None else ' '.join(models) or 'none'}"
    if terminals := instance["terminals"]:
        rows = ([each["name"], each["kind"], _shown(each["signal_name"])] for each in terminals)
        yield from ("", *table([["terminal", "kind", "signal"], *rows]))


def component_lines(component: _Json) -> Iterator[str]:
    for key in (each for each in ("package_model", "interconnect") if component[each]):
        yield f"{key.replace('_', ' ')}: {_choice(component[key])}"
    yield from _paths(component["pins"]) if component["pins"] else ()
    yield from _buffers(component["pins"])
    # A node is spelled out where it first stands, as many models may share a rail of many pins.
    unseen = dict(component["nodes"])
    for model in component["interconnect_models"]:
        yield from _model(model, unseen)
    for domain in component["pdn_domains"]:
        yield from _domain(domain, unseen)


def number(value: float | None) -> str:
    """With a scale letter of IBIS, to six digits."""
    if value is None:
        return _UNKNOWN
    mantissa, exponent = f"{value:.5e}".split("e")
    scale = int(exponent) // 3 * 3
    if scale not in _SCALES:
        return f"{value:g}"
    return f"{float(mantissa) * 10 ** (int(exponent) - scale):g}{_SCALES[scale]}"


def table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    # Padded by hand: a table fitted to a narrow terminal or a CI log would lose digits.
    widths = [min(max(map(len, column)), _WIDEST) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join([*map(str.ljust, row[:-1], widths), row[-1]]).rstrip()


def _shown(name: str | None) -> str:
    return _UNKNOWN if name is None else name


def _choice(choice: _Json) -> str:
    used = set(choice["used"])
    notes = ["default" if choice["is_default"] else "chosen"] if used else []
    if others := [each for each in choice["available"] if each not in used]:
        notes.append(f"not used: {', '.join(others)}")
    return f"{', '.join(choice['used']) or 'none'}" + (f" ({'; '.join(notes)})" if notes else "")


def _paths(pins: list[_Json]) -> Iterator[str]:
    reasons: dict[str, int] = {}
    rows = [["pin", "signal", "model", "path", "source", "why", "data"]]
    for pin in pins:
        names = [_shown(pin[key]) for key in ("pin", "signal_name", "model_name")]
        for segment in pin["path"]:
            source = _SOURCES.get(segment["source"], segment["source"])
            reason = reasons.setdefault(segment["why"], len(reasons) + 1)
            path = f"{segment['from']} to {segment['to']}"
            rows.append([*names, path, source, f"({reason})", _data(segment)])
            names = [""] * len(names)
    yield from ("", *table(rows), "")
    yield from (f"({reason}) {why}" for why, reason in reasons.items())


def _data(segment: _Json) -> str:
    if segment.get("values"):
        return " ".join(f"{key}={number(x)}" for key, x in _lumped(segment["values"]))
    if segment["source"] == "package_model":
        return " ".join(_sections(segment["sections"])) or _UNKNOWN
    if segment["source"] == "merged":
        return f"merged into {segment['into']}"
    if segment["source"] == "interconnect":
        mark = ", aggressor only" if segment["aggressor_only"] else ""
        return f"{_shown(segment['model'])}, terminal {segment['terminal']}{mark}"
    if segment["source"] == "iss_package":
        return "; or ".join(map(_subcircuit, segment["subcircuits"]))
    return ""


def _lumped(values: _Json) -> Iterable[tuple[str, float | None]]:
    return zip("RLC", map(values.get, ("resistance", "inductance", "capacitance")), strict=True)


def _sections(steps: list[_Json]) -> Iterator[str]:
    for step in steps:
        if "fork" in step:
            yield from ("Fork", *_sections(step["fork"]), "Endfork")
        else:
            yield from (*(f"{key.title()}={number(x)}" for key, x in step.items()), "/")


def _subcircuit(offer: _Json) -> str:
    sides = ((side, ",".join(map(str, each))) for side, each in offer["ports"].items() if each)
    ports = " ".join(f"{side}={numbers}" for side, numbers in sides)
    named = f"{offer['subcircuit']} of {_shown(offer['file'])}"
    return " ".join([named, f"({ports})", *map(_parameter, offer["parameters"])])


def _parameter(parameter: _Json) -> str:
    value = parameter.get("value")
    if "ami" in parameter:
        return f"{parameter['name']}=AMI({parameter['ami']})"
    return f"{parameter['name']}=" + (f'"{value}"' if isinstance(value, str) else number(value))


def _buffers(pins: list[_Json]) -> Iterator[str]:
    buffers = {pin["pin"]: pin["buffer"] for pin in pins if pin["buffer"]}
    columns = [each for each in COLUMNS if any(each in b["rails"] for b in buffers.values())]
    rows = [["buffer", "model", *columns]]
    for pin, buffer in buffers.items():
        rows.append(
            [pin, _shown(buffer["model"]), *(_rail(buffer["rails"].get(c)) for c in columns)]
        )
    yield from ("", *table(rows)) if columns else ()


def _rail(rail: _Json | None) -> str:
    if rail is None:
        return "-"
    label, signal, volts = rail["bus_label"], rail["signal_name"], rail["voltage"]
    words = [label, f"({signal})" if signal not in (None, label) else None]
    return " ".join(filter(None, [*words, None if volts is None else f"{volts:g}V"]))


def _model(model: _Json, unseen: _Json) -> Iterator[str]:
    netlist = f"{_shown(model['subcircuit'])} of {_shown(model['iss_file'])}"
    source = " ".join([model["touchstone"] or netlist, *map(_parameter, model["parameters"])])
    holder = f" of the set {model['set']}" if model["set"] else ""
    yield from ("", f"Interconnect model {_shown(model['model'])}{holder}: {source}")
    rows = [["terminal", "node", "joins"]]
    for each in model["terminals"]:
        marks = " (reference)" * each["is_reference"] + " (aggressor only)" * each["aggressor_only"]
        rows.append([str(each["number"]), each["node"] + marks, _joins(each["node"], unseen)])
    yield from table(rows)
    if unused := model["unused"]:
        runs = ", ".join(str(a) if a == b else f"{a} to {b}" for a, b in unused["ranges"])
        ending = _ENDINGS[unused["ending"]].format(number(unused["resistance"]))
        yield f"unused {runs}: {ending}{_ENDS[unused['to']]}, as {unused['why']}"


def _domain(domain: _Json, unseen: _Json) -> Iterator[str]:
    values = (f"{key.capitalize()}={number(domain[key])}" for key in ("c_pdn", "r_pdn", "r_leak"))
    yield from ("", f"[PDN Domain] {_shown(domain['name'])}: {_choice(domain['model'])}")
    yield " ".join(values)
    ports = ([str(n), each, _joins(each, unseen)] for n, each in enumerate(domain["ports"], 1))
    yield from table([["port", "node", "joins"], *ports])


def _joins(name: str, unseen: _Json) -> str:
    node = unseen.pop(name, None)
    if node is None:
        return "as above"
    if node["interface"] == "ground":
        return "the simulator's global reference"
    if node["interface"] == "pin":
        return _listed("pin", node["pins"]) or "no pin that the file names"
    if node["interface"] == "pad":
        return _listed("die pad", node["pads"]) or "its die pads, which the file does not name"
    by_terminal: dict[str, list[str]] = {}
    for each in node["buffers"]:
        by_terminal.setdefault(each["terminal"].replace("io", "I/O"), []).append(each["pin"])
    found = "; ".join(f"{key} of {_listed('buffer', each)}" for key, each in by_terminal.items())
    clamps = ", with their clamps" if node["clamps"] else ""
    return found + clamps if found else "no buffer that [Pin Mapping] names"


def _listed(noun: str, names: list[str]) -> str:
    return f"{noun}{'s' * (len(names) > 1)} {' '.join(names)}" if names else ""
