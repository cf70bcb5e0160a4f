"""Small drafts and documents for the tests of `bird`."""

import json
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import pytest

from harness.runner_support import invoke

SOURCES = Path(__file__).parents[3] / "shared" / "sources"
needs_sources = pytest.mark.skipif(not SOURCES.is_dir(), reason="the BIRDs' texts are not here")

WEIGHT = """\
[keywords."Pin Weight"]
parents = ["Component"]
rows.fields.pin = { type = "word", refers_to = ["Pin.pin"], unique = true }
rows.fields.weight = { type = "number", above = 0 }
"""
FILE = """\
[IBIS Ver] 7.0
[File Name] chip.ibs
[File Rev] 1
[Component] chip
[Manufacturer] Acme
[Package]
R_pkg 1 NA NA
L_pkg 1n NA NA
C_pkg 1p NA NA
[Pin] signal_name model_name
A1 CLOCK_IN rx
{}[Model] rx
Model_type Input
Vinl = 0.8
Vinh = 2
C_comp 1p NA NA
[Voltage Range] 3.3 3 3.6
[End]
"""


def write_draft(parent, body=WEIGHT, name="weight", head="", **files):
    """A draft whose `body` starts on line 7. `files` has `_` for a period and `__` for a slash."""
    folder = parent / name
    folder.mkdir()
    start = f'schema_version = 1\n[draft]\nname = "{name}"\ntitle = "T"\napplies_over = "7.0"\n'
    (folder / "draft.toml").write_text(f"{start}{head}\n{body}", encoding="utf-8")
    for key, text in files.items():
        path = folder / key.replace("__", "/").replace("_", ".")
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
    return folder


def bird_json(*arguments):
    result = invoke("bird", *arguments, "--format", "json")
    assert result.stdout, result.stderr
    return result.exit_code, json.loads(result.stdout)


def run(text, properties=""):
    return f'<w:r>{properties}<w:t xml:space="preserve">{escape(text)}</w:t></w:r>'


def paragraph(text):
    return f"<w:p>{run(text)}</w:p>"


def write_docx(path, body, prolog="", styles=""):
    space = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    xml = f'{prolog}<w:document xmlns:w="{space}"><w:body>{body}</w:body></w:document>'
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("word/document.xml", xml)
        if styles:
            archive.writestr("word/styles.xml", f'<w:styles xmlns:w="{space}">{styles}</w:styles>')
    return path
