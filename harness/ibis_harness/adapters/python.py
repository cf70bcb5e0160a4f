"""A parser that is a Python function. It runs in a process of its own, which can be ended."""

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ibis_harness.adapters.jsonl import JsonLinesParser
from ibis_harness.hosted import host
from ibis_spec.errors import IbisError


class PythonParser(JsonLinesParser):
    start_hint = "check that it can be imported; --python chooses another interpreter"

    def __init__(self, settings: Mapping[str, Any], folder: Path) -> None:
        table = settings["python"]
        module, _, name = table["function"].rpartition(":")
        if not (module and name.isidentifier()):
            hint = "write it as package.module:function or file.py:function"
            raise IbisError(f"{table['function']} does not name a function", hint)
        interpreter = table.get("interpreter", sys.executable)
        run = [interpreter, host.__file__, table["function"], *table.get("rejects", ())]
        super().__init__({**settings, "jsonl": {"run": run}}, folder)
        self.introduce(table["function"], "unknown", {})
