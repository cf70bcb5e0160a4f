"""The files and sub-parameters of interconnect models, and the lists that select them.

IBIS 7.0 sections 5 and 11.2 and Draft 27 have most of these rules alike, under two names.
"""

from collections.abc import Callable
from dataclasses import replace

from hypothesis import strategies as st

from ibis_generators.areas.interconnect.valid.models import DRAFT_MODEL, MODEL
from ibis_generators.areas.interconnect.valid.subcircuits import Subcircuit, netlist
from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.faults.edits import moved, with_value
from ibis_generators.engine.faults.lines import beside
from ibis_generators.output.tree import Entry, Node, Raw
from ibis_generators.values.touchstone import touchstone
from ibis_generators.values.written import number

faults = Faults()

_ISS, _TS, _TERMINATION = "File_IBIS-ISS", "File_TS", "Unused_port_termination"
_GROUP, _SELECTOR = "Interconnect Model Group", "Interconnect Model Selector"
_TOPICS = {MODEL: "interconnect", DRAFT_MODEL: "ict-model"}
_NO_NETWORK = ("not a network\n", "# GHz S RI R 50\n", "# GHz S RI R 50\n1 0.1 0 0.1 0\n")

ModelFault = Callable[[Base, Node], Broken]


def of_models(rule: str, member: str, only: str = "") -> Callable[[ModelFault], ModelFault]:
    """Register a fault of either kind of model, or of `only` one, in one with a sub-parameter."""

    def register(make: ModelFault) -> ModelFault:
        def add(id: str) -> None:
            name = make.__name__.replace("_", "-")

            @faults.add(
                f"{_TOPICS[id]}/{rule}", having=f"{id}.{member}" if member else id, name=name
            )
            def in_a_model(base: Base) -> Broken:
                return make(base, base.node(id, where=lambda e: not member or e.parameter(member)))

        for id in [only] if only else _TOPICS:
            add(id)
        return make

    return register


def parameter(model: Node, name: str) -> Entry:
    found = model.parameter(name)
    assert found, f"[{model.id}] has no {name}"
    return found


def count_of(base: Base, model: Node) -> tuple[Entry, int]:
    """The line that counts the terminals, and its value."""
    line = parameter(model, base.profile.tables["interconnect-models"][model.id]["count"])
    return line, int(str(line.value))


def _with_file(base: Base, line: Entry, text: str, at: Entry) -> Broken:
    """The file that a line names has another content."""
    path = beside(base.valid, line, line.value)
    return Broken(base.valid.with_source(path, Raw(text.encode("ascii"))), at)


@of_models("not-touchstone", _TS)
def no_network_data(base: Base, model: Node) -> Broken:
    line = parameter(model, _TS)
    return _with_file(base, line, base.pick(_NO_NETWORK), line)


@of_models("touchstone-terminal-count", _TS)
def a_port_for_each_terminal(base: Base, model: Node) -> Broken:
    at, count = count_of(base, model)
    return _with_file(base, parameter(model, _TS), touchstone(base.draw, count), at)


@of_models("undefined-subcircuit", _ISS)
def subcircuit_misnamed(base: Base, model: Node) -> Broken:
    line = parameter(model, _ISS)
    return base.changed(line, line.with_field("subcircuit", "none"))


def _subcircuit(model: Node, terminals: int) -> Subcircuit:
    given = (each for each in model.parameters if each.parameter and each.parameter.name == "Param")
    defaults = {str(each.value): "1" for each in given}
    return Subcircuit(str(parameter(model, _ISS)["subcircuit"]), terminals, defaults)


@of_models("subcircuit-terminal-count", _ISS, only=MODEL)
def one_node_more(base: Base, model: Node) -> Broken:
    at, count = count_of(base, model)
    text = netlist(base.draw, [_subcircuit(model, count + 1)])
    return _with_file(base, parameter(model, _ISS), text, at)


@of_models("subcircuit-ground-terminal", _ISS, only=MODEL)
def node_zero_as_a_terminal(base: Base, model: Node) -> Broken:
    line, subcircuit = parameter(model, _ISS), _subcircuit(model, count_of(base, model)[1])
    words = [f"n{each}" for each in range(subcircuit.terminals)]
    words[base.draw(st.integers(0, len(words) - 1))] = "0"
    words += [f"{name}={each}" for name, each in subcircuit.parameters.items()]
    return _with_file(base, line, f".subckt {subcircuit.name} {' '.join(words)}\n.ends\n", line)


@of_models("param-name-quoted", "Param")
def name_in_quotes(base: Base, model: Node) -> Broken:
    line = parameter(model, "Param")
    return base.changed(line, line.with_field("name", '"x"'))


@of_models("terminal-before-count", "")
def counted_too_late(base: Base, model: Node) -> Broken:
    late = moved(model, count_of(base, model)[0], after=base.pick(model.rows))
    return base.changed(model, late, at=model.rows[0])


@of_models("termination-missing", _TERMINATION, only=MODEL)
def termination_dropped(base: Base, model: Node) -> Broken:
    return base.dropped(parameter(model, _TERMINATION), at=model)


@of_models("termination-value", _TERMINATION, only=MODEL)
def value_out_of_place(base: Base, model: Node) -> Broken:
    line = parameter(model, _TERMINATION)
    values = line.values[:1] if line.value == "Resistance" else (line.value, number(50))
    return base.changed(line, replace(line, values=values))


@of_models("termination-not-integer", "Unused_Terminal_Termination", only=DRAFT_MODEL)
def fraction_of_an_ohm(base: Base, model: Node) -> Broken:
    line = parameter(model, "Unused_Terminal_Termination")
    return base.changed(line, with_value(line, 0, number("43.5")))


@faults.add(
    "interconnect/termination-not-needed",
    having=f"{MODEL}.{_TS}",
    without=f"{MODEL}.{_TERMINATION}",
)
def every_port_in_use(base: Base) -> Broken:
    model = base.part(MODEL, where=lambda each: each.has(_TS))
    return base.rebuilt(model.set(_TERMINATION, base.pick(["Open", "Reference"]), width=1))


def _list_faults(id: str, topic: str, undefined: str, kind: str) -> None:
    @faults.add(f"{topic}/{undefined}", having=id)
    def not_in_the_file(base: Base) -> Broken:
        row = base.pick(base.node(id).rows)
        return base.added(row.with_field("name", "none").copy(), after=row)

    @faults.add(f"{topic}/file-extension", having=kind)
    def file_of_another_kind(base: Base) -> Broken:
        rows = (row for each in base.valid.find(id) for row in each.rows)
        row = base.pick([each for each in rows if str(each["file"]).endswith(kind)])
        name = base.build.file_name(".txt")
        example = base.valid.with_source(beside(base.valid, row, name), Raw(b"text\n"))
        return Broken(example.swap(row, [row.with_field("file", name)]), row)


_list_faults(_GROUP, "interconnect-group", "undefined-set", ".ims")
_list_faults(_SELECTOR, "ict-selector", "undefined-model", ".ict")


@faults.add("interconnect-group/set-repeated", having=_GROUP)
def listed_twice(base: Base) -> Broken:
    rows = base.node(_GROUP).rows
    return base.added(base.pick(rows).copy(), after=rows[-1])
