"""The adapter of PyAEDT."""

from __future__ import annotations

import logging
import tempfile
from importlib import import_module
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any

from ibis_harness.hosted import peer
from ibis_harness.hosted.peer import choice, under

# From its import on, it writes a log to the temporary folder.
_LOGS = tempfile.TemporaryDirectory(prefix="ibis-", ignore_cleanup_errors=True)
tempfile.tempdir = _LOGS.name
_reader = import_module("ansys.aedt.core.generic.ibis_reader")
_said = BufferingHandler(capacity=1000)
logging.getLogger("Global").addHandler(_said)

# It keeps every number as text, and reads no tables.
HANDSHAKE = peer.handshake(
    "pyaedt",
    [
        "/model_selectors",
        *under("/components/*", "name", "manufacturer"),
        *under("/components/*/pins/*", "pin", "signal_name", "model_name"),
        *under("/components/*/diff_pins/*", "pin", "inv_pin"),
        *under("/models/*", "name", "model_type", "enable"),
    ],
)


def parse(path: Path) -> dict[str, Any]:
    _said.flush()
    reader = _reader.IbisReader(path, None)
    accepted = reader.parse_ibis_file() is not False
    message = "\n".join(record.getMessage() for record in _said.buffer)
    if not accepted:
        return {"verdict": "illegal", "message": message}
    return peer.accepted(lambda: _values(reader.ibis_model), message)


def _values(file: Any) -> dict[str, Any]:
    models = [
        {"name": each.name, "model_type": choice(each.model_type), "enable": choice(each.enable)}
        for each in file.models
    ]
    return {
        "components": [_component(each) for each in file.components.values()],
        "model_selectors": [_selector(each) for each in file.model_selectors],
        "models": models,
    }


def _component(component: Any) -> dict[str, Any]:
    pins = [
        {"pin": e.short_name, "signal_name": e.signal, "model_name": peer.model_name(e.model)}
        for e in component.pins.values()
    ]
    pairs = component.differential_pins.values()
    return {
        "name": component.name,
        "manufacturer": component.manufacturer,
        "pins": pins,
        "diff_pins": [{"pin": each.short_name, "inv_pin": each.negative_pin} for each in pairs],
    }


def _selector(selector: Any) -> dict[str, Any]:
    items = selector.model_selector_items
    rows = [{"model_name": each.name, "description": each.description} for each in items]
    return {"name": selector.name, "models": rows}
