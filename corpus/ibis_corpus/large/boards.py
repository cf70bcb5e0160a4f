"""Boards with a thousand pins, whose paths branch to many parts."""

from collections.abc import Iterator, Sequence

from ibis_corpus.large import components, models
from ibis_corpus.large.document import Block, Document, KeywordFile
from ibis_corpus.large.draws import Draws, Entry
from ibis_corpus.large.models import Plan
from ibis_corpus.large.packages import fork, section

_BOARDS = 16
_PARTS = 3


def modules(version: str, size: int) -> Document:
    """Several boards, of which the second has `size` pins."""
    file = KeywordFile("modules.ebd", version)
    parts = [_part(file, at) for at in range(_PARTS)]
    for at in range(_BOARDS):
        count = size if at == 1 else file.draw.integer(4, 20)
        _board(file, f"Module {at} of {count} pins", count, parts if at % 3 else [])
    return file.close()


def _part(file: Document, index: int) -> tuple[str, str, list[str]]:
    """Write the file of a part, and return its name, that of its component and its pins."""
    part, buffer = KeywordFile(f"part{index}.ibs", file.version), Plan("buffer", "I/O")
    pins = components.pinout(part, [buffer.name] * 60)
    components.begin(part, f"Memory_{index}", pins)
    models.plain(part, buffer)
    file.include(part.close())
    return part.name, f"Memory_{index}", [p.pin for p in pins if p.model_name == buffer.name]


def _board(file: Block, name: str, size: int, parts: Sequence[tuple[str, str, list[str]]]) -> None:
    board, draw = file.block("Begin Board Description", name, many="boards"), file.draw
    first = draw.integer(1, 5000)
    signals = {
        f"J{first + at}": draw.pick(["GND", "POWER3.3", "NC"]) if at % 7 == 6 else f"net{at}_{size}"
        for at in range(size)
    }
    board.keyword("Manufacturer", f"Example Boards, plant {draw.integer(1, 9999)}")
    board.keyword("Number Of Pins", size)
    rows = ({"pin": pin, "signal_name": signal} for pin, signal in signals.items())
    board.table("Pin List", rows, "signal_name", key="pins")
    mounted = {f"U{first + at}": draw.pick(parts) for at in range(bool(parts) * (2 + size // 8))}
    used: dict[str, None] = {}

    def nodes() -> Iterator[Entry]:
        for turn in range(len(parts[0][2])):
            for designator, (*_, pins) in mounted.items():
                used[designator] = None
                node = {"ref_des": designator, "pin": pins[turn]}
                yield Entry(f"Node {designator}.{pins[turn]}", {"node": node})

    free = nodes() if parts else iter(())
    waiting = [pin for pin, signal in signals.items() if signal.startswith("net")]
    while waiting:
        start = waiting.pop(0)
        length = 60 if len(waiting) % 500 == 100 else draw.integer(1, 2)
        steps = [_pin(start), *_steps(draw, free, length, depth=2), section(draw)]
        if waiting and draw.chance(0.2):
            steps.append(_pin(waiting.pop(0)))
        elif draw.chance(0.3):
            steps.append(Entry("NC", {"nc": True}))
        board.block("Path Description", f"from_{start}", many="paths").rows(steps, "steps")
    if used:
        designators = (
            {
                "ref_des": each,
                "file_reference": mounted[each][0],
                "component_name": mounted[each][1],
            }
            for each in used
        )
        board.table("Reference Designator Map", designators, key="reference_designators")
    board.end("Board Description")


def _pin(name: str) -> Entry:
    return Entry(f"Pin {name}", {"pin": name})


def _steps(draw: Draws, nodes: Iterator[Entry], count: int, depth: int) -> Iterator[Entry]:
    for _ in range(count):
        yield section(draw)
        if depth and draw.chance(0.25):
            branch = list(_steps(draw, nodes, draw.pick([1, 1, 1, 2, count // 5 + 1]), depth - 1))
            if draw.chance(0.3):
                branch += [section(draw), Entry("NC", {"nc": True})]
            yield fork(branch)
        elif draw.chance(0.7) and (node := next(nodes, None)):
            yield node
