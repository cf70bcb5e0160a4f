"""CPU time beside the released commit's: the targets, and then every shape."""

import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import click

from bench import inputs, process, shapes
from bench.release import Side, least, sides
from bench.table import Table

FASTER = 3
# The most that ten times the input may cost.
GROWTH = 12
START = 1.5
# Two measurements of the same work differ by this much.
_NOISE = 1.05
# Each with its size, and whether start-up counts.
_ROWS = (
    ("pins", 10_000, False),
    ("folder", 200, True),
    ("one_package", 30, True),
    ("ebd_nets", 3_000, True),
    ("ebd_path", 10_000, True),
)


def _seconds(side: Side, command: str, path: Path, code: int, is_whole: bool = False) -> float:
    words = [command, *["--jobs=1"] * (command == "check"), path]
    if is_whole:
        ran = side.whole(*words)
        seconds, ended = ran.cpu, ran.code
    else:
        seconds, ended = side.inside(*words)
    if ended != code:
        raise click.ClickException(f"{command} {path} exits with {ended}, and should with {code}")
    return seconds


def of_targets(scratch: Path, times: int) -> Iterator[Table]:
    table = Table("Targets, in CPU seconds", "Work", "Released", "Now", "Ratio", "Target")
    with sides(scratch) as both:
        small = inputs.write(scratch / "small", inputs.models(1))
        for side in both:
            _seconds(side, "check", small, 0, True)
        for name, size, is_whole in _ROWS:
            path = shapes.write(scratch, name, size)
            calls = (partial(_seconds, side, "check", path, 0, is_whole) for side in both)
            (old, new), is_met = least(times, lambda old, new: old >= FASTER * new, *calls)
            row = f"`{name}`, {size:,}", f"{old:.2f}", f"{new:.2f}", f"{old / new:.1f}"
            table.add(*row, f"{FASTER} times as fast")
            table.demand(is_met, f"{name}: {FASTER} times as fast")

        paths = [shapes.write(scratch, "shared_package", each) for each in (20, 200)]
        _, old_few, old_many = (_seconds(both[0], "check", e, 0) for e in [paths[0], *paths])
        calls = (partial(_seconds, both[1], "check", each, 0) for each in paths)
        (few, many), is_met = least(times, lambda few, many: many <= GROWTH * few, *calls)
        cells = f"{old_few:.2f} to {old_many:.2f}", f"{few:.2f} to {many:.2f}", f"{many / few:.1f}"
        table.add("`shared_package`, 20 to 200", *cells, f"at most {GROWTH} times as much")
        table.demand(is_met, f"shared_package: at most {GROWTH} times as much")

        (old, new, floor), is_met = least(
            10 * times,
            lambda _, new, floor: new <= START * floor,
            *(partial(_seconds, side, "check", small, 0, True) for side in both),
            lambda: process.run([sys.executable, "-c", "import pyparsing"]).cpu,
        )
        target = f"{START} times `import pyparsing` ({floor:.3f})"
        table.add("One small file", f"{old:.3f}", f"{new:.3f}", f"{new / floor:.2f}", target)
        table.demand(is_met, f"start-up: {target}")
    yield table


def of_shapes(scratch: Path, times: int, names: Sequence[str]) -> Iterator[Table]:
    title = "Shapes, in CPU milliseconds without start-up"
    table = Table(title, "Shape", "Command", "Size", "Released", "Now", "Ratio", "Ten times it")
    with sides(scratch) as (released, ours):
        for name in names or shapes.SHAPES:
            _, size, commands, code = shapes.SHAPES[name]
            small, large = (shapes.write(scratch, name, each) for each in (size, 10 * size))
            for command in commands:
                now = partial(_seconds, ours, command, small, code)
                then = partial(_seconds, released, command, small, code)
                (old, new), is_quick = least(times + 1, lambda a, b: b <= _NOISE * a, then, now)
                grown = partial(_seconds, ours, command, large, code)
                (short, long), is_linear = least(times, lambda a, b: b <= GROWTH * a, now, grown)
                figures = f"{old * 1e3:.0f}", f"{new * 1e3:.0f}", f"{old / new:.2f}"
                table.add(name, command, f"{size:,}", *figures, f"{long / short:.1f}")
                table.demand(is_quick, f"{name}, {command}: no slower than the released commit")
                table.demand(is_linear, f"{name}, {command}: at most {GROWTH} times as much")
    yield table
