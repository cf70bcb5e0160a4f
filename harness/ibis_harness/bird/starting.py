"""Starts a draft's folder: from a small one that works, or from a BIRD's text."""

import json
import re
from pathlib import Path
from string import Template

from ibis_harness.bird.showing import editor_schema
from ibis_harness.output import check_folder, new_folder
from ibis_refimpl.fragments import default_version
from ibis_spec import IbisError, Profile, standard

_TEMPLATE = Path(__file__).parent / "template"
_SCHEMA = "draft.schema.json"
_FILES = ("draft.toml", "cases/legal.ibs", "cases/illegal.ibs")


def start(folder: Path, document: Path | None = None, version: str | None = None) -> list[Path]:
    """Write the files into a new or empty folder, whose name gives the draft's."""
    name = "-".join(re.findall(r"[a-z0-9][a-z0-9._]*", folder.absolute().name.lower()))
    if not name:
        raise IbisError(f"{folder} gives no name for a draft", hint="use one such as pin-weight")
    if name in standard().drafts:
        raise IbisError(f"{name} is a built-in draft", hint="choose another name")
    check_folder(folder)
    base = standard().profile(version or default_version([]))
    files = _from_document(name, document, base) if document else _from_template(name, base)
    # An editor that knows TOML completes the keys from the schema that the first line names.
    files["draft.toml"] = f"#:schema ./{_SCHEMA}\n{files['draft.toml']}"
    files[_SCHEMA] = json.dumps(editor_schema())
    with new_folder(folder) as staging:
        (staging / "cases").mkdir()
        for each, text in files.items():
            (staging / each).write_text(text, encoding="utf-8")
    return [folder / each for each in files]


def _from_template(name: str, base: Profile) -> dict[str, str]:
    templates = {each: Template((_TEMPLATE / each).read_text(encoding="utf-8")) for each in _FILES}
    return {e: t.substitute(name=name, version=base.version) for e, t in templates.items()}


def _from_document(name: str, document: Path, base: Profile) -> dict[str, str]:
    from ibis_harness.bird.documents.outline import first_files

    return first_files(name, document, base)
