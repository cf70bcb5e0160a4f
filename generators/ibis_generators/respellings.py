"""The public strategy for other ways to write a file that keep its meaning."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from hypothesis import strategies as st

from ibis_generators.output.example import Example, Section
from ibis_generators.output.ordering import Names, listed
from ibis_generators.output.rendering import is_written_otherwise
from ibis_generators.output.respelling import layout, order, words
from ibis_generators.output.respelling.places import Places, Respelling
from ibis_generators.output.tree import Node, Raw
from ibis_generators.registry import features
from ibis_generators.values.drawing import Draw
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
    examples: st.SearchStrategy[Drawn], *, only: Names | None = None, without: Names = ()
) -> st.SearchStrategy[Drawn]:
    """Valid examples or sections, written in other ways. The names are those of `RESPELLINGS`."""
    chosen, barred = _names(RESPELLINGS if only is None else only), _names(without)
    if not (names := [each for each in chosen if each not in barred]):
        raise IbisError("no respelling is left to choose from")
    # Without a first run that must happen, a fault that needs no respelling shrinks to none.
    return respellings(examples, names, 0, 10)


@st.composite
def respellings(
    draw: st.DrawFn, examples: st.SearchStrategy[Any], names: Sequence[str], least: int, most: int
) -> Any:
    """From `least` to `most` respellings, one after another."""
    drawn = draw(examples)
    example = drawn if isinstance(drawn, Example) else drawn.example
    example = _respelled(Draw(draw), example, names, least, most)
    return example if isinstance(drawn, Example) else example.section(drawn.node)


def _names(names: Names) -> list[str]:
    names = listed(names)
    if unknown := [each for each in names if each not in RESPELLINGS]:
        hint = f"the respellings are {', '.join(RESPELLINGS)}"
        raise IbisError(f"no respelling is called {unknown[0]}", hint)
    return names


def _respelled(
    draw: Draw, example: Example, names: Sequence[str], least: int, most: int
) -> Example:
    if example.rule:
        raise IbisError("a respelling may undo a fault", hint="respell first, then add the fault")
    trees, applied = example.trees, dict.fromkeys(example.respellings)
    raws = {file: each for file, each in example.sources.items() if isinstance(each, Raw)}

    def respell() -> None:
        name = draw.choice(names)
        for file, tree in trees.items():
            new = RESPELLINGS[name](tree, Places(draw, _profile(example, tree), features()))
            if is_written_otherwise(tree, new):
                trees[file], applied[name] = new, None
        for file, raw in raws.items():
            if raw.form and (other := raw.form.respelled(name, draw)).data != raw.data:
                raws[file], applied[name] = other, None

    draw.repeat(respell, most, least)
    sources = {**example.sources, **trees, **raws}
    return replace(example, sources=sources, respellings=tuple(applied))


def _profile(example: Example, tree: Node) -> Profile:
    """Each file is read by its own version."""
    declared = tree.child("IBIS Ver")
    if not declared or declared.name == example.version:
        return example.profile
    return standard().profile(str(declared.name), example.drafts)
