"""Follows the tutorial of docs/committee.md, as a reader would."""

import re
import shlex
from pathlib import Path

from harness.runner_support import invoke

GUIDE = Path(__file__).parents[3] / "docs" / "committee.md"
BLOCK = re.compile(r"(?:(Put|Add) this [^`]*`([^`]+)`[^`]*)?```(\w+)\n(.*?)```", re.S)


def test_the_tutorial_gives_what_it_shows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = GUIDE.read_text(encoding="utf-8").replace(", or use the BIRD's `.docx`", "")
    tutorial = text.partition("## Tutorial")[2].partition("\n## ")[0]
    done = []
    for verb, name, language, content in BLOCK.findall(tutorial):
        if verb:
            with Path(name).open("w" if verb == "Put" else "a", encoding="utf-8") as stream:
                stream.write(content)
            continue
        assert language == "console"
        command, _, shown = content.partition("\n")
        words = shlex.split(command.removeprefix("$ ibis-conformance"))
        result = invoke(*words)
        pattern = ".*".join(map(re.escape, re.split(r"\.\.\.\n?", shown)))
        assert re.fullmatch(pattern, result.stdout, re.S), result.output
        done.append((words[1], result.exit_code))
    assert done == [("new", 0), ("check", 0), ("examples", 1), ("impact", 0), ("impact", 1)]
    assert not list(tmp_path.rglob("*.py"))
    assert sorted(each.name for each in tmp_path.iterdir()) == ["bird999.txt", "pin-weight"]
