"""A JSON Lines adapter in Python. Replace `parse` with a call to your parser.

ibis-conformance run --parser examples/adapters/python.toml --level reader --smoke
"""

import json
import re
import sys
from pathlib import Path
from typing import Any

HANDSHAKE = {
    "protocol": 1,
    "name": "example-python",
    "version": "1.0",
    "versions": ["*"],
    "drafts": [],
    "kinds": [".ibs"],
    "offers": ["/models/*/name"],
}


def parse(text: str) -> dict[str, Any]:
    """A toy: it reads the names of the models, and knows one rule."""
    if not re.search(r"^\[end\]", text, re.IGNORECASE | re.MULTILINE):
        return {"verdict": "illegal", "message": "no [End]", "lines": [text.count("\n")]}
    names = re.findall(r"^\[model\][ \t]*([^\s|]+)", text, re.IGNORECASE | re.MULTILINE)
    return {"verdict": "legal", "values": {"models": [{"name": name} for name in names]}}


print(json.dumps(HANDSHAKE), flush=True)
for line in sys.stdin:
    request = json.loads(line)
    answer = parse(Path(request["file"]).read_text(encoding="latin-1"))
    print(json.dumps({"id": request["id"], **answer}), flush=True)
