"""IBIS-ISS files, with subcircuits of any number of terminals: IBIS 7.0 section 11.2."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ibis_generators.engine.part import Build
from ibis_generators.values.drawing import Draw, one_in

_WORDS_ON_A_LINE = 8
# What a reader must not take for the subcircuit whose name is filled in.
_OTHER = ["* .subckt {} a", ".subckt {}_b a b c", "R1 a b 1", "C1 c 0 1p", ".ends"]


class Subcircuit(NamedTuple):
    name: str
    terminals: int
    # The default of each parameter, as IBIS-ISS writes it.
    parameters: Mapping[str, str]


def attach_subcircuits(build: Build, subcircuits: Sequence[Subcircuit], folder: str = "") -> str:
    """Add a file that defines them, or that includes one that does, and give its name."""
    name, text = folder + build.file_name(".iss"), netlist(build.draw, subcircuits)
    # We have no text that says where the path of an include starts, should the folders differ.
    if not folder and build.draw(one_in(6)):
        text = f".include '{build.attach(build.file_name('.iss'), text)}'\n"
    return build.attach(name, text)


def netlist(draw: Draw, subcircuits: Sequence[Subcircuit]) -> str:
    lines = [line for each in subcircuits for line in _definition(draw, each)]
    if draw(one_in(4)):
        lines = [each.format(subcircuits[0].name) for each in _OTHER] + lines
    text = draw.choice(["\n", "\n", "\r\n"]).join([*lines, ""])
    return text.upper() if draw(one_in(6)) else text


def _definition(draw: Draw, subcircuit: Subcircuit) -> list[str]:
    prefix = draw.choice(["n", "", "gnd_"])
    nodes = [f"{prefix}{each}" for each in range(1, subcircuit.terminals + 1)]
    words = [*nodes, *(f"{name}={each}" for name, each in subcircuit.parameters.items())]
    step = draw.choice([_WORDS_ON_A_LINE, _WORDS_ON_A_LINE, 2])
    first, *rest = (" ".join(words[at : at + step]) for at in range(0, len(words), step))
    remark = " $ no terminal" if draw(one_in(5)) else ""
    # One resistor from the first terminal to each other one. A lone terminal goes to node 0.
    elements = [f"R{i} {nodes[0]} {node} 1" for i, node in enumerate(nodes[1:] or ["0"], 1)]
    return [
        f".subckt {subcircuit.name} {first}{remark}",
        *(f"+ {each}" for each in rest),
        *elements,
        f".ends {subcircuit.name}",
    ]
