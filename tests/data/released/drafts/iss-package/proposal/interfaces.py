"""What the lines of a package say."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ibis_refimpl.plugin import Node, Word, once

PACKAGE = "ISS Package"
SECTION = "ISS Packages"
VICTIM = "V"


class Port(NamedTuple):
    number: int
    text: str
    # "pin" or "pad".
    side: str
    # What follows the period. The forms of a model have none, but a polarity.
    pin: str
    polarity: str
    # VICTIM, the digits of an aggressor, or nothing.
    channel: str
    # The pad of a part on a board, so that `pin` starts with a designator.
    is_mounted: bool
    line: int
    column: int

    @property
    def signal(self) -> tuple[str, str, str]:
        """What the two sides of one lead have in common. The victim is the model's own channel."""
        return self.pin, self.polarity, self.channel.removeprefix(VICTIM)

    @property
    def is_aggressor(self) -> bool:
        return self.channel.isdigit()

    def to_json(self) -> dict[str, Any]:
        values: dict[str, Any] = {"number": self.number, "side": self.side}
        if self.is_mounted:
            ref_des, _, pin = self.pin.partition(".")
            return values | {"ref_des": ref_des, "pin": pin}
        if self.pin:
            return values | {"pin": self.pin}
        values["polarity"] = self.polarity
        if self.is_aggressor:
            return values | {"role": "aggressor", "aggressor": int(self.channel)}
        return values | {"role": "victim"} if self.channel else values


class Parameter(NamedTuple):
    """A Parameter line or an assignment. One with a faulty value has neither `value` nor `ami`."""

    name: str
    line: int
    column: int
    value: float | str | None = None
    ami: str | None = None

    @property
    def key(self) -> str:
        """IBIS-ISS ignores letter case."""
        return self.name.lower()

    def to_json(self) -> dict[str, Any]:
        values = {"name": self.name, "value": self.value, "ami": self.ami}
        return {key: value for key, value in values.items() if value is not None}


@dataclass(eq=False)
class Subcircuit:
    # Either is None if it is absent or faulty, which is reported.
    name: Word | None = None
    file: Word | None = None
    ports: list[Port] = field(default_factory=list)
    parameters: list[Parameter] = field(default_factory=list)
    # No Port line is left out of `ports` for a fault.
    has_all_lines: bool = True

    def to_json(self) -> dict[str, Any]:
        values = {
            "name": self.name and self.name.text,
            "file": self.file and self.file.text,
            "ports": [each.to_json() for each in self.ports],
            "parameters": [each.to_json() for each in self.parameters],
        }
        return {key: value for key, value in values.items() if value}


def subcircuits(package: Node) -> list[Subcircuit]:
    """Those of an [ISS Package], or those that stand directly in a section."""
    found: list[Subcircuit] = package.body.get("subcircuits", [])
    return found


@once
def ports(package: Node) -> list[Port]:
    return [port for each in subcircuits(package) for port in each.ports]


@once
def first_ports(package: Node) -> dict[str, Port]:
    """The first port that names each pin of a component, or of the board itself."""
    firsts: dict[str, Port] = {}
    for port in ports(package):
        if port.pin and not port.is_mounted:
            firsts.setdefault(port.pin, port)
    return firsts


@once
def ami_parameters(package: Node) -> list[Parameter]:
    return [each for one in subcircuits(package) for each in one.parameters if each.ami]


@once
def holders(scope: Node) -> list[Node]:
    """The sections and packages of a .ibs file or a board, in file order."""
    tops = (each for each in scope.children if each.id in (SECTION, PACKAGE))
    return [each for top in tops for each in (top, *top.all(PACKAGE))]


@once
def named(scope: Node) -> dict[str, Node]:
    """The first [ISS Package] of each name."""
    return {each.name: each for each in reversed(holders(scope)) if each.name}
