"""The text and the branches of an .ami file: IBIS 7.0 sections 10.3.2 and 10.3.3."""

import codecs
from functools import partial

from ibis_generators.areas.ami.faults.bench import PROBE, AmiBench, appended, filled, in_ami_file
from ibis_generators.areas.ami.valid.tree import (
    RESERVED,
    SPECIFIC,
    Atom,
    Branch,
    Group,
    Item,
    leaf,
    string,
    word,
)
from ibis_generators.engine.faults.base import Broken
from ibis_generators.engine.faults.declarations import Faults

faults = Faults()
ami_fault = partial(in_ami_file, faults)


def _last_description(bench: AmiBench) -> Branch:
    """A Description of the root, after which the file has no string."""
    description = leaf("Description", string("A model"))
    bench.root.discard(description.name)
    bench.root.items.append(description)
    bench.keep()
    return description


@ami_fault("ami/string-not-closed")
def closing_quote_dropped(bench: AmiBench) -> Item:
    return filled(_last_description(bench), [Atom('"A model')])


@ami_fault("ami/unbalanced-parentheses")
def root_not_closed(bench: AmiBench) -> Broken:
    before, _, after = bench.file.data().rpartition(b")")
    return bench.written(before + after, bench.file.line_of(bench.root))


@ami_fault("ami/unbalanced-parentheses")
def closed_once_more(bench: AmiBench) -> Item:
    bench.file.trees.append(Atom(")"))
    return bench.file.trees[-1]


@ami_fault("ami/not-one-tree")
def second_tree(bench: AmiBench) -> Item:
    bench.file.trees.append(Group(PROBE, bench.root.copy().items))
    return bench.file.trees[-1]


@ami_fault("ami/not-one-tree")
def word_outside_the_tree(bench: AmiBench) -> Item:
    stray = word("end")
    bench.file.trees.insert(bench.pick([1, 0]), stray)
    return stray


@ami_fault("ami/bad-character")
def character_in_a_string(bench: AmiBench) -> Item:
    character = bench.pick("\xb5\xe9\x7f\x07")
    return filled(_last_description(bench), [string(f"A {character} model")])


@ami_fault("ami/bad-character")
def byte_order_mark(bench: AmiBench) -> Broken:
    return bench.written(codecs.BOM_UTF8 + bench.file.data(), 1)


@ami_fault("ami/bad-description")
def not_one_string(bench: AmiBench) -> Item:
    atoms = bench.pick([[word("Model")], [string("A"), string("model")], []])
    return filled(_last_description(bench), atoms)


@ami_fault("ami/name-missing")
def root_without_a_name(bench: AmiBench) -> Item:
    bench.root.name = ""
    return bench.root


@ami_fault("ami/name-missing")
def double_parentheses(bench: AmiBench) -> Item:
    parameter = bench.probe()
    bench.root[SPECIFIC].discard(PROBE)
    return appended(bench.root[SPECIFIC], Branch("", [parameter]))


@ami_fault("ami/stray-value")
def value_outside_a_leaf(bench: AmiBench) -> Item:
    parameter = bench.probe()
    holder = bench.pick([parameter, bench.root[SPECIFIC], bench.reserved, bench.root])
    return appended(holder, bench.pick([word("1"), string("x")]))


# Usage Dep rests on a reserved parameter.
@ami_fault("ami/reserved-parameters-missing", without=("Dep", "List_Tip"))
def only_model_specific(bench: AmiBench) -> Item:
    bench.probe()
    bench.root.discard(RESERVED)
    return bench.root


@ami_fault("ami/unknown-branch")
def third_branch(bench: AmiBench) -> Item:
    parameter = bench.probe().copy()
    return appended(bench.root, bench.pick([Group("User_Defined", [parameter]), parameter]))


@ami_fault("ami/unknown-branch", without="Special_Param_Names")
def branch_in_lower_case(bench: AmiBench) -> Item:
    bench.probe()
    specific = bench.root[SPECIFIC]
    specific.name = SPECIFIC.lower()
    return specific


@ami_fault("ami/branch-order", since="5.1")
def reserved_parameters_last(bench: AmiBench) -> Item:
    bench.probe()
    bench.root.discard(RESERVED)
    return appended(bench.root, bench.reserved)


@ami_fault("ami/duplicate-name")
def parameter_twice(bench: AmiBench) -> Item:
    parameter = bench.probe()
    holder, original = bench.pick(
        [(bench.root[SPECIFIC], parameter), (bench.reserved, bench.parameter("GetWave_Exists"))]
    )
    return appended(holder, original.copy())


@ami_fault("ami/leaf-in-group")
def usage_of_a_group(bench: AmiBench) -> Item:
    bench.probe(types="Tap")
    specific = bench.root[SPECIFIC]
    holder = bench.pick([specific[PROBE], specific, bench.reserved])
    return appended(holder, leaf("Usage", word("Info")))


@ami_fault("ami/branch-in-parameter")
def parameter_in_a_parameter(bench: AmiBench) -> Item:
    parameter = bench.probe()
    return appended(parameter, parameter.copy())
