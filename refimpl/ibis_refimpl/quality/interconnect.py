"""The quality rules of interconnect models (IBIS Quality Specification 3.0, item 3.1.3)."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

from ibis_refimpl.areas.interconnect.connectivity import terminals
from ibis_refimpl.areas.interconnect.views import InterconnectModel
from ibis_refimpl.formats.opening import open_text
from ibis_refimpl.formats.scattering import active_frequency
from ibis_refimpl.formats.touchstone import read_touchstone
from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.records import Record
from ibis_refimpl.model.wording import short
from ibis_refimpl.quality.common import amount

_MOST_GAIN = 1.01
_GROUNDED = re.compile(r"[rlc]\S*+\s++(?:\S++\s++)?(?:0|gnd!?|!gnd|ground)\s+\S", re.I)


@rule("quality/no-victim")
def some_pin_is_a_victim(model: InterconnectModel) -> Iterator[Fault]:
    signals = [each for each in terminals(model) if each.is_io]
    # The mark on one end of a path holds for the whole path.
    victims = {each.name for each in signals} - {each.name for each in signals if each.is_aggressor}
    if signals and not victims and not any(each.hides() for each in (model, *model.rows)):
        said = f"every pin of {model.title} is Aggressor_Only"
        yield Fault(model, f"{said}, so it serves to simulate none of them")


def _path(model: Node, record: Record | None) -> Path | None:
    if record is None or record.value is None:
        return None
    return model.document.reading.find(model.document.path.parent, record.value).path


@once
def _remembered(
    root: Node,
) -> tuple[Callable[[Path], float | None], Callable[[Path], dict[str, str]]]:
    """Many models of a file may name one network."""
    return cache(_active_frequency), cache(_grounded_elements)


def _active_frequency(path: Path) -> float | None:
    ports = read_touchstone(path).ports
    return active_frequency(path, ports, _MOST_GAIN) if ports else None


@rule("quality/network-not-passive")
def network_is_passive(model: InterconnectModel) -> Iterator[Fault]:
    record, path = model.file_ts, _path(model, model.file_ts)
    if record and path and (hertz := _remembered(model.root)[0](path)) is not None:
        said = f"{short(record.value)} gives out more power than it takes at {amount(hertz, 'Hz')}"
        yield Fault(record, f"{said}, which no package does")


def _grounded_elements(path: Path) -> dict[str, str]:
    """The first R, L or C on node 0 of each subcircuit, by its name in lower case."""
    found: dict[str, str] = {}
    names: list[str] = []
    try:
        with open_text(path) as stream:
            for line in stream:
                first, second, *_ = *line.split(None, 2), "", ""
                if first.lower() == ".subckt":
                    names.append(second.lower())
                elif first.lower() == ".ends":
                    del names[-1:]
                elif names and _GROUNDED.match(line.lstrip()):
                    found.setdefault(names[0], first)
    except OSError:
        return {}
    return found


@rule("quality/global-ground")
def subcircuit_has_its_own_reference(model: InterconnectModel) -> Iterator[Fault]:
    record, path = model.file_ibis_iss, _path(model, model.file_ibis_iss)
    name = record.subcircuit if record else None
    if record and name and path and (part := _remembered(model.root)[1](path).get(name.lower())):
        said = f"{short(part)} of the subcircuit {short(name)} is on node 0"
        yield Fault(record, f"{said}, so its current passes by the package's ground")
