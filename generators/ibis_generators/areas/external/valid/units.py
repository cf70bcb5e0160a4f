"""What [External Model] and [External Circuit] share: IBIS 7.0 section 6.3.6."""

from collections.abc import Mapping, Sequence
from typing import Any

from hypothesis import strategies as st

from ibis_generators.areas.ami.valid.pools import grid
from ibis_generators.areas.external.valid.assignments import (
    FIRST_WITH_VALUES,
    FREE,
    IN_AMI_FILE,
    IN_TREE_FILE,
    Role,
    assign,
)
from ibis_generators.areas.external.valid.sources import SYNTAXES, Interface
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.output.tree import Node
from ibis_generators.values.drawing import one_in
from ibis_generators.values.written import Value
from ibis_spec import Profile

features = Features()

UNITS = ("External Model", "External Circuit")
POLARITY = "converter polarity"
CONVERTERS = {"in": "D_to_A", "out": "A_to_D"}
_TIME = Role(grid("Float", "1e-10", "1e-10"), unit="s")
_RAMP = {
    "vlow": Role(grid("Float", "0", "0.05"), unit="V"),
    "vhigh": Role(grid("Float", "1", "0.5"), unit="V"),
    "trise": _TIME,
    "tfall": _TIME,
}
THRESHOLDS = {
    "vlow": Role(grid("Float", "0.4", "0.05"), unit="V"),
    "vhigh": Role(grid("Float", "1", "0.125"), unit="V"),
}
_PORTS_ON_A_LINE = 5

features.by_data(UNITS, "Corner", "Parameters", "Converter_Parameters", "Ports", weight=0)
features.by_data(UNITS, *CONVERTERS.values(), weight=0)
features.demand(UNITS, only_if={"Language": ["SPICE"]}, forbids=["Parameters"])
features.demand(
    UNITS, only_if={"Language": ["VHDL-AMS", "Verilog-AMS"]}, forbids=["Converter_Parameters"]
)


@features.add(UNITS, POLARITY, weight=0, needs=["D_to_A"], since="6.0")
@features.add(
    UNITS, IN_TREE_FILE, IN_AMI_FILE, weight=0, needs=["Parameters"], since=FIRST_WITH_VALUES
)
def _made_with_the_rest(part: Part, name: str) -> None:
    """These names are for `having` and `without`, which `Unit` heeds."""


@features.effective(*UNITS, "Circuit Call")
def parameter_values(values: Any, node: Node, profile: Profile) -> dict[str, Any]:
    """Those that `assign` has noted. A call's are laid over its circuit's."""
    found = {}
    for key in ("parameters", "converter_parameters"):
        noted = node.facts.get("circuit", {}).get(key, {}) | node.facts.get(key, {})
        found[key] = {name: each for name, each in noted.items() if each is not None}
    return {key: each for key, each in found.items() if each}


def mode_of(port: str) -> str:
    return "out" if port == "D_receive" else "in"


class Unit:
    """A model or circuit while it is being drawn. `digital` gives the mode of each digital port.

    `needs` are the sub-parameters that a call of the circuit is to override.
    """

    def __init__(self, part: Part, digital: Mapping[str, str], needs: Sequence[str] = ()) -> None:
        self.part, self.draw, self.names = part, part.draw, part.build.names
        self.digital, self._needs = digital, needs
        part.settle({"Language": self._languages()}, self._impossible())
        self._language = part.profile.tables["external-languages"][part.value("Language")]
        self.is_analog: bool = self._language["analog"]
        self.ports = [] if self.is_analog else list(digital)
        typ = part.choose(part.id, "Corner", ["Typ"])
        self.corners = [typ, *(e for e in ("Min", "Max") if self._has("Corner", e, odds=3))]
        # The role of each name that Parameters and Converter_Parameters declare.
        self.declared: dict[str, dict[str, Role]] = {"Parameters": {}, "Converter_Parameters": {}}

    def _languages(self) -> list[str]:
        allows, id = self.part.build.plan.allows, self.part.id
        lines = [(CONVERTERS[mode], port) for port, mode in self.digital.items()]
        can_convert = all(allows(id, name) and allows(id, name, port) for name, port in lines)
        return [
            name
            for name, each in self.part.profile.tables["external-languages"].items()
            if (can_convert if each["analog"] else "Converter_Parameters" not in self._needs)
            and (each["parameters"] or "Parameters" not in self._needs)
        ]

    def _impossible(self) -> list[str]:
        """What `having` may ask for, and must be left to a keyword with other ports."""
        barred = [name for mode, name in CONVERTERS.items() if mode not in self.digital.values()]
        ports = self.part.profile.tables["reserved-ports"]["digital"]
        if any(self.part.wants("D_to_A", each) for each in ports if each not in self.digital):
            barred.append("D_to_A")
        return barred + [POLARITY] * ("D_drive" not in self.digital)

    def _has(self, name: str, value: str = "", *, odds: int) -> bool:
        """Whether to add something optional."""
        part = self.part
        if not (part.allows(name) and part.build.plan.allows(part.id, name, value)):
            return False
        is_needed = name in self._needs and not part.has(name)
        return (
            is_needed or part.wants(name, value) or bool(part.leeway(1) and self.draw(one_in(odds)))
        )

    def port(self, name: str) -> str:
        """Declare a port, unless it is there already."""
        if name not in self.ports:
            self.ports.append(name)
        return name

    def drive(self, d_port: str, reference: str) -> None:
        """Add the D_to_A lines of a digital port, to new ports of the circuit."""
        is_pair = d_port == "D_drive" and self._has(POLARITY, odds=4)
        polarities = [["Non-Inverting"], ["Inverting"]] if is_pair else [[]]
        inputs = [self.port(self.names.plain("in")) for _ in polarities]
        corners, step = self._converter_corners(), self.draw.choice([1, 1, 1, -1])
        # We have read only in 7.0 that Typ may go unnamed, and only if it is the one corner.
        may_be_short = len(self.corners) == 1 and not is_pair and self.part.build.since("7.0")
        for corner in corners:
            values = [self._value(name, role) for name, role in _RAMP.items()]
            is_short = may_be_short and self.draw(one_in(3))
            for port, polarity in zip(inputs, polarities, strict=True):
                ends = [port, self.port(reference)][::step]
                line = [d_port, *ends, *values, *[corner] * (not is_short), *polarity]
                self.part.set("D_to_A", *line, width=len(line))
        if is_pair:
            self.part.made.add(POLARITY)

    def receive(self, d_port: str, ends: Sequence[str], roles: Mapping[str, Role]) -> None:
        """Add the A_to_D lines of a digital port."""
        for corner in self._converter_corners():
            values = [self._value(name, role) for name, role in roles.items()]
            self.part.set("A_to_D", d_port, *map(self.port, ends), *values, corner)

    def _converter_corners(self) -> list[str]:
        return self.corners if len(self.corners) > 1 and self.draw(st.booleans()) else ["Typ"]

    def _value(self, name: str, role: Role) -> Value:
        known = [n for n, each in self.declared["Converter_Parameters"].items() if each == role]
        if len(known) and self.draw(st.booleans()):
            return self.draw.choice(known)
        if self._has("Converter_Parameters", odds=6):
            return self._declare("Converter_Parameters", name, role)
        return role.literal(self.part)

    def _declare(self, member: str, word: str, role: Role) -> str:
        name = self.names.plain(word)
        self.declared[member][name] = role
        assign(self.part, member, name, role)
        return name

    def finish(self) -> None:
        """Add Parameters, Ports, and the Corner lines with their files."""
        part, draw = self.part, self.draw
        if not part.has("Converter_Parameters") and self._has("Converter_Parameters", odds=20):
            self._declare("Converter_Parameters", "spare", _TIME)
        self._add_parameters()
        ports = draw(st.permutations(self.ports)) if draw(one_in(3)) else self.ports
        step = draw.choice([_PORTS_ON_A_LINE, _PORTS_ON_A_LINE, 2])
        for start in range(0, len(ports), step):
            part.set("Ports", tuple(ports[start : start + step]))
        types = {name: role.type for name, role in self.declared["Parameters"].items()}
        self._add_corners(Interface(ports, {} if self.is_analog else self.digital, types))
        part.fill()

    def _add_parameters(self) -> None:
        part, types = self.part, SYNTAXES[self._language["syntax"]].types
        if not (self._language["parameters"] and part.allows("Parameters")):
            return

        def add_value() -> None:
            self._declare("Parameters", "par", FREE[self.draw.choice(types)])

        def add() -> None:
            if part.build.since(FIRST_WITH_VALUES) and self.draw(st.booleans()):
                add_value()
                return
            names = {self.names.plain("par"): FREE[each] for each in self.draw.some(types, 2)}
            self.declared["Parameters"] |= names
            part.set("Parameters", " ".join(names))

        for _ in list(filter(part.wants, (IN_TREE_FILE, IN_AMI_FILE))):
            add_value()
        if not part.has("Parameters") and (part.wants("Parameters") or "Parameters" in self._needs):
            add()
        self.draw.repeat(add, part.leeway(2))

    def _add_corners(self, interface: Interface) -> None:
        """The corners share a file and a circuit, or only the file, or nothing."""
        build, draw, syntax = self.part.build, self.draw, SYNTAXES[self._language["syntax"]]
        apart = draw(st.integers(0, 2)) if len(self.corners) > 1 else 0
        files: dict[str, list[str]] = {}
        for corner in draw(st.permutations(self.corners)):
            if not files or apart == 2:
                file = build.subfolder() + build.file_name(draw.choice(syntax.extensions))
            if not files or apart:
                files.setdefault(file, []).append(self.names.plain("cell"))
            self.part.set("Corner", corner, file, syntax.reference.format(files[file][-1]))
        for file, circuits in files.items():
            build.attach(file, syntax.text(draw, circuits, interface))
