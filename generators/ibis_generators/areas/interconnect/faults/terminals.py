"""The terminal lines of a model, and of a group: IBIS 7.0 sections 5 and 11.2, and Draft 27."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from hypothesis import strategies as st

from ibis_generators.areas.interconnect.faults.bench import Bench
from ibis_generators.areas.interconnect.faults.models import count_of
from ibis_generators.areas.interconnect.valid.models import DRAFT_MODEL, MODEL
from ibis_generators.areas.interconnect.valid.sites import BUFFER, PAD, PIN, Terminal
from ibis_generators.areas.interconnect.valid.terminals import FULL, SPANS
from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.engine.faults.edits import with_value
from ibis_generators.output.tree import Entry, Node

faults = Faults()

_TOPICS = {MODEL: "terminal", DRAFT_MODEL: "ict-terminal"}
_QUALIFIERS = ("pin_name", "signal_name", "bus_label", "pad_name")
# A component with one of these has no group.
_RIVALS = ("Circuit Call", "Node Declarations")

LineFault = Callable[[Base, Node], Broken]
BenchFault = Callable[[Bench], Broken]


def _name(make: Callable[..., Broken]) -> str:
    return make.__name__.replace("_", "-")


# Faults in the models that were drawn.


def _in_a_model(
    rule: str,
    where: Callable[[Node], object],
    having: str,
    without: Sequence[str] = (),
    only: str = "",
) -> Callable[[LineFault], LineFault]:
    def register(make: LineFault) -> LineFault:
        def add(id: str) -> None:
            barred = [f"{id}.{each}" for each in without]
            options = faults.add(
                f"{_TOPICS[id]}/{rule}", having=f"{id}.{having}", without=barred, name=_name(make)
            )
            options(lambda base: make(base, base.node(id, where=where)))

        for id in [only] if only else _TOPICS:
            add(id)
        return make

    return register


def _named(model: Node) -> list[Entry]:
    return [each for each in model.rows if "name" in each.fields]


def _rails(model: Node) -> list[Entry]:
    return [each for each in _named(model) if not str(each["type"]).endswith("I/O")]


def _has_two_lines(model: Node) -> bool:
    return len(model.rows) > 1


@_in_a_model("qualifier", _named, "name")
def qualifier_of_another_type(base: Base, model: Node) -> Broken:
    row, tables = base.pick(_named(model)), base.profile.tables
    allowed = tables[tables["interconnect-models"][model.id]["types"]][row["type"]]["qualifiers"]
    wrong = base.pick([each for each in _QUALIFIERS if each not in allowed])
    return base.changed(row, row.with_field("qualifier", wrong))


@_in_a_model("aggressor-on-rail", _rails, "type=Pin_Rail", only=MODEL)
@_in_a_model("aggressor-misplaced", _rails, "type=Pin_Rail", only=DRAFT_MODEL)
def rail_as_aggressor(base: Base, model: Node) -> Broken:
    row = base.pick(_rails(model))
    assert row.form
    return base.changed(row, replace(row, values=(*row.values, row.form.fields[-1].choices[0])))


@_in_a_model("number-repeated", _has_two_lines, "type=Pin_I/O")
def number_of_the_first_line(base: Base, model: Node) -> Broken:
    row = base.pick(model.rows[1:])
    return base.changed(row, with_value(row, 0, model.rows[0].value))


@_in_a_model("number-too-high", bool, "number")
def number_past_the_count(base: Base, model: Node) -> Broken:
    row = base.pick(model.rows)
    return base.changed(row, with_value(row, 0, count_of(base, model)[1] + 1))


@_in_a_model("line-missing", _has_two_lines, "type=Pin_I/O", without=["File_TS"], only=MODEL)
def line_dropped(base: Base, model: Node) -> Broken:
    return base.dropped(base.pick(model.rows), at=count_of(base, model)[0])


@_in_a_model("reference-missing", lambda model: model.parameter("File_TS"), "File_TS")
def reference_dropped(base: Base, model: Node) -> Broken:
    return base.dropped(model.rows[-1], at=count_of(base, model)[0])


# Faults in models that are made for them.


def _on_a_bench(rule: str) -> Callable[[BenchFault], BenchFault]:
    """A whole id is a rule of IBIS 7.0. Any other is the last part of an id, for both texts."""

    def register(make: BenchFault) -> BenchFault:
        def add(id: str, whole: str) -> None:
            faults.add(whole, without=_RIVALS, name=_name(make))(lambda base: make(Bench(base, id)))

        if "/" in rule:
            add(MODEL, rule)
        else:
            for id, topic in _TOPICS.items():
                add(id, f"{topic}/{rule}")
        return make

    return register


@_on_a_bench("terminal/name-repeated")
def rail_twice(bench: Bench) -> Broken:
    rail = bench.rail()
    return bench.rewired(bench.model(*bench.path(), rail, bench.rail()), 3, [rail])


@_on_a_bench("reference-not-a-rail")
def signal_as_reference(bench: Bench) -> Broken:
    (near, far), rail = bench.path(), bench.rail()
    return bench.rewired(bench.model(near, far, rail, has_ports=True), 1, [rail, far], at=2)


@_on_a_bench("terminal/no-port")
def reference_alone(bench: Bench) -> Broken:
    model = bench.model(bench.rail(), None, bench.rail(), has_ports=True).frozen()
    return bench.base.dropped(model.rows[0], at=count_of(bench.base, model)[0])


@_on_a_bench("terminal/ground-on-port")
def grounded_port(bench: Bench) -> Broken:
    model = bench.model(*bench.path(), bench.rail(), bench.rail(), has_ports=True)
    return bench.rewired(model, 2, [Terminal("A_gnd")])


@_on_a_bench("three-interfaces")
def rail_at_a_third_interface(bench: Bench) -> Broken:
    rail, (third,) = bench.rail(), {PIN, PAD, BUFFER}.difference(bench.span)
    return bench.rewired(bench.model(*bench.path(), rail), 2, [bench.rail(third, rail.name)])


@_on_a_bench("terminal/one-interface")
def signal_among_rails(bench: Bench) -> Broken:
    near, signal = bench.span[0], bench.path()[0]
    return bench.rewired(bench.model(bench.rail(near), bench.rail(near)), 1, [signal])


@_on_a_bench("terminal/partner-missing")
def rail_for_a_partner(bench: Bench) -> Broken:
    """The text asks a pin for its partner or, in a model without pins, a buffer."""
    span = bench.span if PIN in bench.span else bench.span[::-1]
    rail = bench.rail(span[1])
    return bench.rewired(bench.model(*bench.path(span=span)), 1, [rail], at=0)


@_on_a_bench("terminal/aggressor-mismatch")
def one_end_marked(bench: Bench) -> Broken:
    path, marked = bench.path(), bench.base.pick([0, 1])
    new = [path[marked]._replace(is_aggressor=True)]
    return bench.rewired(bench.model(*path), marked, new, at=1 - marked)


@_on_a_bench("undefined-name")
def path_of_no_pin(bench: Bench) -> Broken:
    return bench.rewired(bench.model(*bench.path()), 0, bench.path("none"))


@_on_a_bench("undefined-name")
def rail_of_no_name(bench: Bench) -> Broken:
    interface, qualifier = bench.base.pick(
        [(PIN, "pin_name"), *((PAD, q) for q in _QUALIFIERS[1:])]
    )
    rail = bench.rail(interface)
    model = bench.model(*bench.path(span=(PIN, PAD)), rail)
    return bench.rewired(model, 2, [rail._replace(qualifier=qualifier, name="none")])


@_on_a_bench("not-an-io-pin")
def path_of_a_supply_pin(bench: Bench) -> Broken:
    pin, _ = bench.supply_pin()
    return bench.rewired(bench.model(*bench.path()), 0, bench.path(pin))


def _rail_pin(pin: str) -> Terminal:
    return Terminal("Pin_Rail", "pin_name", pin)


@_on_a_bench("not-a-rail")
def signal_pin_as_rail(bench: Bench) -> Broken:
    pin = bench.signal_pin()
    model = bench.model(*bench.path(span=FULL), _rail_pin(bench.supply_pin()[0]))
    return bench.rewired(model, 2, [_rail_pin(pin)])


@_on_a_bench("terminal/overlap")
def pin_within_its_signal(bench: Bench) -> Broken:
    (pin, signal), (other, _) = bench.supply_pin(), bench.supply_pin()
    model = bench.model(bench.rail(PIN, signal), _rail_pin(other))
    return bench.rewired(model, 1, [_rail_pin(pin)])


@_on_a_bench("interconnect-set/unlisted")
def group_dropped(bench: Bench) -> Broken:
    model = bench.model(*bench.path())
    group = bench.component.all("Interconnect Model Group")[-1]
    assert model.parent
    return bench.base.dropped(group.frozen(), at=model.parent.frozen())


@_on_a_bench("interconnect-group/victim-repeated")
def victim_in_two_models(bench: Bench) -> Broken:
    path = bench.path()
    bench.model(*path)
    return bench.rewired(bench.model(*bench.path()), 0, path)


@_on_a_bench("interconnect-group/io-paths-mixed")
def path_whole_and_split(bench: Bench) -> Broken:
    first, second = bench.base.draw(st.permutations([FULL, bench.base.pick(SPANS[1:])]))
    pin = bench.signal_pin()
    bench.model(*bench.path(pin, first))
    return bench.rewired(bench.model(*bench.path(span=second)), 0, bench.path(pin, second))


@_on_a_bench("interconnect-group/rail-paths-mixed")
def rail_whole_and_split(bench: Bench) -> Broken:
    (_, signal), (_, other) = bench.supply_pin(), bench.supply_pin()
    span = (bench.base.pick(FULL), PAD)
    bench.model(*(bench.rail(each, signal) for each in FULL))
    model = bench.model(*(bench.rail(each, other) for each in span))
    return bench.rewired(model, 0, [bench.rail(each, signal) for each in span])
