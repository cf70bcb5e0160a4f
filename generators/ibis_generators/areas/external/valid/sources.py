"""Files in SPICE, IBIS-ISS, VHDL and Verilog that define a circuit: IBIS 7.0 section 6.3.6."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ibis_generators.areas.interconnect.valid.subcircuits import Subcircuit, netlist
from ibis_generators.values.drawing import Draw, one_in


class Interface(NamedTuple):
    ports: Sequence[str]
    # `in` or `out`, for each port that is digital.
    digital: Mapping[str, str]
    # The AMI type of each parameter.
    parameters: Mapping[str, str]

    def terminals(self) -> Iterator[tuple[str, str]]:
        """Ports go by position, so one whose name a language would refuse gets another."""
        for number, port in enumerate(self.ports, 1):
            yield port if port.isidentifier() else f"t{number}", self.digital.get(port, "")


class Syntax(NamedTuple):
    extensions: Sequence[str]
    # The types that a parameter may have.
    types: Sequence[str]
    # How a Corner line names a circuit.
    reference: str
    text: Callable[[Draw, Sequence[str], Interface], str]


def _spice(draw: Draw, names: Sequence[str], interface: Interface) -> str:
    defaults = {"Float": "1", "String": "str('a.s2p')"}
    parameters = {name: defaults[type] for name, type in interface.parameters.items()}
    return netlist(draw, [Subcircuit(each, len(interface.ports), parameters) for each in names])


def _vhdl(draw: Draw, names: Sequence[str], interface: Interface) -> str:
    defaults = {"Float": "real := 1.0", "String": 'string := "a"', "Boolean": "boolean := true"}
    generics = [f"{name} : {defaults[type]}" for name, type in interface.parameters.items()]
    ports = [
        f"signal {name} : {mode} std_logic" if mode else f"terminal {name} : electrical"
        for name, mode in interface.terminals()
    ]
    lines = ["library ieee;", "use ieee.electrical_systems.all, ieee.std_logic_1164.all;"]
    for name in names:
        lines += [f"entity {name} is", *_clause("generic", generics), *_clause("port", ports)]
        lines += [f"end entity {name};", f"architecture ideal of {name} is begin end;"]
    return _joined(draw, lines, "-- entity other is")


def _clause(word: str, declarations: Sequence[str]) -> list[str]:
    return [f"  {word} ({'; '.join(declarations)});"] if declarations else []


def _verilog(draw: Draw, names: Sequence[str], interface: Interface) -> str:
    defaults = {"Float": "real {} = 1.0", "String": 'string {} = "a"'}
    terminals = dict(interface.terminals())
    body = [
        f"  {mode}put {name}; logic {name};" if mode else f"  inout {name}; electrical {name};"
        for name, mode in terminals.items()
    ]
    body += [f"  parameter {defaults[t].format(name)};" for name, t in interface.parameters.items()]
    lines = ['`include "disciplines.vams"']
    for name in names:
        lines += [f"module {name} ({', '.join(terminals)});", *body, "endmodule"]
    return _joined(draw, lines, "// module other;")


def _joined(draw: Draw, lines: Sequence[str], comment: str) -> str:
    return draw.choice(["\n", "\n", "\r\n"]).join([*[comment] * draw(one_in(4)), *lines, ""])


SYNTAXES = {
    "spice": Syntax((".spi", ".sp", ".iss", ""), ("Float", "String"), "{}", _spice),
    "vhdl": Syntax((".vhd", ".vhdl"), ("Float", "String", "Boolean"), "{}(ideal)", _vhdl),
    "verilog": Syntax((".va", ".v"), ("Float", "String"), "{}", _verilog),
}
