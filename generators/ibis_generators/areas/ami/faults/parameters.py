"""The leaves and values of any AMI parameter: IBIS 7.0 sections 10.3.3 to 10.3.5."""

from collections.abc import Sequence
from functools import partial

from ibis_generators.areas.ami.faults.bench import AmiBench, appended, filled, in_ami_file
from ibis_generators.areas.ami.valid.tree import (
    Atom,
    Branch,
    Item,
    Parameter,
    boolean,
    leaf,
    string,
    word,
)
from ibis_generators.engine.faults.declarations import Faults

faults = Faults()
ami_fault = partial(in_ami_file, faults)

_BOUNDED = ("Range", "Increment", "Steps")
_DISTRIBUTIONS = ("Gaussian", "Dual-Dirac", "DjRj")
# Words that are no value of each type.
_NOT_OF_TYPE = {
    "Float": ("1p", "0.5V", '"1"', "True", "1,5"),
    "UI": ("100m", "0.5UI"),
    "Tap": ("main", '"0.1"'),
    "Integer": ("1.6", "123e-2", "123e99", "2147483648", "-2147483649", "1k"),
    "String": ("word", "1"),
    "Boolean": ('"True"', "true", "FALSE", "1"),
}


def _floats(*amounts: float) -> list[Atom]:
    return [Atom(str(each), float(each)) for each in amounts]


def _of_floats(bench: AmiBench, format: str, *amounts: float) -> Parameter:
    """A valid parameter with these values."""
    parameter = bench.probe(types=("Float", "UI"), formats=format)
    filled(parameter.data, _floats(*amounts))
    bench.keep()
    return parameter


def _kept(bench: AmiBench, parameter: Parameter, name: str, atoms: Sequence[Atom]) -> Branch:
    """One more leaf, which is valid."""
    parameter.items.append(leaf(name, *atoms))
    bench.keep()
    return parameter[name]


def _without(bench: AmiBench, name: str = "") -> Item:
    parameter = bench.probe()
    parameter.discard(name or parameter.data.name)
    return parameter


@ami_fault("ami-parameter/unknown-leaf")
def leaf_of_another_name(bench: AmiBench) -> Item:
    name = bench.pick(["Units", "description", "DESCRIPTION"])
    return appended(bench.probe(), leaf(name, string("V")))


@ami_fault("ami-parameter/bad-format")
def format_misspelled(bench: AmiBench) -> Item:
    data = bench.probe(formats=(*_BOUNDED, "Value", "List")).data
    data.name = "Format " + bench.pick([data.name.lower(), "Interval"])
    return data


@ami_fault("ami-parameter/bad-format", since="6.0")
def format_before_list_tip(bench: AmiBench) -> Item:
    tips = _tips(bench)
    tips.name = "Format List_Tip"
    return tips


@ami_fault("ami-parameter/leaf-repeated")
def leaf_twice(bench: AmiBench) -> Item:
    parameter = bench.probe()
    return appended(parameter, bench.pick(parameter.branches).copy())


@ami_fault("ami-parameter/several-formats")
def list_beside_another_format(bench: AmiBench) -> Item:
    parameter = bench.probe(formats=(*_BOUNDED, "Value", "Corner"))
    return appended(parameter, leaf("List", parameter.data.atoms[0]))


@ami_fault("ami-parameter/nested-leaf")
def row_in_a_list(bench: AmiBench) -> Item:
    data = bench.probe(formats="List").data
    data.items.append(leaf("", data.atoms[0]))
    return data


@ami_fault("ami-parameter/usage-missing")
def usage_dropped(bench: AmiBench) -> Item:
    return _without(bench, "Usage")


@ami_fault("ami-parameter/type-missing")
def type_dropped(bench: AmiBench) -> Item:
    return _without(bench, "Type")


@ami_fault("ami-parameter/format-missing")
def format_dropped(bench: AmiBench) -> Item:
    return _without(bench)


@ami_fault("ami-parameter/bad-usage")
def usage_misspelled(bench: AmiBench) -> Item:
    usage = bench.pick([word("Input"), word("in"), word("Inout"), string("In")])
    return filled(bench.probe()["Usage"], [usage])


@ami_fault("ami-parameter/bad-type")
def type_misspelled(bench: AmiBench) -> Item:
    atoms = bench.pick([[word("Double")], [word("float")], [string("Float")], [word("Float")] * 2])
    return filled(bench.probe(types="Float", formats=(*_BOUNDED, "Value", "List"))["Type"], atoms)


@ami_fault("ami-parameter/type-for-format")
def range_of_words(bench: AmiBench) -> Item:
    data = bench.probe(types=("String", "Boolean"), formats="Corner").data
    data.name = "Range"
    return filled(data, data.atoms[:1] * 3)


@ami_fault("ami-parameter/type-for-format")
def distribution_of_integers(bench: AmiBench) -> Item:
    parameter = _of_floats(bench, bench.pick(_DISTRIBUTIONS[1:]), 0, 1, 1)
    filled(parameter["Type"], [word("Integer")])
    return parameter.data


@ami_fault("ami-parameter/value-count")
def one_value_more_or_less(bench: AmiBench) -> Item:
    data = bench.probe(formats=("Value", "Corner", *_BOUNDED, *_DISTRIBUTIONS)).data
    return filled(data, bench.pick([[*data.atoms, data.atoms[-1]], data.atoms[:-1]]))


def _table(bench: AmiBench) -> Parameter:
    """Two rows of three columns, under one Type."""
    parameter = bench.probe(types="Float", formats="Table")
    filled(parameter["Type"], [word("Float")])
    filled(parameter.data, [leaf("", *_floats(1, 2, 3)), leaf("", *_floats(4, 5, 6))])
    bench.keep()
    return parameter


@ami_fault("ami-parameter/table-rows")
def rows_of_two_widths(bench: AmiBench) -> Item:
    return filled(_table(bench).data.branches[1], _floats(*range(bench.pick([2, 4]))))


@ami_fault("ami-parameter/table-rows")
def no_row(bench: AmiBench) -> Item:
    return filled(_table(bench).data, bench.pick([[], _floats(1, 2, 3)]))


@ami_fault("ami-parameter/table-labels")
def labels_unlike_the_columns(bench: AmiBench) -> Item:
    data, labels = _table(bench).data, leaf("Labels", *map(string, "abc"))
    data.items.insert(0, labels)
    bench.keep()
    return filled(labels, [*map(string, bench.pick(["ab", "abcd"]))])


@ami_fault("ami-parameter/table-labels")
def labels_after_a_row(bench: AmiBench) -> Item:
    labels = leaf("Labels", *map(string, "abc"))
    _table(bench).data.items.insert(bench.pick([1, 2]), labels)
    return labels


@ami_fault("ami-parameter/table-types")
def types_unlike_the_columns(bench: AmiBench) -> Item:
    return filled(_table(bench)["Type"], [word("Float")] * bench.pick([2, 4]))


@ami_fault("ami-parameter/bad-value")
def value_of_another_type(bench: AmiBench) -> Item:
    type = bench.pick(list(_NOT_OF_TYPE))
    data = bench.probe(types=type, formats=("Value", "List", "Corner")).data
    wrong = Atom(bench.pick(_NOT_OF_TYPE[type]))
    data.items[bench.pick(range(len(data.items)))] = wrong
    return wrong


def _with_default(parameter: Parameter) -> Item:
    first = next(each for branch in parameter.data.walk() for each in branch.atoms)
    return appended(parameter, leaf("Default", first))


@ami_fault("ami-parameter/value-and-default")
def default_beside_value(bench: AmiBench) -> Item:
    return _with_default(bench.probe(formats="Value"))


@ami_fault("ami-parameter/default-not-allowed")
def default_of_an_output(bench: AmiBench) -> Item:
    return _with_default(bench.probe("Out", formats=(*_BOUNDED, "List")))


@ami_fault("ami-parameter/default-not-allowed")
def default_of_a_table_or_distribution(bench: AmiBench) -> Item:
    is_table = bench.pick([False, True])
    return _with_default(_table(bench) if is_table else bench.probe(formats=_DISTRIBUTIONS))


@ami_fault("ami-parameter/default-not-offered")
def default_not_among_the_values(bench: AmiBench) -> Item:
    format, amounts, wrong = bench.pick(
        [
            ("List", (2, 0, 4), 3),
            ("Corner", (2, 0, 4), 3),
            ("Range", (2, 0, 4), 5),
            ("Range", (2, 0, 4), -1),
            ("Increment", (2, 0, 4, 2), 3),
            ("Steps", (2, 0, 4, 2), 3),
        ]
    )
    default = _kept(bench, _of_floats(bench, format, *amounts), "Default", _floats(4))
    return filled(default, _floats(wrong))


@ami_fault("ami-parameter/corner-with-out")
def corners_of_an_output(bench: AmiBench) -> Item:
    parameter = bench.probe(formats="Corner")
    filled(parameter["Usage"], [word("Out")])
    return parameter.data


@ami_fault("ami-parameter/typ-out-of-bounds")
def typ_past_a_bound(bench: AmiBench) -> Item:
    format, (at_bound, past) = bench.pick(_BOUNDED), bench.pick([(4, 6), (0, -2)])
    rest = (0, 4) if format == "Range" else (0, 4, 2)
    return filled(_of_floats(bench, format, at_bound, *rest).data, _floats(past, *rest))


@ami_fault("ami-parameter/step-not-positive")
def step_of_zero_or_less(bench: AmiBench) -> Item:
    data = _of_floats(bench, bench.pick(_BOUNDED[1:]), 2, 0, 4, 2).data
    return filled(data, _floats(2, 0, 4, bench.pick([0, -2])))


def _tips(bench: AmiBench) -> Branch:
    parameter = _of_floats(bench, "List", 1, 2, 1)
    return _kept(bench, parameter, "List_Tip", [*map(string, "aba")])


# The texts before 6.0 lack List_Tip.
@ami_fault("ami-parameter/list-tip-without-list", since="6.0")
def tip_beside_another_format(bench: AmiBench) -> Item:
    parameter = bench.probe(formats=("Value", "Range", "Corner"))
    return appended(parameter, leaf("List_Tip", string("a")))


@ami_fault("ami-parameter/list-tip-entries", since="6.0")
def tips_unlike_the_entries(bench: AmiBench) -> Item:
    return filled(_tips(bench), [*map(string, bench.pick(["ab", "abac", ["a", "", "a"]]))])


@ami_fault("ami-parameter/list-tip-not-matching", since="6.0")
def tips_paired_unlike_the_entries(bench: AmiBench) -> Item:
    return filled(_tips(bench), [*map(string, bench.pick(["aaa", "abc"]))])


@ami_fault("ami-parameter/tap-name")
def tap_named_by_a_word(bench: AmiBench) -> Item:
    parameter = bench.probe(types="Tap")
    parameter.name = bench.pick(["main", "pre1"])
    return parameter


@ami_fault("ami-parameter/dep-before-6-1", until="6.0")
@ami_fault("ami-parameter/dep-without-resolve", without="Resolve_Exists", since="6.1")
def dep_with_nothing_to_resolve_it(bench: AmiBench) -> Item:
    return filled(bench.probe()["Usage"], [word("Dep")])


@ami_fault("ami-parameter/dep-without-resolve", having="Resolve_Exists", without="Dep")
def resolve_exists_false(bench: AmiBench) -> Item:
    exists = filled(bench.parameter("Resolve_Exists").data, [boolean(True)])
    usage = bench.probe("Dep")["Usage"]
    filled(exists, [boolean(False)])
    return usage
