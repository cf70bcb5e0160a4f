"""`check FOLDER` leaves nothing out in silence, and takes no other program's litter for a model."""

import errno
import json
import os
from pathlib import Path

import pytest

from harness.runner_support import invoke
from ibis_refimpl.model import files
from refimpl.samples import CHIP

needs_links = pytest.mark.skipif(os.name == "nt", reason="a link needs a privilege there")


@pytest.fixture(autouse=True)
def _library(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder, text in {"lib/a": CHIP, "elsewhere": CHIP.replace("[End]", "")}.items():
        Path(folder).mkdir(parents=True)
        Path(folder, "chip.ibs").write_text(text, encoding="utf-8")


def checked():
    result = invoke("check", "lib", "--format", "json")
    data = json.loads(result.stdout)
    paths = [Path(each["path"]).parent.as_posix() for each in data["files"]]
    return result.exit_code, paths, data.get("unreadable", [])


@needs_links
def test_a_linked_folder_is_checked_once():
    for name, target in {"0": "a", "b": "../elsewhere", "c": "../elsewhere", "d": "."}.items():
        Path("lib", name).symlink_to(target)
    assert checked() == (1, ["lib/a", "lib/b"], [])


def test_a_folder_that_cannot_be_listed_is_named(monkeypatch):
    def scandir(path, real=os.scandir):  # Root may read any folder.
        if Path(path).name == "secret":
            raise PermissionError(errno.EACCES, "Permission denied", str(path))
        return real(path)

    Path("lib/secret").mkdir()
    monkeypatch.setattr(os, "scandir", scandir)
    assert checked() == (2, ["lib/a"], [f"{Path('lib/secret')}: Permission denied"])


@pytest.mark.parametrize("name", ["._chip.ibs", ".#chip.ibs", "._chip.pkg"])
def test_litter_is_passed_over(name):
    Path("lib/a", name).write_bytes(b"\0\5\26\7" + bytes(100))
    assert checked() == (0, ["lib/a"], [])


def test_a_failure_of_the_checker_costs_one_file_and_is_no_verdict(monkeypatch):
    def read_bytes(path, real=files.read_bytes):
        return {"a": real}[path.parent.name](path)

    Path("elsewhere").rename("lib/0")
    monkeypatch.delenv("IBIS_CONFORMANCE_TRACEBACK")
    monkeypatch.setattr(files, "read_bytes", read_bytes)
    code, paths, (failure,) = checked()
    assert (code, paths) == (2, ["lib/a"])
    assert "ibis-conformance failed while checking" in failure


def test_a_name_typed_in_another_letter_case_gets_the_findings_of_the_stored_name():
    result = invoke("check", "lib/a/CHIP.ibs")
    if Path("lib/a/CHIP.ibs").exists():
        assert result.stdout == invoke("check", "lib/a/chip.ibs").stdout
    else:
        assert result.exit_code == 2
