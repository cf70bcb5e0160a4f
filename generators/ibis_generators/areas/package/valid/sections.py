"""The sections and forks of package stubs and board paths: IBIS 7.0 sections 7.3 and 8.2.

A step is a mapping as in the dump form, such as `{"len": ..., "l": ...}` or `{"fork": [...]}`.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from hypothesis import strategies as st

from ibis_generators.engine.part import Part
from ibis_generators.values.drawing import one_in
from ibis_generators.values.quantities import amounts
from ibis_generators.values.written import Number, Spelled, Value, number, words

Step = dict[str, Any]
FORK, ENDFORK = "Fork", "Endfork"
_UNITS = {"l": "H", "c": "F", "r": "Ohm"}
# Where a line of several sections stops, which leaves a respelling some room.
_WIDTH = 64


def section(part: Part, distributed: Sequence[str] = ()) -> Step:
    """A section. If it has a length, it has at least the values of `distributed`."""
    draw, width = part.draw, part.build.width(4)
    length = draw(amounts("", width=width)) if draw(st.booleans()) else number(0)
    keys = draw.some(list(_UNITS), len(_UNITS))
    keys += [each for each in distributed if length.amount and each not in keys]
    values = {key: draw(amounts(_UNITS[key], zero=key == "r", width=width)) for key in keys}
    return {"len": length} | values


def stub(part: Part) -> list[Step]:
    """From a die pad to its pin. The text has no fork before the first section, or in a fork."""
    draw = part.draw

    def one() -> Step:
        return {"len": number(0)} if draw(one_in(8)) else section(part)

    def add() -> None:
        if not draw(one_in(3)):
            steps.append(one())
            return
        branch = [one()]
        draw.repeat(lambda: branch.append(one()), 1)
        steps.append({"fork": branch})

    steps = [one()]
    draw.repeat(add, 3)
    return steps


def count(steps: Sequence[Step]) -> int:
    """The sections of a stub, with those in forks."""
    return sum(count(each["fork"]) if "fork" in each else 1 for each in steps)


def flattened(steps: Sequence[Step]) -> Iterator[Step | str]:
    """The steps in file order, with the words that open and close each fork."""
    for step in steps:
        if "fork" in step:
            yield from (FORK, *flattened(step["fork"]), ENDFORK)
        else:
            yield step


def spelled(values: Mapping[str, Number], style: int) -> list[Value]:
    """The words of a section. Style 0 has all the optional blanks, 1 some and 2 none."""
    if not style:
        return [*(w for key, each in values.items() for w in (key.title(), "=", each)), "/"]
    pairs = [f"{key.title()}={each.text}" for key, each in values.items()]
    texts = [*pairs, "/"] if style == 1 else [*pairs[:-1], pairs[-1] + "/"]
    return [Spelled(each) for each in texts]


def write_stubs(part: Part, stubs: Mapping[str, Sequence[Step]]) -> None:
    """Each pin shares a line with its first section, and a fork's words stand alone."""
    style, is_joined = part.draw(st.integers(0, 2)), part.draw(st.booleans())
    for pin, (first, *steps) in stubs.items():
        lines: list[list[Value]] = [[pin, *spelled(first, style)]]
        for step in flattened(steps):
            if isinstance(step, str):
                lines.append([step])
                continue
            more = spelled(step, style)
            fits = len(" ".join(words((*lines[-1], *more)))) <= _WIDTH
            if is_joined and fits and lines[-1] not in ([FORK], [ENDFORK]):
                lines[-1] += more
            else:
                lines.append(more)
        for line in lines:
            part.line(*line)
