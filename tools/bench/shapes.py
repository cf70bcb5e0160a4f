"""The shapes of input that are measured, each of which grows in one direction."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from bench import inputs
from bench.inputs import Files, driver, lines, whole

ALL = ("check", "dump", "resolve")


class Shape(NamedTuple):
    make: Callable[[int], Files]
    size: int
    commands: tuple[str, ...]
    # The exit code of `check`.
    code: int


SHAPES: dict[str, Shape] = {}
_Maker = Callable[[int], Files]


def shape(size: int, *commands: str, code: int = 0) -> Callable[[_Maker], _Maker]:
    def add(make: _Maker) -> _Maker:
        SHAPES[make.__name__] = Shape(make, size, commands or ("check",), code)
        return make

    return add


def _up_to(count: int) -> range:
    return range(1, count + 1)


def _ibs(*parts: str, name: str = "a.ibs") -> dict[str, str]:
    return {name: whole(name, *parts)}


def _component(rows: Iterable[str], name: str = "Demo") -> str:
    return (
        f"[Component] {name}\n[Manufacturer] Example\n[Package]\nR_pkg 0.2 0.1 0.3\n"
        "L_pkg 2nH 1nH 3nH\nC_pkg 0.5pF 0.4pF 0.6pF\n[Pin] signal_name model_name\n"
        f"V0 VDD POWER\nG0 VSS GND\n{lines(rows)}"
    )


def _signals(count: int, model: str = "rx") -> list[str]:
    return [f"{n} S{n} {model}" for n in _up_to(count)]


def _receiver(name: str = "rx") -> str:
    limits = "Vinl = 0.8V\nVinh = 2.0V\nC_comp 2pF 1pF 3pF\n"
    return f"[Model] {name}\nModel_type Input\n{limits}[Voltage Range] 3.3 3.0 3.6\n"


def _grid(count: int, model: str = "rx") -> str:
    """A ball grid array with this many signal pins, and half as many on each of two rails."""
    half = _up_to(count // 2)
    rails = [*(f"V{n} VDD POWER" for n in half), *(f"G{n} VSS GND" for n in half)]
    text = _component(_signals(count, model) + rails)
    text += "[Pin Mapping] pulldown_ref pullup_ref\nV0 NC VDD\nG0 VSS NC\n"
    text += lines(f"{n} VSS VDD" for n in _up_to(count))
    return text + lines(f"V{n} NC VDD\nG{n} VSS NC" for n in half)


@shape(1000, *ALL)
def pins(count: int) -> Files:
    return _ibs(_grid(count), _receiver())


shape(1000)(inputs.pins_with_values)
shape(30, *ALL)(inputs.models)


@shape(30, *ALL)
def components(count: int) -> Files:
    each = _up_to(count)
    spare = (_receiver(f"m{n}") for n in each)
    return _ibs(*(_component(_signals(100), f"C{n}") for n in each), *spare, _receiver())


@shape(5, "check", "dump")
def tables(count: int) -> Files:
    return _ibs(_component(_signals(1, "buf0")), driver(0, 1000, count))


@shape(5000, code=1)
def long_table(count: int) -> Files:
    return _ibs(_component(_signals(1, "buf0")), driver(0, 1000 + count))


def _selector(count: int) -> str:
    rows = lines(f"m{n} setting {n}" for n in _up_to(count))
    return f"[Model Selector] sel\n{rows}" + "".join(_receiver(f"m{n}") for n in _up_to(count))


@shape(200, *ALL)
def selector(count: int) -> Files:
    return _ibs(_component(_signals(count, "sel")), _selector(count))


@shape(200)
def selector_diff(count: int) -> Files:
    pairs = "[Diff Pin] inv_pin vdiff tdelay_typ tdelay_min tdelay_max\n"
    pairs += lines(f"{n} {n + 1} 0.2V 0ns" for n in range(1, count, 2))
    return _ibs(_grid(count, "sel"), pairs, _selector(count))


def _package(names: Iterable[object], body: str, name: str = "Big", head: str = "") -> str:
    listed = list(map(str, names))
    return (
        f"[Define Package Model] {name}\n[Manufacturer] Example\n[OEM] Example\n"
        f"[Description] Large\n{head}[Number Of Pins] {len(listed)}\n[Pin Numbers]\n"
        f"{lines(listed)}{body}[End Package Model]\n"
    )


def _matrices(form: str, names: Iterable[object], row: Callable[[int, str, str], str]) -> str:
    """`row` takes its number from 1, the sign of a mutual, and the scale letter."""
    text, names = "[Model Data]\n", list(names)
    for kind, sign, letter in (("Inductance", "", "n"), ("Capacitance", "-", "p")):
        text += f"[{kind} Matrix] {form}\n"
        text += "".join(f"[Row] {e}\n{row(n, sign, letter)}" for n, e in enumerate(names, 1))
    return text + "[End Model Data]\n"


def _full(count: int, name: str = "Big") -> str:
    def row(number: int, sign: str, letter: str) -> str:
        mutuals = (f"{sign}0.000{(number + n) % 97 + 1}{letter}" for n in range(count - number))
        return f"9{letter}\n{lines(mutuals)}"

    return _package(_up_to(count), _matrices("Full_matrix", _up_to(count), row), name)


def _user(count: int, package: str = "Big") -> str:
    return f"{_component(_signals(count))}[Package Model] {package}\n{_receiver()}"


@shape(500, *ALL)
def sparse(count: int) -> Files:
    def row(number: int, sign: str, letter: str) -> str:
        others = range(number + 1, min(number + 5, count + 1))
        return f"{number} 5{letter}\n" + lines(f"{n} {sign}0.01{letter}" for n in others)

    each = _up_to(count)
    return _ibs(_user(count), _package(each, _matrices("Sparse_matrix", each, row)))


@shape(50_000, *ALL)
def full(entries: int) -> Files:
    count = round(entries**0.5)
    return _ibs(_user(count), _full(count))


@shape(300, "check", "resolve")
def merged(count: int) -> Files:
    names, half = [*_up_to(count), "V0", "G0"], _up_to(count // 2)
    body = "".join(f"[Merged Pins] {e}0\n" + lines(f"{e}{n}" for n in half) for e in "VG")
    body += _matrices("Sparse_matrix", names, lambda n, _, letter: f"{names[n - 1]} 5{letter}\n")
    return _ibs(_grid(count), "[Package Model] Big\n", _receiver(), _package(names, body))


shape(200)(inputs.sections)


def _lead(name: str, terminals: list[str], subcircuit: str = "lead") -> str:
    text = f"[Interconnect Model] {name}\nFile_IBIS-ISS a.iss {subcircuit}\n"
    text += f"Number_of_terminals = {len(terminals)}\n"
    text += lines(f"{n} {each}" for n, each in enumerate(terminals, 1))
    return text + "[End Interconnect Model]\n"


def _subcircuit(count: int, name: str = "lead") -> str:
    return f".subckt {name}\n" + lines(f"+ t{n}" for n in _up_to(count)) + f".ends {name}\n"


def _ends(pin: int) -> list[str]:
    return [f"Pin_I/O pin_name {pin}", f"Buffer_I/O pin_name {pin}"]


def _routed(count: int, sets: list[str], netlist: str) -> Files:
    """A grid, with a group for each set."""
    groups = "".join(
        f"[Interconnect Model Group] g{n}\ns{n} NA\n[End Interconnect Model Group]\n"
        for n in range(len(sets))
    )
    bodies = (
        f"[Interconnect Model Set] s{n}\n{each}[End Interconnect Model Set]\n"
        for n, each in enumerate(sets)
    )
    return {**_ibs(_grid(count), groups, _receiver(), *bodies), "a.iss": netlist}


@shape(300, *ALL)
def terminals(count: int) -> Files:
    ends = [each for n in _up_to(count) for each in _ends(n)]
    return _routed(count, [_lead("all", ends)], _subcircuit(2 * count))


@shape(100, "check", "resolve")
def leads_with_ground(count: int) -> Files:
    """A model and a subcircuit for each signal, with the ground as its reference."""
    each, ground = _up_to(count), "Pin_Rail signal_name VSS"
    leads = "".join(_lead(f"l{n}", [*_ends(n), ground], f"c{n}") for n in each)
    return _routed(count, [leads], "".join(_subcircuit(3, f"c{n}") for n in each))


@shape(200, "check", "resolve")
def rail_terminals(count: int) -> Files:
    """One power model, with a terminal for each supply pin and each buffer."""
    ends = [f"Pin_Rail pin_name V{n}" for n in _up_to(count // 2)]
    ends += [f"Pullup_ref pin_name {n}" for n in _up_to(count)]
    return _routed(count, [_lead("pdn", ends)], _subcircuit(len(ends)))


@shape(100, "check", "resolve")
def groups(count: int) -> Files:
    return _routed(count, [_lead(f"l{n}", _ends(n)) for n in _up_to(count)], _subcircuit(2))


def _board(count: int, paths: list[str], parts: int, pins_of_a_part: int) -> Files:
    text = f"[Begin Board Description] Card\n[Manufacturer] Example\n[Number Of Pins] {count}\n"
    text += "[Pin List] signal_name\n" + lines(f"{n} N{n}" for n in _up_to(count))
    text += "".join(f"[Path Description] p{n}\nPin {n}\n{e}" for n, e in enumerate(paths, 1))
    text += "[Reference Designator Map]\n" + lines(f"U{n} a.ibs Demo" for n in _up_to(parts))
    part = _ibs(_component(_signals(pins_of_a_part)), _receiver())
    return {**_ibs(text, "[End Board Description]\n", name="b.ebd"), **part}


_TRACE = "Len=1.5 L=8n C=3p /\n"


@shape(1000, "check", "dump")
def ebd_path(count: int) -> Files:
    forks = (f"{_TRACE}Fork\nLen=0.1 L=8n C=3p /\nNode U{n}.1\nEndfork" for n in _up_to(count))
    return _board(1, [f"{lines(forks)}{_TRACE}Node U1.2\n"], count, 100)


@shape(300)
def ebd_nets(count: int) -> Files:
    nets = [lines(f"{_TRACE}Node U{u}.{n}" for u in _up_to(8)) for n in _up_to(count)]
    return _board(count, nets, 8, count)


def _parameters(count: int) -> str:
    return lines(f"(p{n} (Usage In) (Type Float) (Range 1 0 {n + 1}))" for n in _up_to(count))


@shape(500, "check", "dump")
def ami_wide(count: int) -> Files:
    return {"a.ami": inputs.ami(_parameters(count))}


@shape(9, "check", "dump")
def ami_deep(count: int) -> Files:
    branches = lines(f"(b{n}\n{_parameters(50)}" for n in _up_to(count))
    return {"a.ami": inputs.ami(branches + ")" * count)}


@shape(2000)
def ami_list(count: int) -> Files:
    each = _up_to(count)
    tips, rows = lines(f'"t{n}"' for n in each), lines(f"({n} 0.5 0.25)" for n in each)
    text = f"(p (Usage In) (Type Integer) (List\n{lines(map(str, each))}) (List_Tip\n{tips}))\n"
    return {"a.ami": inputs.ami(f"{text}(t (Usage In) (Type Float) (Table\n{rows}))")}


@shape(200, code=1)
def misnamed_models(count: int) -> Files:
    each = _up_to(count)
    renamed = (_receiver(f"DQ_FULL_ODT_{n}_3200") for n in each)
    return _ibs(_component(f"{n} S{n} DQ_FULL_ODT_{n}_2400" for n in each), *renamed)


@shape(500, code=1)
def misnamed_pins(count: int) -> Files:
    """[Pin Mapping] and the package model name other pins than [Pin]."""
    each = _up_to(count)
    mapping = "[Pin Mapping] pulldown_ref pullup_ref\n" + lines(f"A{n} VSS VDD" for n in each)
    stubs = _package((f"A{n} Len=0 L=1n /" for n in each), "", head="[Number Of Sections] 1\n")
    return _ibs(_component(_signals(count)), "[Package Model] Big\n", mapping, _receiver(), stubs)


@shape(300, code=1)
def misnamed_nodes(count: int) -> Files:
    return _board(count, [f"{_TRACE}Node U1.A{n}\n" for n in _up_to(count)], 1, count)


@shape(3, code=1)
def decimal_commas(count: int) -> Files:
    models = (driver(n).replace(".", ",") for n in _up_to(count))
    return _ibs(_component(f"{n} S{n} buf{n}" for n in _up_to(count)), *models)


shape(2000, code=1)(inputs.errors)


@shape(20)
def folder(count: int) -> Files:
    body = _component(_signals(20, "buf0")) + driver()
    return {f"d{n % 20}/f{n}.ibs": whole(f"f{n}.ibs", body) for n in _up_to(count)}


@shape(20)
def shared_package(count: int) -> Files:
    """Each .ibs file has its own small .pkg file, which is found by a search of the folder."""
    files: dict[str, str] = {}
    for n in _up_to(count):
        files |= _ibs(_user(8, f"P{n:05}"), name=f"f{n}.ibs")
        files |= _ibs(_full(8, f"P{n:05}"), name=f"p{n}.pkg")
    return files


@shape(3)
def one_package(count: int) -> Files:
    users = {f"f{n}.ibs": whole(f"f{n}.ibs", _user(300)) for n in _up_to(count)}
    return users | _ibs(_full(300), name="p.pkg")


def write(scratch: Path, name: str, size: int) -> Path:
    """What to check: the entry file, or the folder if the shape is one of many files."""
    where = scratch / f"{name}-{size}"
    entry = inputs.write(where, SHAPES[name].make(size))
    return where if name in ("folder", "shared_package", "one_package") else entry
