"""[Interconnect Model] of IBIS 7.0 section 11.2, and [Begin Interconnect Model] of Draft 27."""

from collections.abc import Sequence

from hypothesis import strategies as st

from ibis_generators.areas.interconnect.valid.sites import Site, Terminal
from ibis_generators.areas.interconnect.valid.subcircuits import Subcircuit, attach_subcircuits
from ibis_generators.areas.interconnect.valid.terminals import Ledger, Terminals
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.values.drawing import one_in
from ibis_generators.values.quantities import amounts
from ibis_generators.values.touchstone import touchstone
from ibis_generators.values.written import Value, quoted

features = Features()

MODEL, DRAFT_MODEL = "Interconnect Model", "Begin Interconnect Model"
_ISS, _TS = "File_IBIS-ISS", "File_TS"
_PORT_TERMINATION, _TERMINATION = "Unused_port_termination", "Unused_Terminal_Termination"

features.any_order(rows=[MODEL, DRAFT_MODEL], siblings=[MODEL, DRAFT_MODEL])
features.by_data(MODEL, "Param", _ISS, _TS, "Number_of_terminals", weight=0)
features.by_data(DRAFT_MODEL, "Param", _ISS, _TS, _TERMINATION, "Number_of_Terminals", weight=0)


def new_model(parent: Part, id: str, component: Part | None, ledger: Ledger) -> Part:
    """Add a model, with its files, for a component or for one that no file describes."""
    model = parent.add(f"[{id}]")
    if component:
        _prepare(model, component)
    has_ports = _has_ports(model)
    terminals = Terminals(model, Site(model, component), ledger, has_ports=has_ports)
    slots: list[Terminal | None] = list(terminals.chosen)
    if has_ports:
        model.set(_TS, _touchstone_file(model, slots), width=1)
        slots.append(terminals.reference)
    else:
        _subcircuit(model, slots)
    return connect(model, slots)


def connect(model: Part, slots: Sequence[Terminal | None]) -> Part:
    """Finish a model that has its file. A terminal that is None gets no line."""
    model.set(_table(model, "count"), len(slots))
    for number, terminal in enumerate(slots, 1):
        if terminal:
            values = terminal_line(model, number, terminal)
            model.row(*values, width=len(values))
    return model.fill()


def _table(model: Part, key: str) -> str:
    return str(model.profile.tables["interconnect-models"][model.id][key])


def _prepare(model: Part, component: Part) -> None:
    """Define the kinds of name that `having` asks for."""
    asked = {each.value for each in model.build.requests if each.keyword == model.id}
    for qualifier, member in (("bus_label", "[Bus Label]"), ("pad_name", "[Die Supply Pads]")):
        if qualifier in asked and component.allows(member):
            component.make(member)


def _has_ports(model: Part) -> bool:
    """Whether the model is a Touchstone file, and not a subcircuit."""
    if not model.allows(_ISS):
        return True
    return model.allows(_TS) and model.draw(st.booleans())


def _leave_unused(model: Part, slots: list[Terminal | None]) -> None:
    """Add terminals that get no line, and say what becomes of them."""
    draw = model.draw

    def add() -> None:
        slots.insert(len(slots) - draw(st.integers(0, len(slots))), None)

    if model.id == DRAFT_MODEL:
        draw.repeat(add, 1)
        if model.now_and_then(_TERMINATION, 3):
            model.set(_TERMINATION, draw(st.integers(1, 10**6)))
    elif model.now_and_then(_PORT_TERMINATION, 3):
        draw.repeat(add, 3, least=1)
        model.make(_PORT_TERMINATION)


@features.add(MODEL, _PORT_TERMINATION, weight=0)
def port_termination(model: Part, name: str) -> None:
    kind = model.choose(model.id, name, ["Open", "Reference", "Resistance"])
    if kind == "Resistance":
        model.set(name, kind, model.draw(amounts("Ohm", zero=True)))
    else:
        model.set(name, kind, width=1)


def _folder(model: Part) -> str:
    has_folders = model.profile.tables["interconnect-models"][model.id]["subfolders"]
    return model.build.subfolder() if has_folders else ""


def _touchstone_file(model: Part, slots: list[Terminal | None]) -> str:
    _leave_unused(model, slots)
    build, ports = model.build, len(slots)
    # Before 7.0 an extension has at most three characters.
    is_counted = (ports < 10 or build.since("7.0")) and not model.draw(one_in(5))
    name = _folder(model) + build.file_name(f".s{ports}p" if is_counted else ".ts")
    return build.attach(name, touchstone(model.draw, ports))


def _subcircuit(model: Part, slots: list[Terminal | None]) -> None:
    build, draw = model.build, model.draw
    defaults: dict[str, str] = {}

    def add_parameter() -> None:
        name, is_text = build.names.plain("par"), draw(one_in(4))
        defaults[name] = "str('typ')" if is_text else "1"
        value = quoted("typ.s2p") if is_text else draw(amounts(draw.choice(["", "s"]), signed=True))
        model.set("Param", name, "Value", value, width=3)

    if model.id == DRAFT_MODEL:
        _leave_unused(model, slots)
    if model.now_and_then("Param", 3):
        draw.repeat(add_parameter, 3, least=1)
    subcircuit = Subcircuit(build.names.plain("ckt"), len(slots), defaults)
    model.set(_ISS, attach_subcircuits(build, [subcircuit], _folder(model)), subcircuit.name)


def terminal_line(model: Part, number: int, terminal: Terminal) -> tuple[Value, ...]:
    assert model.keyword.rows
    values: list[Value] = [number, terminal.type]
    if terminal.qualifier:
        values += [terminal.qualifier, terminal.name]
    if terminal.is_aggressor:
        fields = {each.name: each for each in model.keyword.rows.line.fields}
        values.append(fields[_table(model, "aggressor")].choices[0])
    return tuple(values)
