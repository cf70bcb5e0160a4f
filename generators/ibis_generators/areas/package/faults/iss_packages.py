"""The ISS Package proposal."""

from collections.abc import Callable
from dataclasses import replace

from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.faults.edits import with_value
from ibis_generators.engine.faults.lines import body_lines, free_line
from ibis_generators.output.tree import Entry, Node

faults = Faults()

_PACKAGE, _SECTION, _USE = "ISS Package", "ISS Packages", "ISS_Package"
_FILE, _SUBCIRCUIT = "ISS_Package_File", "ISS_Package_Subckt"

PackageFault = Callable[[Base, Node], Broken]

# The general faults look for a package directly under a file or a board too, where none is made.
faults.not_general("iss-package/malformed", _PACKAGE)


def _use(base: Base, id: str, where: Callable[[Node], object] = bool) -> Entry:
    line = base.node(id, where=lambda each: each.parameter(_USE) and where(each)).parameter(_USE)
    assert line
    return line


def _package_of(base: Base, user: str) -> Node:
    """The keyword that has the lines of a package of a component, a model or a board."""
    if user == "board":
        return base.node(_PACKAGE, _SECTION, where=lambda each: _is_on_a_board(base, each))
    name = _use(base, user).value
    return base.node(_PACKAGE, where=lambda each: each.name == name)


def _is_on_a_board(base: Base, node: Node) -> bool:
    return bool(body_lines(node)) and base.valid.place(node)[0].endswith(".ebd")


def _in_a_package(rule: str, *users: str) -> Callable[[PackageFault], PackageFault]:
    def register(make: PackageFault) -> PackageFault:
        def add(user: str) -> None:
            having, kind = (_SECTION, ".ebd") if user == "board" else (f"{user}.{_USE}", ".ibs")
            name = make.__name__.replace("_", "-")
            options = faults.add(f"iss-package/{rule}", having=having, kind=kind, name=name)
            options(lambda base: make(base, _package_of(base, user)))

        for user in users or ("Component", "Model", "board"):
            add(user)
        return make

    return register


def _port(base: Base, package: Node, side: str = "") -> Entry:
    ports = body_lines(package, "Port")
    return base.pick([each for each in ports if str(each.values[2]).startswith(side)])


def _appended(base: Base, package: Node, *texts: str) -> Broken:
    return base.added(free_line(base.pick(texts)), after=body_lines(package)[-1])


@_in_a_package("unknown-parameter")
def made_up_line(base: Base, package: Node) -> Broken:
    return _appended(base, package, "Terminal 1 Pin.1", "Bogus")


@_in_a_package("malformed")
def entry_added(base: Base, package: Node) -> Broken:
    line = _port(base, package)
    return base.changed(line, replace(line, values=(*line.values, "1")))


@_in_a_package("malformed")
def value_dropped(base: Base, package: Node) -> Broken:
    return _appended(base, package, "Parameter len")


@_in_a_package("bad-value")
def value_of_no_form(base: Base, package: Node) -> Broken:
    return _appended(base, package, "Parameter len 1.2.3", "Parameter len AMI(")


@_in_a_package("no-file")
def file_dropped(base: Base, package: Node) -> Broken:
    return base.dropped(*body_lines(package, _FILE), at=body_lines(package, _SUBCIRCUIT)[0])


@_in_a_package("no-subcircuit", "Component", "Model")
def file_alone(base: Base, package: Node) -> Broken:
    return base.dropped(*body_lines(package)[1:], at=package)


@_in_a_package("undefined-subcircuit")
def subcircuit_misnamed(base: Base, package: Node) -> Broken:
    line = base.pick(body_lines(package, _SUBCIRCUIT))
    return base.changed(line, with_value(line, 1, "none"))


@_in_a_package("bad-port-number")
def no_counting_number(base: Base, package: Node) -> Broken:
    line = _port(base, package)
    return base.changed(line, with_value(line, 1, base.pick(["0", "1.5", "one"])))


@_in_a_package("bad-port")
def port_of_no_form(base: Base, package: Node) -> Broken:
    line = _port(base, package)
    return base.changed(line, with_value(line, 2, base.pick(["Ball.1", "Pin.", "PinQ"])))


@_in_a_package("no-such-port")
def port_past_the_last(base: Base, package: Node) -> Broken:
    line = _port(base, package)
    return base.changed(line, with_value(line, 1, len(body_lines(package, "Port")) + 1))


@_in_a_package("port-needs-model", "Component")
def port_of_a_pair(base: Base, package: Node) -> Broken:
    line = _port(base, package)
    return base.changed(line, with_value(line, 2, str(line.values[2])[:3] + "P"))


@_in_a_package("undefined-pin", "Component")
def port_of_no_pin(base: Base, package: Node) -> Broken:
    line = _port(base, package)
    return base.changed(line, with_value(line, 2, str(line.values[2])[:3] + ".none"))


@_in_a_package("undefined-designator", "board")
def pad_of_no_part(base: Base, package: Node) -> Broken:
    line = _port(base, package, "Pad.")
    return base.changed(line, with_value(line, 2, "Pad.none.1"))


@_in_a_package("undefined-pad", "board")
def pad_of_no_pin(base: Base, package: Node) -> Broken:
    line = _port(base, package, "Pad.")
    return base.changed(line, with_value(line, 2, str(line.values[2]).rpartition(".")[0] + ".none"))


def _use_faults(id: str) -> None:
    @faults.add("iss-package/undefined", having=f"{id}.{_USE}")
    def package_misnamed(base: Base) -> Broken:
        line = _use(base, id)
        return base.changed(line, with_value(line, 0, "none"))


_use_faults("Component")
_use_faults("Model")


def _assigned(base: Base, line: Entry, text: str) -> Broken:
    return base.changed(line, replace(line, values=(line.value, (text,))))


@faults.add("iss-package/bad-assignment", having=f"Model.{_USE}")
def no_assignment(base: Base) -> Broken:
    return _assigned(base, _use(base, "Model"), base.pick(["len", "len="]))


@faults.add("iss-package/undefined-ami-parameter", having=[f"Model.{_USE}", "Algorithmic Model"])
def not_in_the_ami_file(base: Base) -> Broken:
    line = _use(base, "Model", lambda model: model.child("Algorithmic Model"))
    return _assigned(base, line, "len=AMI(none)")
