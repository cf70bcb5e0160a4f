"""External models and circuits in each language, and components that are wired from them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ibis_corpus.large import components, models
from ibis_corpus.large.document import Block, Document, KeywordFile
from ibis_corpus.large.models import Plan
from ibis_corpus.large.tables import Buffer

_LANGUAGES = {
    "SPICE": ("4.1", "spi"),
    "VHDL-AMS": ("4.1", "vhd"),
    "Verilog-AMS": ("4.1", "vams"),
    "VHDL-A(MS)": ("4.2", "vhd"),
    "Verilog-A(MS)": ("4.2", "va"),
    "IBIS-ISS": ("6.0", "iss"),
}
_DIGITAL_PORTS = {
    "I/O": ["D_drive", "D_enable", "D_receive"],
    "3-state": ["D_drive", "D_enable"],
    "Output": ["D_drive"],
    "Input": ["D_receive"],
}
_SUPPLY_PORTS = ["A_puref", "A_pdref", "A_pcref", "A_gcref"]
_COMPONENTS = 12


class _Circuit(NamedTuple):
    name: str
    language: str
    pins: str
    """The sub-parameter by which a call names its pins."""
    pads: list[str]
    inner: list[str]
    parameters: list[str]
    converter_parameters: bool


def wired(version: str, size: int) -> Document:
    """`size` external models and half as many circuits, all called by the second component."""
    file = KeywordFile("wired.ibs", version)
    draw = file.draw
    languages = [name for name, (since, _) in _LANGUAGES.items() if file.since(since)]
    kinds = [*_DIGITAL_PORTS, *(f"{kind}_diff" for kind in _DIGITAL_PORTS)]
    plans = [Plan(f"ext_{at}", draw.pick(kinds)) for at in range(size)]
    paired = [plan.name for plan in plans if plan.type.endswith("_diff")]
    names = [plan.name for plan in plans for _ in range(1 + (plan.name in paired))]
    pins = components.pinout(file, [*names, "native"])
    components.diff_pins(components.begin(file, "MODELS", pins), components.pairs_of(pins, paired))
    circuits = [_circuit(file, at, draw.pick(languages)) for at in range(size // 2)]
    for at in range(1, _COMPONENTS):
        _calls(file, f"CALLS-{at}", circuits * 2 if at == 1 else draw.shuffled(circuits)[: at % 4])
    for at, plan in enumerate(plans):
        if at == size // 2:
            models.plain(file, Plan("native", "I/O"))
        _model(file, plan, draw.pick(languages))
    for circuit in circuits:
        block = file.block("External Circuit", circuit.name, many="external_circuits")
        digital = _DIGITAL_PORTS["I/O"] if circuit.pins != "Series_pins" else ["D_switch"]
        _describe(file, block, circuit, digital, [*circuit.pads, *circuit.inner])
        block.end("External Circuit")
    return file.close()


def _circuit(file: Block, index: int, language: str) -> _Circuit:
    draw = file.draw
    pins = draw.pick(["Signal_pin", "Diff_signal_pins", "Series_pins"])
    pads = ["pad"] if pins == "Signal_pin" else ["pad_p", "pad_n"]
    inner = [f"bias{at}" for at in range(120 if index == 1 else draw.pick([1, 2, 5]))]
    count = 0 if language == "SPICE" else 12 if index % 10 == 2 else draw.integer(0, 3)
    parameters = [f"p{index}_{at}" for at in range(count)]
    named = not language.endswith("-AMS") and file.maybe("6.0")
    return _Circuit(f"circuit_{index}", language, pins, pads, inner, parameters, named)


def _calls(file: Block, name: str, circuits: Sequence[_Circuit]) -> None:
    draw = file.draw
    pins = components.pinout(file, ["CIRCUITCALL" for each in circuits for _ in each.pads])
    component = components.begin(file, name, pins)
    if not circuits:
        return
    free = (pin.pin for pin in pins if pin.model_name == "CIRCUITCALL")
    # Every node joins two ports or more.
    nodes = [f"n{pins[0].pin}_{at}" for at in range(sum(len(c.inner) for c in circuits) // 2)]
    nodes = nodes or [f"n{pins[0].pin}"]
    lines = [nodes[at : at + 11] for at in range(0, len(nodes), 11)]
    component.table("Node Declarations", lines)
    component.end("Node Declarations")
    turn = 0
    for circuit in circuits:
        call = component.block("Circuit Call", circuit.name, many="circuit_calls")
        own = [next(free) for _ in circuit.pads]
        second = "inv_pin" if circuit.pins == "Diff_signal_pins" else "pin_2"
        call.parameter(circuit.pins, {"pin": own[0], second: own[1]} if own[1:] else own[0])
        for parameter in circuit.parameters:
            if call.maybe("7.0"):
                _assignment(call, "Parameters", parameter, draw.near(45))
        for parameter, typical in (("High", 2.5), ("Rise", 4e-10)):
            if circuit.converter_parameters and call.maybe("7.0"):
                _assignment(call, "Converter_Parameters", parameter, draw.near(typical))
        for port, pin in zip(circuit.pads, own, strict=True):
            call.parameter("Port_map", {"port": port, "node": pin}, many="port_map")
        for port in circuit.inner:
            node, turn = nodes[turn % len(nodes)], turn + 1
            call.parameter("Port_map", {"port": port, "node": node}, many="port_map")
        call.end("Circuit Call")


def _model(file: Document, plan: Plan, language: str) -> None:
    model, buffer = models.begin(file, plan), Buffer(file.draw)
    model.keyword("Voltage Range", buffer.columns(buffer.supply))
    buffer.ramp(model)
    kind, differential, _ = plan.type.partition("_diff")
    signals = ["A_signal_pos", "A_signal_neg"] if differential else ["A_signal"]
    circuit = _circuit(file, len(file.dump["models"]), language)._replace(name=plan.name)
    block = model.block("External Model")
    _describe(file, block, circuit, _DIGITAL_PORTS[kind], [*signals, *_SUPPLY_PORTS])
    block.end("External Model")


def _assignment(block: Block, kind: str, name: str, number: float) -> None:
    block.parameter(kind, f"{name} = {number:.9e}", many=kind.lower())


def _describe(
    file: Document, block: Block, circuit: _Circuit, digital: Sequence[str], analog: Sequence[str]
) -> None:
    """What an [External Model] and an [External Circuit] have in common."""
    draw, converts = file.draw, not circuit.language.endswith("-AMS")
    opposed = converts and "D_drive" in digital and block.maybe("6.0", 0.3)
    own = [f"my_{port[2:]}" for port in (*digital, *["D_drive_n"] * opposed)]
    ports = [*analog, *(own if converts else digital)]
    corners = ["Typ", *(each for each in ("Min", "Max") if block.maybe())]
    block.parameter("Language", circuit.language)
    for corner in corners:
        source = f"{corner.lower()}.{_LANGUAGES[circuit.language][1]}"
        defined = _define(file, source, f"{circuit.name}_{corner.lower()}", ports, circuit)
        line = {"corner_name": corner, "file_reference": source, "circuit_name": defined}
        block.parameter("Corner", line, many="corners")
    for name in circuit.parameters:
        if block.maybe("6.0", 0.7):
            _assignment(block, "Parameters", name, draw.near(50))
        else:
            block.parameter("Parameters", name, many="parameters")
    typical = {"Low": 0.1, "High": 3.0, "Rise": 5e-10, "Fall": 3e-10, "Il": 0.8, "Ih": 2.0}
    for name in typical if circuit.converter_parameters else ():
        _assignment(block, "Converter_Parameters", name, draw.near(typical[name]))
    width = draw.pick([3, 11])
    for at in range(0, len(ports), width):
        block.parameter("Ports", ports[at : at + width], many="ports")

    def level(name: str) -> Any:
        named = circuit.converter_parameters and draw.chance()
        return name if named else draw.number(typical[name], zero=name == "Low")

    for port in digital if converts else ():
        sides: dict[str, dict[str, str]] = {f"my_{port[2:]}": {}}
        if opposed and port == "D_drive":
            sides = {
                "my_drive": {"polarity": "Non-Inverting"},
                "my_drive_n": {"polarity": "Inverting"},
            }
        for corner in corners:
            for side, polarity in sides.items():
                line = {"d_port": port, "port1": side, "port2": analog[-1]}
                if port == "D_receive":
                    line |= {"vlow": level("Il"), "vhigh": level("Ih"), "corner_name": corner}
                    block.parameter("A_to_D", line, many="a_to_d")
                    continue
                line |= {"vlow": level("Low"), "vhigh": level("High")}
                line |= {"trise": level("Rise"), "tfall": level("Fall")}
                if corners[1:] or polarity or not block.maybe("7.0"):
                    line |= {"corner_name": corner, **polarity}
                block.parameter("D_to_A", line, many="d_to_a")


def _define(file: Document, source: str, name: str, ports: Sequence[str], circuit: _Circuit) -> str:
    """Add an empty circuit with these ports to a source file, and return what a Corner calls it."""
    if circuit.language.startswith("VHDL"):
        generics = "; ".join(f"{each} : real := 1.0" for each in circuit.parameters)
        lines = [f"entity {name} is", *[f"generic ({generics});"] * bool(generics)]
        lines += [f"port (terminal {', '.join(ports)} : electrical);", "end entity;"]
        file.attach(source, [*lines, f"architecture ideal of {name} is begin end architecture;"])
        return f"{name}(ideal)"
    if circuit.language.startswith("Verilog"):
        declared = (f"parameter real {each} = 1.0;" for each in circuit.parameters)
        file.attach(source, [f"module {name}({', '.join(ports)});", *declared, "endmodule"])
    else:
        words = [*ports, *(f"{each}=1" for each in circuit.parameters)]
        file.attach(source, [f".subckt {name} {' '.join(words)}", ".ends"])
    return name
