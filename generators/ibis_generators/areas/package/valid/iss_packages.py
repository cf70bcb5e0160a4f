"""The ISS Package proposal: subcircuits as the package of a component, a model or a board."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from hypothesis import strategies as st

from ibis_generators.areas.board.valid import mounts
from ibis_generators.areas.board.valid.boards import BOARD, add_board_pin
from ibis_generators.areas.component.valid.pins import pins
from ibis_generators.areas.interconnect.valid.subcircuits import Subcircuit, attach_subcircuits
from ibis_generators.areas.model.valid.buffers import is_paired
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.values.quantities import between
from ibis_generators.values.written import Spelled, shortened

features = Features()

_SECTION, _PACKAGE, _USE = "ISS Packages", "ISS Package", "ISS_Package"
_SIDES = ("Pin", "Pad")
_MOST_PINS = 4


class _Port(NamedTuple):
    text: str
    # Its keys in the dump form, but for its number.
    meaning: Mapping[str, Any]


Ports = Callable[[], Sequence[_Port]]

features.any_order(siblings=[_PACKAGE])
# The slides do not say what a second use, or a second section, means.
features.demand(["Component", "Model"], counted=(_USE,), max=1)
features.demand(BOARD, counted=(f"[{_SECTION}]",), max=1)


@features.add("Component", _USE, stage=2, provides=[_SECTION])
def package_of_component(component: Part, member: str) -> None:
    covered = component.draw.some([str(row.value) for row in pins(component)], _MOST_PINS)
    ports = [_on_pin(side, pin) for side in _SIDES for pin in covered]
    component.set(member, _new_package(component.root, lambda: ports).name, width=1)


@features.add("Model", _USE, stage=2, applies=is_paired)
def package_of_model(model: Part, member: str) -> None:
    """The slides have port names only for a differential pair."""
    draw = model.draw
    package = _new_package(model.root, lambda: _of_pair(draw(st.integers(0, 2))))
    values = [f"{each}={_value(model).text}" for each in package.facts["defaulted"]]
    if len(values) and draw(st.booleans()):
        model.set(member, package.name, tuple(values))
    else:
        model.set(member, package.name, width=1)


@features.add(BOARD, f"[{_SECTION}]", weight=2)
def wiring_of_board(board: Part, member: str) -> None:
    """One subcircuit joins new pins of the board to pins of what is mounted on it."""
    ports = [_on_pin("Pin", add_board_pin(board))]
    board.draw.repeat(lambda: ports.append(_on_pin("Pin", add_board_pin(board))), 2)

    def add_pad() -> None:
        pad = mounts.anywhere(board)
        ports.append(_Port(f"Pad.{pad.ref_des}.{pad.pin}", {"side": "pad", **pad._asdict()}))

    section = board.add(member, ports=lambda: ports)
    if mounts.can_mount(board):
        board.draw.repeat(add_pad, 4, least=1)
    if section.allows(f"[{_PACKAGE}]") and (
        section.wants(f"[{_PACKAGE}]") or board.draw(st.booleans())
    ):
        section.make(f"[{_PACKAGE}]")
    else:
        _write(section, lambda: ports)
    section.fill()


@features.add(_SECTION, f"[{_PACKAGE}]", weight=0)
def package(section: Part, member: str) -> None:
    """A package with the ports that its user has left in the section's facts."""
    part = section.add(member, section.build.names.drawn("package", 20))
    _write(part, section.facts["ports"])
    part.fill()


def _new_package(root: Part, ports: Ports) -> Part:
    is_first = not root.child(_SECTION)
    section = root.child(_SECTION) or root.add(f"[{_SECTION}]")
    section.facts["ports"] = ports
    section.make(f"[{_PACKAGE}]")
    if is_first:
        section.fill()
    return section.all(_PACKAGE)[-1]


def _on_pin(side: str, pin: str) -> _Port:
    return _Port(f"{side}.{pin}", {"side": side.lower(), "pin": pin})


def _of_pair(aggressors: int) -> list[_Port]:
    """The ports of a model's own pair, alone or among so many others."""
    channels: dict[str, dict[str, Any]] = {"{}": {}}
    if aggressors:
        channels = {"H{}V": {"role": "victim"}}
        for each in range(1, aggressors + 1):
            channels[f"H{{}}{each}"] = {"role": "aggressor", "aggressor": each}
    return [
        _Port(side + form.format(polarity), {"side": side.lower(), "polarity": polarity, **role})
        for form, role in channels.items()
        for side in _SIDES
        for polarity in "PN"
    ]


def _value(part: Part) -> Spelled:
    """Neither its size nor a respelling gives it a letter that IBIS-ISS reads differently."""
    value = part.draw(between(50, 9000) | between(1e-9, 1e-12))
    value = shortened(value, 12)
    return Spelled(value.text, float(value))


def _write(part: Part, ports: Ports) -> None:
    """The lines of one subcircuit, or of several that are alternatives, and their file."""
    build, draw = part.build, part.draw
    drawn: list[tuple[Subcircuit, Sequence[_Port]]] = []

    def add() -> None:
        names, wired = list[str](), ports()
        draw.repeat(lambda: names.append(build.names.plain("par")), 3)
        defaults = dict.fromkeys(names, "1")
        drawn.append((Subcircuit(build.names.plain("ckt"), len(wired), defaults), wired))

    draw.repeat(add, 2, least=1)
    file = attach_subcircuits(build, [each for each, _ in drawn], build.subfolder())
    part.line("ISS_Package_File", file)
    part.facts["defaulted"] = []
    part.body = {"subcircuits": [_call(part, file, *each) for each in drawn]}


def _call(part: Part, file: str, subcircuit: Subcircuit, ports: Sequence[_Port]) -> dict[str, Any]:
    draw = part.draw
    part.line("ISS_Package_Subckt", subcircuit.name)
    if draw(st.booleans()):
        part.line("ISS_Package_Arguments")
    numbered = list(enumerate(ports, 1))[:: draw.choice([1, 1, -1])]
    for index, port in numbered:
        part.line("Port", index, port.text)
    given = {name: _value(part) for name in subcircuit.parameters if draw(st.booleans())}
    for name, value in given.items():
        part.line("Parameter", name, value)
    part.facts["defaulted"] += [name for name in subcircuit.parameters if name not in given]
    parameters = [{"name": name, "value": value} for name, value in given.items()]
    return {
        "name": subcircuit.name,
        "file": file,
        "ports": [{"number": index, **port.meaning} for index, port in numbered],
        **({"parameters": parameters} if parameters else {}),
    }
