"""Other ways to write a file that keep its meaning."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from hypothesis import strategies as st

from ibis_generators.output.example import Example, Section
from ibis_generators.output.rendering import is_written_otherwise
from ibis_generators.output.respelling import layout, order, words
from ibis_generators.output.respelling.places import Pen, Respelling
from ibis_generators.output.tree import Node, Raw
from ibis_generators.values.dice import Dice
from ibis_generators.values.tape import composite
from ibis_spec import IbisError, Profile, standard

Drawn = TypeVar("Drawn", Example, Section)

RESPELLINGS: Mapping[str, Respelling] = {
    "keyword-case": words.keyword_case,
    "keyword-underscores": words.keyword_underscores,
    "reserved-case": words.reserved_case,
    "spacing": layout.spacing,
    "tabs": layout.tabs,
    "equals-sign": layout.equals_sign,
    "indentation": layout.indentation,
    "trailing-blanks": layout.trailing_blanks,
    "blank-lines": layout.blank_lines,
    "comments": layout.comments,
    "comment-lines": layout.comment_lines,
    "comment-character": layout.comment_character,
    "longest-line": layout.longest_line,
    "text-below": layout.text_below,
    "crlf": layout.crlf,
    "exponent": words.exponent,
    "scale-letter": words.scale_letter,
    "units": words.units,
    "plus-sign": words.plus_sign,
    "bare-point": words.bare_point,
    "zeros": words.zeros,
    "unused-headings": order.unused_headings,
    "keyword-order": order.keyword_order,
    "parameter-order": order.parameter_order,
    "column-order": order.column_order,
    "sibling-order": order.sibling_order,
    "row-order": order.row_order,
    "falling-voltages": order.falling_voltages,
}
# These change the order of lists in the dump form, and the example's values follow.
REORDERINGS = ("sibling-order", "row-order", "falling-voltages")


def respelled(
    examples: st.SearchStrategy[Drawn],
    *,
    only: str | Iterable[str] | None = None,
    without: str | Iterable[str] = (),
) -> st.SearchStrategy[Drawn]:
    """Valid examples or sections, written in other ways. The names are those of `RESPELLINGS`."""
    chosen, barred = _names(RESPELLINGS if only is None else only), _names(without)
    if not (names := [each for each in chosen if each not in barred]):
        raise IbisError("no respelling is left to choose from")

    return _respellings(examples, names)


@composite
def _respellings(draw: st.DrawFn, examples: st.SearchStrategy[Any], names: Sequence[str]) -> Any:
    drawn = draw(examples)
    if isinstance(drawn, Example):
        return _respelled(Dice(draw), drawn, names)
    example = _respelled(Dice(draw), drawn.example, names)
    node = next(each for each in example.find(drawn.node.id) if each.mark is drawn.node.mark)
    return Section(node, example)


def _names(names: str | Iterable[str]) -> list[str]:
    listed = [names] if isinstance(names, str) else list(names)
    if unknown := [each for each in listed if each not in RESPELLINGS]:
        hint = f"the respellings are {', '.join(RESPELLINGS)}"
        raise IbisError(f"no respelling is called {unknown[0]}", hint)
    return listed


def _respelled(dice: Dice, example: Example, names: Sequence[str]) -> Example:
    if example.rule:
        raise IbisError("a respelling may undo a fault", hint="respell first, then add the fault")
    trees, applied = example.trees, dict.fromkeys(example.respellings)
    raws = {file: each for file, each in example.sources.items() if isinstance(each, Raw)}

    def respell() -> None:
        name = dice.pick(names)
        for file, tree in trees.items():
            new = RESPELLINGS[name](tree, Pen(dice, _profile(example, tree)))
            if is_written_otherwise(tree, new):
                trees[file], applied[name] = new, None
        for file, raw in raws.items():
            if raw.form and (other := raw.form.respelled(name, dice)).data != raw.data:
                raws[file], applied[name] = other, None

    # Without a first run that must happen, a fault that needs no respelling shrinks to none.
    dice.repeat(respell, 10)
    sources = {**example.sources, **trees, **raws}
    return replace(example, sources=sources, respellings=tuple(applied))


def _profile(example: Example, tree: Node) -> Profile:
    """Each file is read by its own version."""
    declared = tree.child("IBIS Ver")
    if not declared or declared.name == example.version:
        return example.profile
    return standard().profile(str(declared.name), example.drafts)
