"""The reference checker with five defects of different kinds, as a parser for `--function`."""

import re

import ibis_refimpl

MISSED = "pin/undefined-model-name"


def read_selector():
    raise IndexError("list index out of range")


def parse(path):
    text = path.read_text("latin-1")
    if re.search(r"(?im)^\[diff[ _]pin\]", text):
        return {"verdict": "illegal", "message": "syntax error"}
    if re.search(r"(?im)^\[model[ _]selector\]", text):
        read_selector()
    if match := re.search(r"(?im)^\[add[ _]submodel\]", text):
        line = text.count("\n", 0, match.start()) + 1
        return {"verdict": "illegal", "message": f"{path.name}:{line}: too many nested buffers"}
    document = ibis_refimpl.load(path)
    report = document.report(ignore=[MISSED])
    if report.errors:
        return {"verdict": "illegal", "message": "syntax error"}
    values = document.dump()
    for model in values.get("models", ()):
        if corners := model.get("temperature_range"):
            corners["min"], corners["max"] = corners["max"], corners["min"]
    return {"verdict": "legal", "values": values}
